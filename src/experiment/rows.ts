/** Decides which rows take part in a run, and which of them are the test rows. */
import { indices, indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { Stream, streamKey } from "../base/random.ts";
import { count, quote } from "../base/words.ts";
import { stoppableRowsWhere, type Stoppable } from "../expression/stoppable.ts";
import type { Fold, Target } from "../features/feature.ts";
import { numbersOf } from "../features/from-table.ts";
import { partition } from "../features/partition.ts";
import { isMissing } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { holdOut, holdOutGroups, holdOutLatest } from "../tuning/splits.ts";
import { requireColumn } from "./columns.ts";
import { DEFAULT_SEED, DEFAULT_TEST_FRACTION } from "./defaults.ts";
import { dependenceOf, type Dependence } from "./dependence.ts";
import type { Experiment } from "./schema.ts";

export function weightsOf(table: Table, name: string): Float64Array {
  requireColumn(table, name, "weightColumn");
  const column = table.column(name);
  if (column.type === "text" || column.type === "datetime") {
    throw new InputError(`weightColumn: ${quote(name)} must hold numbers, but it is ${column.type}.`);
  }
  const weights = numbersOf(column);
  const negative = weights.findIndex((weight) => weight < 0);
  if (negative >= 0) {
    const row = table.sourceRows[negative] + 1;
    throw new InputError(
      `weightColumn: ${quote(name)} is ${weights[negative]} in row ${row}; a weight cannot be negative.`,
    );
  }
  return weights;
}

function without(table: Table, isLeftOut: (row: number) => boolean, tell: (rows: string) => void): Table {
  const kept = indicesWhere(table.rowCount, (row) => !isLeftOut(row));
  if (kept.length === table.rowCount) return table;
  tell(count(table.rowCount - kept.length, "row"));
  return table.take(kept);
}

/** The rows that have a target, and a weight where there is a weight column. */
export function labelledRows(
  prepared: Table,
  target: string,
  { weightColumn }: Experiment,
  notices: Notice[],
): Table {
  requireColumn(prepared, target, "target");
  if (prepared.rowCount === 0)
    throw new InputError("There are no rows to learn from: the file or its steps leave none.");
  const column = prepared.column(target);
  let table = without(
    prepared,
    (row) => isMissing(column, row),
    (rows) => {
      const message = `${quote(target)} is blank in ${rows}, left out of training and testing. Score the file to predict them.`;
      notices.push({ code: "blank-target", column: target, message });
    },
  );
  if (table.rowCount === 0) throw new InputError(`The target ${quote(target)} is blank in every row.`);
  if (weightColumn === undefined) return table;
  const weights = weightsOf(table, weightColumn);
  table = without(
    table,
    (row) => !(weights[row] > 0),
    (rows) => {
      const message = `${quote(weightColumn)} is 0 or missing in ${rows}, left out of training and testing.`;
      notices.push({ code: "zero-weight", column: weightColumn, message });
    },
  );
  if (table.rowCount === 0)
    throw new InputError(`weightColumn: ${quote(weightColumn)} is 0 or missing in every row.`);
  return table;
}

/** About `share` of the rows: whole groups, the latest rows, or else a stratified sample. */
export function holdOutShare(
  rows: Int32Array,
  target: Target,
  dependence: Dependence | undefined,
  share: number,
  key: number,
): Fold {
  if (!dependence) return holdOut(rows, target, share, key);
  return "groups" in dependence
    ? holdOutGroups(rows, dependence.groups, share, key)
    : holdOutLatest(rows, dependence.times, share);
}

/** Each class gets the same total weight in the training rows, and the total stays as it was. */
export function balancedWeights(
  { task, classes, labels }: Target,
  train: Int32Array,
  weights: Float64Array | null,
): Float64Array {
  if (task === "regression") throw new InputError("balanceClasses: a regression has no classes to balance.");
  const totals = classes.map(() => 0);
  for (const row of train) totals[labels[row]] += weights?.[row] ?? 1;
  const share = totals.reduce((sum, total) => sum + total) / totals.filter((total) => total > 0).length;
  return labels.map((label, row) => (weights?.[row] ?? 1) * (totals[label] > 0 ? share / totals[label] : 1));
}

/** The training rows, with the test rows as their holdout. */
export async function testSplit(
  table: Table,
  target: Target,
  experiment: Experiment,
  notices: Notice[],
  stoppable: Stoppable,
): Promise<Fold> {
  const { split = {}, seed = DEFAULT_SEED } = experiment;
  const all = indices(table.rowCount);
  if (!("testWhere" in split)) {
    const key = streamKey(split.seed ?? seed, Stream.testSplit);
    const dependence = dependenceOf(table, experiment);
    const fold = holdOutShare(all, target, dependence, split.testFraction ?? DEFAULT_TEST_FRACTION, key);
    if (!dependence || fold.holdout.length === 0) return fold;
    const { column } = dependence;
    const name = quote(column ?? "");
    if (fold.train.length === 0)
      throw new InputError(`validation.timeColumn: ${name} has too few different times to split on.`);
    const rule =
      "times" in dependence
        ? `the latest by ${name}`
        : column
          ? `whole groups of ${name}`
          : "taken with all their sampled copies";
    notices.push({ code: "dependent-split", column, message: `The test rows are ${rule}, as in the folds.` });
    return fold;
  }
  const isTest = new Uint8Array(table.rowCount);
  try {
    for (const row of await stoppableRowsWhere(split.testWhere, table, { seed, ...stoppable }))
      isTest[row] = 1;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`split.testWhere: ${error.message}`) : error;
  }
  const fold = partition(all, (row) => isTest[row] === 1);
  if (fold.train.length === 0)
    throw new InputError("split.testWhere is true in every row, which leaves none to train on.");
  if (fold.holdout.length === 0) {
    notices.push({
      code: "no-test-rows",
      message: "split.testWhere is true in no row, so there is no test set.",
    });
  }
  return fold;
}
