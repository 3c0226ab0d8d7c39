import type { Step, StepOf } from "../../../../src/prepare/step.ts";
import { ColumnTicks } from "./ColumnTicks.tsx";
import type { FieldsProps } from "./PlainFields.tsx";
import { SummaryTicks } from "./SummaryTicks.tsx";

export function GroupFields({
  values,
  table,
  settled,
  onChange,
}: FieldsProps<StepOf<"group">> & { settled?: Step }) {
  const { by } = values;
  const ticked = values.columns ?? (settled?.step === "group" ? settled.columns : undefined);
  return (
    <>
      <strong>One row for each</strong>
      <ColumnTicks
        values={by}
        table={table}
        onChange={(changed) => onChange({ step: "group", by: changed })}
      />
      {by.length > 0 && ticked && (
        <SummaryTicks
          columns={table.columns.filter(({ name }) => !by.includes(name))}
          ticked={ticked}
          onChange={(columns) => onChange({ ...values, columns })}
        />
      )}
    </>
  );
}
