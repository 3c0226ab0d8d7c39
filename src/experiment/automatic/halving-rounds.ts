/** How many of a recipe's candidates are tried, and on which rows. */
import { thinned } from "../../base/arrays.ts";
import type { Fold } from "../../features/feature.ts";
import type { Params } from "../../models/parameters.ts";
import { fitsIn } from "../../tuning/halving.ts";
import { isLeaveOneOut } from "../../tuning/outcomes.ts";

/** More rows than this hardly change which candidate is best. */
const MOST_HALVING_ROWS = 40_000;
const MOST_JUDGED_ROWS = 20_000;

/** With fewer than this, the first rung takes further folds. A row counts for the bits that its class holds. */
const LEAST_JUDGED_ROWS = 2000;
const MOST_HALVING_FOLDS = 5;

export const halvingRows = (folds: Fold[]) => Math.min(MOST_HALVING_ROWS, folds.at(-1)!.train.length);

export function halvingFor(candidates: Params[], fits: number, folds: Fold[], outputs: number) {
  if (isLeaveOneOut(folds)) return undefined;
  // The last folds in time have the most rows.
  const usable = folds
    .toReversed()
    .slice(0, MOST_HALVING_FOLDS)
    .map(({ train, holdout }) => ({
      train: thinned(train, MOST_HALVING_ROWS),
      holdout: thinned(holdout, MOST_JUDGED_ROWS),
    }));
  const first = Math.min(
    3,
    Math.ceil(LEAST_JUDGED_ROWS / usable[0].holdout.length / Math.max(1, Math.log2(outputs))),
  );
  const ladder = [usable.slice(0, first), usable.slice(first, 2 * first), usable.slice(2 * first, 4 * first)];
  for (let count = candidates.length; count > 0; count--) {
    const rungs = ladder.slice(0, count > 8 ? 3 : count > 2 ? 2 : 1).filter(({ length }) => length > 0);
    const halving = { candidates: candidates.slice(0, count), rungs };
    if (fitsIn(halving) <= fits) return { ...halving, fitCount: fitsIn(halving) };
  }
  return undefined;
}
