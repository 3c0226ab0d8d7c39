import type { ChosenContents, Contents } from "../../src/io/source.ts";
import layout from "../styles/layout.module.css";
import { plainOptions, SelectField } from "./fields.tsx";

const LABELS = { sheet: "Sheet", file: "File" };

/** No file has this name. */
const TOGETHER = "/";

interface ContentsChoiceProps {
  contents?: Contents[];
  chosen?: ChosenContents;
  onChoose: (chosen: ChosenContents) => void;
}

/** Which sheet of a workbook, or which file of several, is the table. */
export function ContentsChoice({ contents = [], chosen: { file } = {}, onChoose }: ContentsChoiceProps) {
  if (contents.length === 0) return null;
  return (
    <div className={layout.row}>
      {contents.map(({ option, names, read }) => {
        const offersAll = option === "file" && (read.length > 1 || file !== undefined);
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
            onChange={(name) => onChoose({ file, [option]: name === TOGETHER ? undefined : name })}
          />
        );
      })}
    </div>
  );
}
