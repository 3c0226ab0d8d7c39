import { useState, type FormEvent } from "react";
import type { ReadOptions } from "../../../src/io/read-options.ts";
import type { ColumnType } from "../../../src/table/column.ts";
import { Button } from "../../components/Button.tsx";
import { Card } from "../../components/Card.tsx";
import { Field, plainOptions, SelectField, TextInput } from "../../components/fields.tsx";
import { readAgain } from "../../state/data-file.ts";
import type { DataFile } from "../../state/workspace.ts";
import layout from "../../styles/layout.module.css";
import { withoutUnset } from "../train/form-values.ts";
import styles from "./ReadingOptions.module.css";

const TYPES: ColumnType[] = ["integer", "number", "text", "boolean", "datetime"];
const DETECT = "Detect";

interface OverrideProps<Value> {
  label: string;
  value: Value | undefined;
  choices: readonly (readonly [value: Value, label: string])[];
  onChange: (value: Value | undefined) => void;
}

/** One of `choices`, or left to the reader. A value from an experiment file that is none of them is kept. */
function Override<Value>({ label, value, choices, onChange }: OverrideProps<Value>) {
  const all = new Map<Value | undefined, string>([[undefined, DETECT], ...choices]);
  if (!all.has(value)) all.set(value, "As in the experiment");
  return (
    <SelectField
      label={label}
      value={all.get(value)}
      options={plainOptions([...all.values()])}
      onChange={(chosen) => onChange([...all].find(([, text]) => text === chosen)?.[0])}
    />
  );
}

/** Edits the experiment's `read`, and applies it only if the file can be read that way. */
export function ReadingOptions({ data, onClose }: { data: DataFile; onClose: () => void }) {
  const { columns, notices } = data.table;
  const [read, setRead] = useState<ReadOptions>(data.read ?? {});
  const doubted = columns.find(({ name }) => notices.some(({ column }) => column === name));
  const [column, setColumn] = useState((doubted ?? columns[0]).name);
  const types = new Map(Object.entries(read.types ?? {}));
  const missingByColumn = read.missing !== undefined && !Array.isArray(read.missing);
  const edit = (changes: ReadOptions) => setRead({ ...read, ...changes });

  function setType(type: ColumnType | undefined) {
    const others = [...types].filter(([name]) => name !== column);
    edit({ types: withoutUnset(Object.fromEntries(type ? [...others, [column, type]] : others)) });
  }

  async function apply(event: FormEvent) {
    event.preventDefault();
    if (await readAgain(withoutUnset(read))) onClose();
  }

  return (
    <Card
      title="Reading options"
      note="Put right what was detected. Your choices are saved with the experiment."
    >
      <form aria-label="Reading options" className={layout.stack} onSubmit={apply}>
        <div className={styles.fields}>
          <SelectField
            label="Column"
            value={column}
            options={columns.map(({ name, type }) => [name, `${name} (${types.get(name) ?? type})`])}
            onChange={setColumn}
          />
          <Override
            label="Its type"
            value={types.get(column)}
            choices={TYPES.map((type) => [type, type])}
            onChange={setType}
          />
          <Override
            label="First line"
            value={read.header}
            choices={[
              [true, "Column names"],
              [false, "Data"],
            ]}
            onChange={(header) => edit({ header })}
          />
          <Override
            label="Delimiter"
            value={read.delimiter}
            choices={[
              [",", "Comma"],
              [";", "Semicolon"],
              ["\t", "Tab"],
              ["|", "Bar"],
            ]}
            onChange={(delimiter) => edit({ delimiter })}
          />
          <Override<ReadOptions["decimal"]>
            label="Decimal mark"
            value={read.decimal}
            choices={[
              [".", "Point (1.5)"],
              [",", "Comma (1,5)"],
            ]}
            onChange={(decimal) => edit({ decimal })}
          />
          <Override
            label="Dates"
            value={read.dayFirst}
            choices={[
              [true, "Day first"],
              [false, "Month first"],
            ]}
            onChange={(dayFirst) => edit({ dayFirst })}
          />
          <Field label="Missing values">
            {(id) => (
              <TextInput
                id={id}
                placeholder={missingByColumn ? "As in the experiment" : "Such as NA, -200"}
                disabled={missingByColumn}
                value={Array.isArray(read.missing) ? read.missing.join(", ") : ""}
                onChange={(text) => edit({ missing: text.match(/[^,\s]([^,]*[^,\s])?/g) ?? undefined })}
              />
            )}
          </Field>
        </div>
        <div className={layout.row}>
          <Button look="primary" type="submit">
            Read again
          </Button>
          <Button look="quiet" onClick={onClose}>
            Cancel
          </Button>
        </div>
      </form>
    </Card>
  );
}
