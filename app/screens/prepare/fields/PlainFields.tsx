import type { ColumnType } from "../../../../src/table/column.ts";
import type { TableSummary } from "../../../../src/worker/api.ts";
import { Field, plainOptions, SelectField, TextField, TextInput } from "../../../components/fields.tsx";
import type { FieldSpec, Texts } from "../forms/form.ts";
import styles from "../prepare.module.css";

export interface FieldsProps<Values> {
  values: Values;
  table: TableSummary;
  onChange: (values: Values) => void;
}

interface OneField {
  value: string;
  table: TableSummary;
  onChange: (value: string) => void;
}

export interface Columns {
  columns: readonly { name: string; type: ColumnType }[];
}

export function ColumnField({
  label = "Column",
  types,
  none,
  value,
  table,
  onChange,
}: Omit<OneField, "table"> & {
  table: Columns;
  label?: string;
  types?: readonly ColumnType[];
  none?: string;
}) {
  const names = table.columns.filter(({ type }) => types?.includes(type) ?? true).map(({ name }) => name);
  // A step keeps its column even when the steps before it no longer give one.
  const options = plainOptions(value === "" || names.includes(value) ? names : [value, ...names]);
  return (
    <SelectField
      label={label}
      placeholder="Choose a column"
      help={
        names.length === 0 && `No column has the type ${types?.join(" or ")}. Change a column's type first.`
      }
      value={none === undefined ? value || undefined : value}
      options={none === undefined ? options : [["", none], ...options]}
      onChange={onChange}
    />
  );
}

export function OutputField({ value, suggested, table, onChange }: OneField & { suggested: string }) {
  const replaces = table.columns.some(({ name }) => name === (value || suggested));
  return (
    <TextField
      label="Save as"
      help={replaces && "Replaces that column. Give another name to keep both."}
      value={value}
      placeholder={suggested}
      onChange={onChange}
    />
  );
}

function PlainField({ spec, values, ...field }: OneField & { spec: FieldSpec; values: Texts }) {
  const { label, help } = spec;
  const { value, onChange } = field;
  switch (spec.kind) {
    case "column":
      return <ColumnField label={label} types={spec.types} none={spec.none} {...field} />;
    case "choice":
      return <SelectField {...{ label, help, value, onChange }} options={spec.options} />;
    case "output":
      return <OutputField suggested={values.column === "" ? "" : spec.suggest(values)} {...field} />;
    case "text":
      return (
        <Field {...{ label, help }}>
          {(id) => (
            <>
              <TextInput id={id} placeholder={spec.placeholder} {...{ value, onChange }} />
              {spec.examples && (
                <div className={styles.examples}>
                  {spec.examples.map(([example, meaning]) => (
                    <button
                      key={example}
                      type="button"
                      aria-pressed={value === example}
                      onClick={() => onChange(example)}
                    >
                      {meaning}
                    </button>
                  ))}
                </div>
              )}
            </>
          )}
        </Field>
      );
  }
}

export function PlainFields({
  fields,
  values,
  table,
  onChange,
}: FieldsProps<Texts> & { fields: readonly FieldSpec[] }) {
  return fields
    .filter((spec) => spec.shown?.(values) ?? true)
    .map((spec) => (
      <PlainField
        key={spec.key}
        {...{ spec, values, table }}
        value={values[spec.key]}
        onChange={(value) => onChange({ ...values, [spec.key]: value })}
      />
    ));
}
