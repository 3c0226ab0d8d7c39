import { Plus, X } from "lucide-react";
import { Button } from "../../../components/Button.tsx";
import { SelectField, TextField, TextInput } from "../../../components/fields.tsx";
import { BLANK_RANGE, buckets, type BucketValues, type Range } from "../forms/buckets.ts";
import { NUMBERS } from "../forms/form.ts";
import styles from "../prepare.module.css";
import { ColumnField, OutputField, type FieldsProps } from "./PlainFields.tsx";

const PARTS: [keyof Range, string][] = [
  ["name", "Name"],
  ["from", "From"],
  ["to", "To"],
];

const UPPER_ENDS = [
  ["<=", "Included: 7 to 10 takes 10"],
  ["<", "Left out: 7 to 10 stops below 10"],
] as const;

export function BucketFields({ values, table, onChange }: FieldsProps<BucketValues>) {
  const { column, ranges } = values;
  const change = (changes: Partial<BucketValues>) => onChange({ ...values, ...changes });
  return (
    <>
      <ColumnField types={NUMBERS} value={column} table={table} onChange={(column) => change({ column })} />
      <div className={styles.ranges}>
        {ranges.map((range, index) => (
          <div key={index} role="group" aria-label={`Range ${index + 1}`}>
            {PARTS.map(([part, label]) => (
              <TextInput
                key={part}
                aria-label={label}
                placeholder={label}
                value={range[part]}
                onChange={(text) => change({ ranges: ranges.with(index, { ...range, [part]: text }) })}
              />
            ))}
            <Button
              look="quiet"
              aria-label={`Delete range ${index + 1}`}
              onClick={() => change({ ranges: ranges.toSpliced(index, 1) })}
            >
              <X />
            </Button>
          </div>
        ))}
        <small>Use a name again to give it several ranges. An empty end is open.</small>
        <Button look="quiet" onClick={() => change({ ranges: [...ranges, BLANK_RANGE] })}>
          <Plus />
          Add a range
        </Button>
      </div>
      <SelectField
        label="Upper ends"
        value={values.upper}
        options={UPPER_ENDS}
        onChange={(upper) => change({ upper })}
      />
      <TextField
        label="All other values"
        placeholder="Missing"
        value={values.otherwise}
        onChange={(otherwise) => change({ otherwise })}
      />
      <OutputField
        value={values.output}
        suggested={column && buckets.suggest(values)}
        table={table}
        onChange={(output) => change({ output })}
      />
    </>
  );
}
