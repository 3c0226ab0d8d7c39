/** What a form is: values that write one step, and that can be read back from it. */
import type { Node } from "../../../../src/expression/syntax.ts";
import type { Step } from "../../../../src/prepare/step.ts";
import type { ColumnType } from "../../../../src/table/column.ts";
import { treeOf, type Columns } from "../../../components/expression/literals.ts";

export interface Form<Values> {
  title: string;
  help: string;
  blank: Values;
  /** Throws `Incomplete` while something is lacking. */
  write(values: Values, columns: Columns): Step;
  /** Guesses at the values behind a step. One counts only if it writes the same step again. */
  read(step: Step, columns: Columns): Values[];
}

export type Texts = Record<string, string>;

export type FieldSpec<Values = Texts> = {
  key: string;
  label: string;
  help?: string;
  shown?(values: Values): boolean;
} & (
  | {
      kind: "column";
      types?: readonly ColumnType[];
      /** The first option, which is no column. */ none?: string;
    }
  | { kind: "choice"; options: readonly (readonly [value: string, label: string])[] }
  | { kind: "text"; placeholder?: string; examples?: readonly (readonly [value: string, label: string])[] }
  | { kind: "output"; /** Used while the field is empty. */ suggest(values: Values): string }
);

/** A form that is only a list of fields. */
export interface PlainForm extends Form<Texts> {
  fields: readonly FieldSpec[];
}

export const NUMBERS = ["integer", "number"] as const;

export const columnField = (types?: readonly ColumnType[], key = "column", label = "Column"): FieldSpec => ({
  kind: "column",
  key,
  label,
  types,
});

interface Derivation<Values> {
  expression(values: Values, columns: Columns): string;
  /** The column that is written when the user names none. */
  suggest(values: Values): string;
  guess(tree: Node): Partial<Values>[];
}

/** The `write` and `read` of a form that derives one column, named by its `output`. */
export function deriving<Values extends { output?: string }>(blank: Values, how: Derivation<Values>) {
  return {
    blank,
    suggest: how.suggest,
    write(values: Values, columns: Columns): Step {
      const expression = how.expression(values, columns);
      return { step: "derive", column: values.output || how.suggest(values), expression };
    },
    read(step: Step): Values[] {
      const tree = step.step === "derive" ? treeOf(step.expression) : undefined;
      if (step.step !== "derive" || !tree) return [];
      return how.guess(tree).map((guessed) => {
        const known = Object.entries(guessed).filter(([, value]) => value !== undefined);
        const values: Values = { ...blank, ...Object.fromEntries(known) };
        return { ...values, output: step.column === how.suggest(values) ? "" : step.column };
      });
    },
  };
}

/** A plain form that derives a column. Its last field names that column. */
export function derivingForm(
  form: Pick<PlainForm, "title" | "help" | "blank" | "fields"> & Derivation<Texts>,
): PlainForm {
  const { title, help, fields, suggest } = form;
  const output: FieldSpec = { kind: "output", key: "output", label: "Save as", suggest };
  return {
    title,
    help,
    fields: [...fields, output],
    ...deriving<Texts>({ ...form.blank, output: "" }, form),
  };
}
