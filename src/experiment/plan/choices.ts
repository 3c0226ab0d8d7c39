/** All that Tabfit decides from the data where the experiment is silent. A saved run keeps it, and so its plan. */
import { z } from "zod";
import { distinctItems, indices } from "../../base/arrays.ts";
import type { Notice } from "../../base/notice.ts";
import { supervisedTask, TASK_NAMES, TASKS, type Task } from "../../base/task.ts";
import { quote } from "../../base/words.ts";
import type { Dependence, Fold, Target } from "../../features/feature.ts";
import { judgesAmounts } from "../../metrics/names.ts";
import { relativesOf } from "../../prepare/lineage.ts";
import type { Table } from "../../table/table.ts";
import { isAutomatic } from "../spec/effort.ts";
import { columnRoles, type ColumnRole, type Columns } from "./columns.ts";
import { DEFAULT_SEED } from "../spec/defaults.ts";
import { hasCopies, type Use } from "./dependence.ts";
import { codeFeatures, holdsClassCodes } from "../guesses/codes.ts";
import { timeSteps } from "../guesses/time-steps.ts";
import { predictForSchema, type Experiment, type PredictFor } from "../spec/schema.ts";
import { findStructure, type Structure } from "../structure/find.ts";
import type { Evidence } from "../structure/probe.ts";
import { seriesColumns } from "../structure/series.ts";
import { countIfFew } from "../../table/distinct.ts";
import { amountShapeSchema, holdsCounts } from "../guesses/amounts.ts";
import { asksForAmount } from "../spec/loss.ts";
import { FEW_VALUES } from "./target.ts";

const names = z.array(z.string());

export const choicesSchema = z.object({
  task: z.enum(TASK_NAMES),
  /** After the experiment's own. */
  steps: z.array(z.object({ step: z.literal("derive"), column: z.string(), expression: z.string() })),
  /** Rows of the plan's table that are left out. */
  outliers: z.array(z.int().min(0)),
  predictFor: predictForSchema,
  features: names,
  /** Features of whole numbers that are categories. */
  codes: names,
  /** Columns of free text. */
  text: names.default([]),
  series: names,
  entity: z.string().optional(),
  refit: z.boolean(),
  /** Of a regression. */
  amounts: amountShapeSchema.optional(),
});

export type Choices = z.infer<typeof choicesSchema>;

/** The labelled rows, and what is asked of them. */
export interface Goal {
  table: Table;
  /** The file's columns, before the steps. */
  rawNames: string[];
  targetName: string;
  /** The columns of free text. */
  text: string[];
  experiment: Experiment;
}

/** The columns that owe nothing to the target, have no part of their own in the run, and are not among `text`. */
function openColumns(goal: Goal, text = goal.text): string[] {
  const { table, rawNames, targetName, experiment } = goal;
  const { prepare = [], validation, weightColumn, exposureColumn } = experiment;
  const folds = typeof validation === "object" && "foldColumn" in validation && validation.foldColumn;
  const taken = new Set([
    targetName,
    weightColumn,
    exposureColumn,
    folds,
    ...text,
    ...relativesOf(targetName, prepare, rawNames),
  ]);
  return table.names.filter((name) => !taken.has(name));
}

/** Whether whole numbers that would pass for classes are a count. Two values stay two classes. */
function isCount({ table, targetName, experiment: { metric, balanceClasses } }: Goal): boolean {
  const column = table.column(targetName);
  if (column.type !== "integer" || balanceClasses || (metric && !judgesAmounts(metric))) return false;
  const distinct = countIfFew(column.values) ?? Infinity;
  return distinct > 2 && distinct <= FEW_VALUES && holdsCounts(targetName, column);
}

export function chosenTask(goal: Goal, notices: Notice[]): Task | undefined {
  const { table, targetName, experiment } = goal;
  const { metric, seed = DEFAULT_SEED } = experiment;
  const task = supervisedTask(experiment);
  if (task) return task;
  if (asksForAmount(experiment)) return "regression";
  if (isCount(goal)) {
    notices.push({
      code: "numbers-as-count",
      column: targetName,
      message: `${quote(targetName)} looks like a count, so it is predicted as a number: how many to expect. If its values name kinds, predict them as classes.`,
      remedies: [{ label: "Predict classes", set: { task: "multiclass", metric: null } }],
    });
    return "regression";
  }
  if (judgesAmounts(metric)) return undefined;
  return holdsClassCodes(table, targetName, openColumns(goal), seed) ? "multiclass" : undefined;
}

export function chosenSteps(goal: Goal, notices: Notice[]): Choices["steps"] {
  const { categorical = [], numeric = [], monotone = {}, read } = goal.experiment;
  const settled = [...categorical, ...numeric, ...Object.keys(monotone)];
  const open = openColumns(goal).filter((name) => !settled.includes(name) && read?.types?.[name] !== "text");
  return timeSteps(goal.table, open, notices);
}

function evidenceOf(
  { table, text, experiment }: Goal,
  target: Target,
  rows: Int32Array,
  roles: ColumnRole[],
  signal?: AbortSignal,
): Evidence {
  const features = roles.filter(({ used, kind }) => used && kind !== "text");
  return { table, target, rows, features, text, seed: experiment.seed ?? DEFAULT_SEED, signal };
}

/** A row's copies would make every column look like a leak. */
function firstCopies({ table, experiment }: Goal, rows: Int32Array): Int32Array {
  if (!hasCopies(experiment)) return rows;
  const [{ sourceRows }, seen] = [table, new Set<number>()];
  return rows.filter((row) => !seen.has(sourceRows[row]) && seen.add(sourceRows[row]));
}

export function structureOf(
  goal: Goal,
  target: Target,
  rows: Int32Array,
  signal?: AbortSignal,
): Promise<Structure> {
  const { table, rawNames, targetName, text, experiment } = goal;
  const roles = columnRoles(
    { table, rawNames, text, rows: indices(table.rowCount) },
    targetName,
    experiment,
    [],
  );
  // The copies of a text that a model reads are an entity: it would learn their label by heart.
  const unread = text.filter((name) => !roles.some((role) => role.name === name && role.used));
  const evidence = evidenceOf(goal, target, firstCopies(goal, rows), roles, signal);
  return findStructure(evidence, openColumns(goal, unread));
}

/** What the structure says for or against a column as a feature. */
export function overruling(
  { experiment, text }: Goal,
  { task }: Target,
  { found, times, repeated }: Structure,
  { answer: use, isGiven, isSet }: Use,
): Columns["overrule"] {
  const isAuto = isAutomatic(experiment);
  return (name, objection) => {
    if (text.includes(name) || (objection && objection.code !== "identifier")) return objection;
    if (typeof use === "object" && "new" in use && use.new === name) {
      // Automatic mode gives the known ones offsets. Other models have only the column for those.
      if (isAuto && !isGiven && experiment.formula === undefined) return undefined;
      if (isSet || (isAuto && isGiven)) return { reason: "The model is for new values of it" };
    }
    const isSplitOn = [use, found].some(
      (one) => typeof one === "object" && "later" in one && one.later === name,
    );
    const kind = times.find((time) => time.name === name)?.kind;
    // A counter is worth having only for a trend to follow.
    if ((isSplitOn && TASKS[task].isAmount) || (kind && kind !== "counter")) return undefined;
    return isAuto && repeated.some((column) => column.name === name) ? undefined : objection;
  };
}

/** The series of a split in time, and in automatic mode the whole numbers that are better as categories. */
export async function chosenLevels(
  goal: Goal,
  rows: { target: Target; split: Fold; roles: ColumnRole[]; dependence?: Dependence },
  { repeated }: Structure,
  signal?: AbortSignal,
): Promise<Pick<Choices, "codes" | "series">> {
  const { experiment } = goal;
  const { target, split, roles, dependence } = rows;
  const evidence = evidenceOf(goal, target, split.train, roles, signal);
  const series = dependence && "times" in dependence ? seriesColumns(evidence, repeated, dependence) : [];
  if (!isAutomatic(experiment) || experiment.formula !== undefined) return { codes: [], series };
  const { numeric = [], encoding = {}, monotone } = experiment;
  const numbers = new Set(evidence.features.filter(({ kind }) => kind === "number").map(({ name }) => name));
  for (const name of [...numeric, ...Object.keys({ ...encoding.buckets, ...monotone })]) numbers.delete(name);
  const isOpen = (name: string) => numbers.has(name);
  const named = [...series, ...(dependence && "groups" in dependence ? [dependence.column ?? ""] : [])];
  const tried = repeated.filter(({ name }) => isOpen(name) && !named.includes(name));
  return { codes: [...named.filter(isOpen), ...(await codeFeatures(evidence, tried, dependence))], series };
}

export const codeNotice = (name: string): Notice => ({
  code: "codes-as-levels",
  column: name,
  message: `The numbers of ${quote(name)} are taken as categories, as they name things rather than measure them.`,
  remedies: [{ label: "Take them as amounts", append: { numeric: [name] } }],
});

/** The answers worth offering to "what will you predict for?". */
export function plausibleUses({ found, times, entities }: Structure, use: PredictFor): PredictFor[] {
  const later = times.slice(0, 2).map(({ name }) => ({ later: name }));
  const all: PredictFor[] = [found ?? use, use, ...later, ...entities.map(({ name }) => ({ new: name }))];
  return [...distinctItems(all).filter((one) => one !== "similar"), "similar"];
}
