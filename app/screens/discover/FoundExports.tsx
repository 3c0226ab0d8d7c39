import { ChevronDown } from "lucide-react";
import type { StoredDiscovery } from "../../../src/storage/project.ts";
import type { TableSummary } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { Menu, type MenuItem } from "../../components/Menu.tsx";
import { useQuery } from "../../state/engine/use-query.ts";
import { downloadFoundReport, onnxOfFound, saveFoundModel, type Found } from "../../state/runs/discovery.ts";
import { OnnxDownload } from "../results/OnnxDialog.tsx";
import { SparkDownload } from "../results/SparkDialog.tsx";

interface Closing {
  onClose: () => void;
}

function Onnx({ found, onClose }: Closing & { found: Found }) {
  return <OnnxDownload name="The groups" answer={useQuery(onnxOfFound, [found])} onClose={onClose} />;
}

function Spark({ args, onClose }: Closing & { args: Parameters<typeof engine.discoverySpark> }) {
  return <SparkDownload answer={useQuery(engine.discoverySpark, args)} onClose={onClose} />;
}

interface FoundExportsProps {
  found: Found;
  stored: StoredDiscovery;
  isGroups: boolean;
  /** While it is still what the groups were found in. */
  data?: TableSummary;
}

export function FoundExports({ found, stored, isGroups, data }: FoundExportsProps) {
  const items: MenuItem[] = [
    {
      label: "Report to read or print (HTML)",
      onSelect: () => downloadFoundReport(found, stored.dataFile.name),
    },
    { label: "Model file", onSelect: () => saveFoundModel(found) },
  ];
  if (isGroups)
    items.push({ label: "Model as ONNX…", dialog: (close) => <Onnx found={found} onClose={close} /> });
  if (isGroups && data)
    items.push({
      label: "Script for Spark…",
      dialog: (close) => <Spark args={[found.id, data.id]} onClose={close} />,
    });
  return (
    <Menu look="quiet" items={items}>
      Export
      <ChevronDown />
    </Menu>
  );
}
