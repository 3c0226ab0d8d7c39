import type { ReadOptions } from "../../../src/io/read-options.ts";
import { plainOptions, SelectField } from "../../components/fields.tsx";
import { readAgain } from "../../state/data-file.ts";
import type { DataFile } from "../../state/workspace.ts";
import layout from "../../styles/layout.module.css";
import { withoutUnset } from "../train/form-values.ts";

const LABELS = { sheet: "Sheet", file: "File" };
/** No file has this name. */
const TOGETHER = "/";

/** Which sheet of a workbook, or which file of several, is the table. */
export function ContentsChoice({ data }: { data: DataFile }) {
  const { contents = [] } = data.table;
  if (contents.length === 0) return null;

  // The other options speak of the columns of the table that is being left.
  function choose(option: keyof typeof LABELS, name: string) {
    const { file, sample } = data.read ?? {};
    const chosen: ReadOptions = { file, sample, [option]: name === TOGETHER ? undefined : name };
    void readAgain(withoutUnset(chosen));
  }

  return (
    <div className={layout.row}>
      {contents.map(({ option, names, read }) => {
        const offersAll = option === "file" && (read.length > 1 || data.read?.file !== undefined);
        return (
          <SelectField
            key={option}
            inline
            label={LABELS[option]}
            value={read.length > 1 ? TOGETHER : read[0]}
            options={[
              ...(offersAll ? [[TOGETHER, "All of one shape"] as const] : []),
              ...plainOptions(names),
            ]}
            onChange={(name) => choose(option, name)}
          />
        );
      })}
    </div>
  );
}
