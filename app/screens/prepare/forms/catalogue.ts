import type { DeriveStep, Step } from "../../../../src/prepare/step.ts";
import { attempt, type Columns } from "../../../components/expression/literals.ts";
import { buckets } from "./buckets.ts";
import { arithmetic, drop, expression, fill, label, rename, retype } from "./columns.ts";
import { datePart, duration } from "./dates.ts";
import type { Form } from "./form.ts";
import { group, join } from "./related.ts";
import { dropMissing, filter, sample } from "./rows.ts";
import { extract, merge, replace } from "./text.ts";

const DERIVING = { retype, fill, arithmetic, buckets, label, datePart, duration, extract, replace, merge };

export const ALL_FORMS = { filter, dropMissing, sample, drop, rename, join, group, ...DERIVING, expression };

export type FormKind = keyof typeof ALL_FORMS;
export type ValuesOf<Kind extends FormKind> = (typeof ALL_FORMS)[Kind]["blank"];

/** A form with what has been entered in it. */
export type Filled<Kind extends FormKind = FormKind> = {
  [K in Kind]: { kind: K; values: ValuesOf<K> };
}[Kind];

export const FORMS: { [Kind in FormKind]: Omit<Form<ValuesOf<Kind>>, "read"> } = ALL_FORMS;

export const FORM_GROUPS: Record<string, FormKind[]> = {
  Rows: ["filter", "dropMissing", "sample"],
  Columns: ["drop", "rename", "retype", "fill"],
  Tables: ["join", "group"],
  Numbers: ["arithmetic", "buckets", "label"],
  Dates: ["datePart", "duration"],
  Text: ["extract", "replace", "merge"],
  "Anything else": ["expression"],
};

export const blankForm = (kind: FormKind) => ({ kind, values: FORMS[kind].blank }) as Filled;

export function stepOf<Kind extends FormKind>({ kind, values }: Filled<Kind>, columns: Columns) {
  return attempt(() => FORMS[kind].write(values, columns));
}

/** The free expression takes any derived column that no other form would write. */
function derivedBy(step: DeriveStep, columns: Columns): Filled {
  for (const [kind, form] of Object.entries(DERIVING)) {
    const values = form.read(step, columns);
    if (values) return { kind, values } as Filled;
  }
  return { kind: "expression", values: expression.read(step, columns) };
}

/** The form that would write this step. */
export function formOf(step: Step, columns: Columns): Filled {
  switch (step.step) {
    case "filter":
      return { kind: "filter", values: filter.read(step, columns) };
    case "derive":
      return derivedBy(step, columns);
    case "drop":
      return { kind: "drop", values: drop.read(step, columns) };
    case "rename":
      return { kind: "rename", values: rename.read(step, columns) };
    case "dropMissing":
      return { kind: "dropMissing", values: dropMissing.read(step, columns) };
    case "join":
      return { kind: "join", values: join.read(step, columns) };
    case "group":
      return { kind: "group", values: group.read(step, columns) };
    case "sample":
      return { kind: "sample", values: sample.read(step, columns) };
  }
}
