import type { Step } from "../../../../src/prepare/step.ts";
import { attempt, meanTheSame, treeOf, type Columns } from "../../../components/expression/literals.ts";
import { buckets } from "./buckets.ts";
import { arithmetic, drop, expression, fill, label, rename, retype } from "./columns.ts";
import { datePart, duration } from "./dates.ts";
import type { Form } from "./form.ts";
import { dropMissing, filter, sample } from "./rows.ts";
import { extract, merge, replace } from "./text.ts";

const ALL = {
  filter,
  dropMissing,
  sample,
  drop,
  rename,
  retype,
  fill,
  arithmetic,
  buckets,
  label,
  datePart,
  duration,
  extract,
  replace,
  merge,
  expression,
};

export type FormKind = keyof typeof ALL;
export type ValuesOf<Kind extends FormKind> = (typeof ALL)[Kind]["blank"];

/** A form with what has been entered in it. */
export type Filled<Kind extends FormKind = FormKind> = {
  [K in Kind]: { kind: K; values: ValuesOf<K> };
}[Kind];

export const FORMS: { [Kind in FormKind]: Form<ValuesOf<Kind>> } = ALL;

export const PLAIN_FORMS = {
  sample,
  rename,
  retype,
  fill,
  arithmetic,
  label,
  datePart,
  duration,
  extract,
  replace,
};

export const FORM_GROUPS: Record<string, FormKind[]> = {
  Rows: ["filter", "dropMissing", "sample"],
  Columns: ["drop", "rename", "retype", "fill"],
  Numbers: ["arithmetic", "buckets", "label"],
  Dates: ["datePart", "duration"],
  Text: ["extract", "replace", "merge"],
  "Anything else": ["expression"],
};

export const blankForm = (kind: FormKind) => ({ kind, values: FORMS[kind].blank }) as Filled;

export function stepOf<Kind extends FormKind>({ kind, values }: Filled<Kind>, columns: Columns) {
  return attempt(() => FORMS[kind].write(values, columns));
}

/** The form that would write this step. The free expression, which comes last, takes any other derived column. */
export function formOf(step: Step, columns: Columns): Filled {
  const tree = step.step === "derive" ? treeOf(step.expression) : undefined;
  const fits = (filled: Filled) => {
    if (step.step !== "derive" || filled.kind === "expression") return true;
    const { written } = stepOf(filled, columns);
    return tree !== undefined && written?.step === "derive" && meanTheSame(written.expression, tree);
  };
  return (Object.keys(FORMS) as FormKind[])
    .flatMap((kind) => FORMS[kind].read(step, columns).map((values) => ({ kind, values }) as Filled))
    .find(fits)!;
}
