/** Decides which rows are the test rows. */
import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { Stream, streamKey } from "../base/random.ts";
import { quote } from "../base/words.ts";
import { stoppableRowsWhere, type Stoppable } from "../expression/stoppable.ts";
import type { Fold, Target } from "../features/feature.ts";
import { partition } from "../features/partition.ts";
import type { Table } from "../table/table.ts";
import { holdOut, holdOutGroups, holdOutLatest } from "../tuning/splits.ts";
import { DEFAULT_SEED, DEFAULT_TEST_FRACTION } from "./defaults.ts";
import { rowDependenceOf, type RowDependence } from "./dependence.ts";
import type { Experiment } from "./schema.ts";

/** About `share` of the rows: whole groups, the latest rows, or else a stratified sample. */
export function holdOutShare(
  rows: Int32Array,
  target: Target,
  dependence: RowDependence | undefined,
  share: number,
  key: number,
): Fold {
  if (!dependence) return holdOut(rows, target, share, key);
  return "groups" in dependence
    ? holdOutGroups(rows, dependence.groups, share, key)
    : holdOutLatest(rows, dependence.times, share);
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
    const dependence = rowDependenceOf(table, experiment);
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
