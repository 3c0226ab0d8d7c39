import type { ProjectFile } from "../../../src/storage/project.ts";
import { engine } from "../../../src/worker/client.ts";
import { plainOptions, Select } from "../../components/fields.tsx";
import { useHeld } from "../../state/engine/use-query.ts";
import { addSheet } from "../../state/files/reading.ts";
import { useProject } from "../../state/project/store.ts";

/** Makes another sheet of a workbook a table of its own. */
export function OtherSheets({ entry }: { entry: ProjectFile }) {
  const files = useProject((project) => project.files);
  const { value } = useHeld(engine.open, [entry.file, entry.experiment.read]);
  const sheets = value?.contents?.find(({ option }) => option === "sheet")?.names ?? [];
  const others = sheets.filter(
    (name) => !files.some(({ file, sheet }) => file === entry.file && sheet === name),
  );
  if (others.length === 0) return null;
  return (
    <Select
      aria-label={`Add a sheet of ${entry.file.name}`}
      placeholder="Add another sheet"
      value={undefined}
      options={plainOptions(others)}
      onChange={(sheet) => addSheet(entry, sheet)}
    />
  );
}
