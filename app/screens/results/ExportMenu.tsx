import { ChevronDown } from "lucide-react";
import type { ModelReport } from "../../../src/experiment/results/report.ts";
import { Menu, type MenuItem } from "../../components/Menu.tsx";
import { downloadHtmlReport } from "../../state/runs/exports.ts";
import type { Run } from "../../state/runs/run.ts";
import { OnnxDialog } from "./OnnxDialog.tsx";
import { SparkDialog } from "./SparkDialog.tsx";

/** `model` is the one that is shown. */
export function ExportMenu({ run, model }: { run: Run; model?: ModelReport }) {
  const [report, onnx, spark]: MenuItem[] = [
    { label: "Report to read or print (HTML)", onSelect: () => downloadHtmlReport(run) },
    {
      label: "Model as ONNX…",
      dialog: (close) => <OnnxDialog run={run} name={model!.name} onClose={close} />,
    },
    { label: "Script for Spark…", dialog: (close) => <SparkDialog run={run} onClose={close} /> },
  ];
  const ofModel = model?.status === "done" ? [onnx] : [];
  return (
    <Menu look="quiet" items={run.isGoing ? ofModel : [report, ...ofModel, spark]}>
      Export
      <ChevronDown />
    </Menu>
  );
}
