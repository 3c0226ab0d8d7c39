/** Forms that make columns from many rows. What they leave open, the engine settles from the data. */
import type { StepOf } from "../../../../src/prepare/step.ts";
import { Incomplete } from "../../../components/expression/literals.ts";
import type { Form } from "./form.ts";

export interface JoinValues {
  step: StepOf<"join">;
  /** Of a table that the open file does not join yet. */
  file?: File;
}

export const join: Form<JoinValues, StepOf<"join">> = {
  title: "Join a table",
  help: "Adds another table's columns, or summaries of them where it has several rows to a key. The rows stay as they are.",
  blank: { step: { step: "join", table: "", on: [] } },
  write({ step }) {
    if (step.table === "") throw new Incomplete("Choose a table.");
    if (step.on.length === 0 || [...step.on, ...(step.otherOn ?? [])].includes(""))
      throw new Incomplete("Choose the key in both tables.");
    return step;
  },
  read: ({ enabled: _, ...step }) => ({ step }),
};

export const group: Form<StepOf<"group">, StepOf<"group">> = {
  title: "Group and summarise",
  help: "Leaves one row for each group. A model then groups a new file likewise, and predicts once for each group.",
  blank: { step: "group", by: [] },
  write(step, columns) {
    if (step.by.length === 0) throw new Incomplete("Tick the columns to group by.");
    const isThere = (of?: string) => of === undefined || columns.some(({ name }) => name === of);
    return step.columns ? { ...step, columns: step.columns.filter(({ of }) => isThere(of)) } : step;
  },
  read: ({ enabled: _, ...step }) => step,
};
