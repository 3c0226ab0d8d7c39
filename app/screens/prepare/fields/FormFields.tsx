import type { ExpressionProblem } from "../../../../src/expression/error.ts";
import type { Step } from "../../../../src/prepare/step.ts";
import type { TableSummary } from "../../../../src/worker/api.ts";
import { ConditionBuilder } from "../../../components/expression/ConditionBuilder.tsx";
import { ExpressionEditor } from "../../../components/expression/ExpressionEditor.tsx";
import { ALL_FORMS, type Filled } from "../forms/catalogue.ts";
import { UNNAMED_RESULT } from "../forms/columns.ts";
import { BucketFields } from "./BucketFields.tsx";
import { ColumnTicks } from "./ColumnTicks.tsx";
import { GroupFields } from "./GroupFields.tsx";
import { JoinFields } from "./JoinFields.tsx";
import { MergeFields } from "./MergeFields.tsx";
import { OutputField, PlainFields } from "./PlainFields.tsx";

interface FormFieldsProps {
  filled: Filled;
  table: TableSummary;
  problem?: ExpressionProblem;
  /** The step as the engine last filled it in. */
  settled?: Step;
  onChange: (filled: Filled) => void;
}

export function FormFields({ filled: { kind, values }, table, problem, settled, onChange }: FormFieldsProps) {
  const set = (changed: Filled["values"]) => onChange({ kind, values: changed } as Filled);
  switch (kind) {
    case "filter":
      return (
        <ConditionBuilder label="Keep rows where" draft={values} onChange={set} {...{ table, problem }} />
      );
    case "drop":
    case "dropMissing":
      return <ColumnTicks values={values} table={table} onChange={set} />;
    case "join":
      return <JoinFields values={values} onChange={set} {...{ table, settled }} />;
    case "group":
      return <GroupFields values={values} onChange={set} {...{ table, settled }} />;
    case "buckets":
      return <BucketFields values={values} table={table} onChange={set} />;
    case "merge":
      return <MergeFields values={values} table={table} onChange={set} />;
    case "expression":
      return (
        <>
          <OutputField
            value={values.output}
            suggested={UNNAMED_RESULT}
            table={table}
            onChange={(output) => set({ ...values, output })}
          />
          <ExpressionEditor
            label="Expression"
            placeholder="round(tip / fare, 2)"
            value={values.source}
            onChange={(source) => set({ ...values, source })}
            {...{ table, problem }}
          />
        </>
      );
  }
  // Only a form that lists its fields gets past the type checker here.
  return <PlainFields fields={ALL_FORMS[kind].fields} values={values} table={table} onChange={set} />;
}
