import { Field, TextInput } from "../../components/fields.tsx";
import { editExperiment } from "../../state/workspace.ts";

export function TestCondition({ where }: { where: string }) {
  return (
    <Field label="Condition">
      {(id) => (
        <TextInput
          id={id}
          value={where}
          placeholder="year >= 2024"
          onChange={(testWhere) => editExperiment({ split: { testWhere } })}
        />
      )}
    </Field>
  );
}
