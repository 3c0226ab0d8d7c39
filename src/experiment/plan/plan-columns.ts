/** The second half of a plan: which columns are features, and the data that learners see. */
import type { Notice } from "../../base/notice.ts";
import type { Dataset, Feature } from "../../features/feature.ts";
import { kindOf } from "../../features/from-table.ts";
import type { Formula } from "../../features/formula.ts";
import { isAutomatic } from "../spec/effort.ts";
import { chosenLevels, codeNotice, overruling, type Choices, type Goal } from "./choices.ts";
import { columnRoles, usedFeatures, type ColumnRole, type Columns } from "./columns.ts";
import { formulaRoles } from "./formula.ts";
import type { RowOptions, PlannedRows } from "./plan-rows.ts";
import { balancedWeights, sizesOf } from "./rows.ts";
import type { Experiment } from "../spec/schema.ts";
import { textNotices } from "./text.ts";

interface PlannedColumns extends Pick<Choices, "codes" | "series"> {
  roles: ColumnRole[];
  terms: Dataset["terms"];
}

interface ColumnOptions extends Required<Pick<RowOptions, "remember">> {
  formula?: Formula;
  saved?: Choices;
  signal?: AbortSignal;
}

export async function planColumns(
  goal: Goal,
  planned: PlannedRows,
  notices: Notice[],
  { formula, saved, remember, signal }: ColumnOptions,
): Promise<PlannedColumns> {
  const { rawNames, targetName, text, experiment } = goal;
  const { own, target, split, structure, use } = planned;
  const overrule: Columns["overrule"] = saved
    ? (name, objection) =>
        saved.features.includes(name) ? undefined : (objection ?? { reason: "It was left out" })
    : overruling(goal, target, structure, use);
  const columns = { table: own, rawNames, text, rows: split.train, overrule };
  const { roles: asRead, terms } = formula
    ? formulaRoles(formula, columns, experiment, notices)
    : { roles: columnRoles(columns, targetName, experiment, notices), terms: undefined };
  const { codes, series } =
    saved ??
    (await remember("levels", () =>
      chosenLevels({ ...goal, table: own }, { ...planned, roles: asRead }, structure, signal),
    ));
  notices.push(...codes.map(codeNotice), ...textNotices(experiment, asRead));
  const roles = asRead.map((role): ColumnRole =>
    codes.includes(role.name) ? { ...role, kind: "category" } : role,
  );
  return { roles, terms, codes, series };
}

export function datasetOf(
  experiment: Experiment,
  { table, target, split, use, dependence }: PlannedRows,
  { roles, terms, series: seriesColumns }: PlannedColumns,
): Dataset {
  const features = usedFeatures(table, roles);
  const given =
    experiment.weightColumn === undefined ? null : sizesOf(table, experiment.weightColumn, "weightColumn");
  const weights = experiment.balanceClasses ? balancedWeights(target, split.train, given) : given;
  // Test rows that the user gave may have known entities too, and are scored as the learners predict them.
  const isForNew = isAutomatic(experiment) && !use.isGiven && !terms && features.length > 1;
  const isEntity = (feature: Feature) =>
    kindOf(feature) === "category" && feature.name === dependence?.column;
  const offsetColumn = isForNew ? features.find(isEntity)?.name : undefined;
  const { rowCount } = table;
  return { rowCount, features, terms, target, weights, dependence, seriesColumns, offsetColumn };
}
