/** What the model will be used for, and so which rows every split must keep together or in order. */
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/words.ts";
import type { Dependence, Fold, Target } from "../../features/feature.ts";
import { categoriesOf } from "../../features/from-table.ts";
import { timeCuts } from "../../features/splits.ts";
import { lineageOf } from "../../prepare/catalogue.ts";
import type { Table } from "../../table/table.ts";
import { requireColumn } from "./columns.ts";
import type { Experiment, PredictFor } from "../spec/schema.ts";
import { LEAST_GROUPS, loneShare } from "../structure/entities.ts";
import { canFollow, type Found, type Structure } from "../structure/find.ts";
import { valueReader, valuesIn } from "../structure/grouping.ts";
import { timesOf, calendarTimes } from "../structure/time-columns.ts";

/** The question "what will you predict for?". */
export interface Use {
  /** What the run does. */
  answer: PredictFor;
  /** What it would do by itself. */
  found: PredictFor;
  /** The answers worth offering. */
  choices: PredictFor[];
  /** The experiment gives the answer. */
  isSet: boolean;
  /** The test rows are the user's own, so the answer only shapes the folds. */
  isGiven: boolean;
}

export const columnOf = (found: Found) => ("later" in found ? found.later : found.new);

export const isForLater = ({ dependence }: { dependence?: Dependence }) =>
  dependence !== undefined && "times" in dependence;

const resamplingOf = ({ validation }: Experiment) =>
  typeof validation !== "object" || "foldColumn" in validation || "leaveOneOut" in validation
    ? {}
    : validation;

export const hasCopies = ({ prepare = [] }: Experiment) =>
  prepare.some((step) => lineageOf(step).rows === "copied");

/** What the experiment itself says, under either of its spellings. */
export function askedUse(experiment: Experiment): PredictFor | undefined {
  const { groupColumn, timeColumn, repeats = 1 } = resamplingOf(experiment);
  if (timeColumn !== undefined && groupColumn !== undefined)
    throw new InputError("validation: choose a groupColumn or a timeColumn, not both.");
  const inValidation = timeColumn !== undefined ? { later: timeColumn } : groupColumn && { new: groupColumn };
  if (inValidation && experiment.predictFor)
    throw new InputError(
      "predictFor takes the place of validation's groupColumn and timeColumn. Keep one of them.",
    );
  const asked = experiment.predictFor ?? (inValidation || undefined);
  if (repeats > 1 && typeof asked === "object" && "later" in asked) {
    throw new InputError(
      "validation.repeats: time-ordered folds are the same every time, so they cannot be repeated.",
    );
  }
  return asked;
}

/** The key that names the column, for messages. */
export function keyOfUse(experiment: Experiment): string {
  const { groupColumn, timeColumn } = resamplingOf(experiment);
  return timeColumn ? "validation.timeColumn" : groupColumn ? "validation.groupColumn" : "predictFor";
}

export function dependenceFor(table: Table, use: PredictFor, experiment: Experiment): Dependence | undefined {
  if (use === "similar") return hasCopies(experiment) ? { groups: table.sourceRows } : undefined;
  const [key, column] = [keyOfUse(experiment), columnOf(use)];
  requireColumn(table, column, key);
  if ("new" in use) return { column, groups: categoriesOf(table.column(column)).codes };
  if (table.typeOf(column) === "text")
    throw new InputError(`${key}: ${quote(column)} is text; it must hold dates or numbers.`);
  if (key === "predictFor") return calendarTimes(table, column);
  const times = timesOf(table, column);
  if (times.times.includes(-Infinity))
    throw new InputError(
      `${key}: ${quote(column)} has missing cells, and every row needs a time. Drop those rows.`,
    );
  return times;
}

/** Of the held-out rows, the share that are later than nearly all the others, or have a value that those lack. */
export function shareApart(table: Table, use: Found, { train, holdout }: Fold): number {
  const column = columnOf(use);
  if (!table.has(column)) return 0;
  if ("later" in use) {
    const { times } = calendarTimes(table, column);
    const [end] = timeCuts(train, times, [NEARLY_ALL]);
    return holdout.filter((row) => times[row] > end).length / holdout.length;
  }
  const valueOf = valueReader(table.column(column));
  const known = new Set<number>();
  for (const row of train) known.add(valueOf(row));
  // A row with no value is a group by itself.
  known.delete(NaN);
  return holdout.filter((row) => !known.has(valueOf(row))).length / holdout.length;
}

const NEARLY_ALL = 0.9;
const LEAST_KINDS = 3;

/** What test rows that the user gave say about the use: folds should differ from each other as those rows do. */
export function useOfGiven(
  table: Table,
  target: Target,
  split: Fold,
  { found, times, repeated }: Structure,
): PredictFor {
  const later = times.filter(({ name, kind }) => kind !== "counter" || (found && columnOf(found) === name));
  // A few kinds of thing are no entity, unless the test rows are just some more of them.
  const grouped = repeated.filter(({ name, grouping }) => {
    const { length } = grouping.sizes;
    const tested = () =>
      table.has(name) ? new Set(valuesIn(table.column(name), split.holdout)).size : Infinity;
    return (
      loneShare(grouping) < 0.3 && (length >= LEAST_GROUPS || (length >= LEAST_KINDS && tested() <= length))
    );
  });
  const uses = [
    ...(found ? [found] : []),
    ...later.map(({ name }) => ({ later: name })),
    ...grouped.map(({ name }) => ({ new: name })),
  ];
  const training = { table, target, rows: split.train };
  return (
    uses.find((use) => shareApart(table, use, split) >= NEARLY_ALL && canFollow(training, use, repeated)) ??
    "similar"
  );
}
