/** Lets a formula stand in for `target` and `features`. */
import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { parseFormula, type Formula } from "../../features/formula.ts";
import type { Table } from "../../table/table.ts";
import { columnRoles, type ColumnRole, type Columns } from "./columns.ts";
import type { Experiment } from "../spec/schema.ts";

export function targetOf(
  { target, features, formula: source }: Experiment,
  table: Table,
): { targetName: string; formula?: Formula } {
  if (source === undefined) {
    if (target === undefined)
      throw new InputError("The experiment has no target: name the column to predict.");
    return { targetName: target };
  }
  const formula = parseFormula(source, table.names);
  if (features !== undefined || (target !== undefined && target !== formula.target)) {
    throw new InputError(
      "The formula takes the place of target and features. Remove those keys, or the formula.",
    );
  }
  return { targetName: formula.target, formula };
}

/** A dot stands for the columns that would be features by default. Terms are indices into the used roles. */
export function formulaRoles(
  formula: Formula,
  columns: Columns,
  experiment: Experiment,
  notices: Notice[],
): { roles: ColumnRole[]; terms: number[][] } {
  const leftOut: Notice[] = [];
  const usual = columnRoles(columns, formula.target, experiment, leftOut).filter(({ used }) => used);
  const terms = formula.terms(usual.map(({ name }) => name));
  const features = [...new Set(terms.flat())];
  if (features.some((name) => name === experiment.exposureColumn))
    throw new InputError("The exposureColumn is no feature. Take it out of the formula.");
  if (formula.hasDot) notices.push(...leftOut.filter(({ column }) => !features.includes(column!)));
  return {
    roles: columnRoles(columns, formula.target, { ...experiment, features, exclude: [] }, notices),
    terms: terms.map((term) => term.map((name) => features.indexOf(name))),
  };
}
