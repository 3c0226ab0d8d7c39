import { useState } from "react";
import type { ReadOptions } from "../../../src/io/read-options.ts";
import type { ColumnType } from "../../../src/table/column.ts";
import type { TableSummary } from "../../../src/worker/api.ts";
import { SelectField } from "../../components/fields.tsx";
import { forColumn, withColumn } from "./by-column.ts";
import { DAY_ORDERS, DECIMAL_MARKS, MissingSpellings, Override, type Choices } from "./reading-fields.tsx";

const TYPES: ColumnType[] = ["integer", "number", "text", "boolean", "datetime"];

/** Options that a notice's remedy sets. Each is shown once it is set, as the way back. */
const REMEDIED: [
  "yearFirst" | "earliestYear" | "localTime" | "tidyText",
  label: string,
  choices: Choices<boolean | number>,
][] = [
  [
    "yearFirst",
    "Its year's place",
    [
      [true, "Year first"],
      [false, "Year last"],
    ],
  ],
  ["earliestYear", "Its two-digit years", []],
  [
    "localTime",
    "Its offsets",
    [
      [true, "Keep the clock time"],
      [false, "Convert to UTC"],
    ],
  ],
  [
    "tidyText",
    "Its invisible characters",
    [
      [true, "Tidy them"],
      [false, "Keep them"],
    ],
  ],
];

interface ColumnFieldsProps {
  table: TableSummary;
  /** The options that `table` was read with. */
  applied: ReadOptions;
  read: ReadOptions;
  edit: (changes: ReadOptions) => void;
}

/** The options of one column at a time, starting with the first that has a notice. */
export function ColumnFields({ table, applied, read, edit }: ColumnFieldsProps) {
  const { columns, notices, readings } = table;
  const names = columns.map(({ name }) => name);
  const [name, setName] = useState(
    names.find((one) => notices.some(({ column }) => column === one)) ?? names[0],
  );
  const reading = readings?.find((one) => one.name === name);
  const detected = <Value,>(option: unknown, value: Value) =>
    forColumn(option, name) === undefined ? value : undefined;
  const type = forColumn(read.types, name) ?? columns[names.indexOf(name)].type;

  return (
    <>
      <SelectField
        label="Column"
        value={name}
        options={columns.map((one) => [
          one.name,
          `${one.name} (${forColumn(read.types, one.name) ?? one.type})`,
        ])}
        onChange={setName}
      />
      <Override
        label="Its type"
        value={forColumn(read.types, name)}
        detected={detected(applied.types, reading?.type)}
        choices={TYPES.map((one) => [one, one])}
        onChange={(chosen) => edit({ types: withColumn(read.types, names, name, chosen) })}
      />
      {(type === "number" || type === "integer") && (
        <Override
          label="Its decimals"
          value={forColumn(read.decimal, name)}
          detected={detected(applied.decimal, reading?.decimal)}
          choices={DECIMAL_MARKS}
          onChange={(mark) => edit({ decimal: withColumn(read.decimal, names, name, mark) })}
        />
      )}
      {type === "datetime" && (
        <Override
          label="Its day order"
          value={forColumn(read.dayFirst, name)}
          detected={detected(applied.dayFirst, reading?.dayFirst)}
          choices={DAY_ORDERS}
          onChange={(order) => edit({ dayFirst: withColumn(read.dayFirst, names, name, order) })}
        />
      )}
      {REMEDIED.map(([option, label, choices]) => {
        const set = forColumn<boolean | number>(applied[option], name);
        if (set === undefined) return null;
        return (
          <Override
            key={option}
            label={label}
            value={forColumn<boolean | number>(read[option], name)}
            choices={typeof set === "number" ? [[set, `${set} to ${set + 99}`]] : choices}
            onChange={(value) =>
              edit({ [option]: withColumn<boolean | number>(read[option], names, name, value) })
            }
          />
        );
      })}
      <MissingSpellings
        key={name}
        label="Its missing spellings"
        onlyLabel="Only these and blanks"
        placeholder={detected(applied.missing, reading?.missing.join(", ")) ?? "Detect"}
        value={{ missing: forColumn(read.missing, name), alsoMissing: forColumn(read.alsoMissing, name) }}
        onChange={({ missing, alsoMissing }) =>
          edit({
            missing: withColumn(read.missing, names, name, missing),
            alsoMissing: withColumn(read.alsoMissing, names, name, alsoMissing),
          })
        }
      />
    </>
  );
}
