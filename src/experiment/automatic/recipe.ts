import { thinned } from "../../base/arrays.ts";
import type { Encoding } from "../../features/encoding.ts";
import type { Fold, Target } from "../../features/feature.ts";
import type { ModelKind, Params } from "../../models/parameters.ts";
import { fitsIn, type Candidate, type Heats } from "../../tuning/halving.ts";
import { isLeaveOneOut } from "../../tuning/outcomes.ts";
import type { Ambition, Shape } from "./budget.ts";

/** What a recipe is cut to. */
export interface Situation extends Ambition {
  shape: Shape;
  target: Target;
  split: Fold;
  folds: Fold[];
  seed: number;
  /** Of a number at later dates, with under two years to learn from: months could stand in for its growth. */
  lacksSeasons: boolean;
  /** The experiment's own settings, which a recipe leaves alone. */
  encoding: Partial<Encoding>;
}

/** How one of automatic mode's models is tuned: heats among candidates, then a final on every fold. */
export interface Recipe {
  name: string;
  kind: ModelKind;
  heats?: Heats;
  /** Without a winner, the cells for a sound default. */
  final(winner?: Candidate): Params[];
}

/** Rows that a final reads, in all its folds and its refit, as a multiple of the training rows. */
export const finalFits = ({ folds, split }: Situation) =>
  1 + folds.reduce((sum, { train }) => sum + train.length, 0) / split.train.length;

/** More rows than this hardly change which candidate is best. */
const MOST_HEAT_ROWS = 40_000;
const MOST_JUDGED_ROWS = 20_000;

/** With fewer than this, the first rung takes further folds. */
const LEAST_JUDGED_ROWS = 2000;
const MOST_HEAT_FOLDS = 5;

export const heatRows = ({ folds }: Situation) => Math.min(MOST_HEAT_ROWS, folds.at(-1)!.train.length);

/** As many of the candidates as `fits` pays for; none when it pays for not even one. */
export function heatsFor(candidates: Params[], fits: number, { folds }: Situation): Heats | undefined {
  if (isLeaveOneOut(folds)) return undefined;
  // The last folds in time have the most rows.
  const usable = folds
    .toReversed()
    .slice(0, MOST_HEAT_FOLDS)
    .map(({ train, holdout }) => ({
      train: thinned(train, MOST_HEAT_ROWS),
      holdout: thinned(holdout, MOST_JUDGED_ROWS),
    }));
  const first = Math.min(3, Math.ceil(LEAST_JUDGED_ROWS / usable[0].holdout.length));
  const ladder = [usable.slice(0, first), usable.slice(first, 2 * first), usable.slice(2 * first, 4 * first)];
  for (let count = candidates.length; count > 0; count--) {
    const rungs = ladder.slice(0, count > 8 ? 3 : count > 2 ? 2 : 1).filter(({ length }) => length > 0);
    const heats = { candidates: candidates.slice(0, count), rungs };
    if (fitsIn(heats) <= fits) return heats;
  }
  return undefined;
}

/** Settings are shown to people. */
export const rounded = (value: number, digits = 2) => Number(value.toPrecision(digits));

/** Trees can split on the levels of a small category directly, but would fit the noise of a large one. */
export function meansAbove({ shape, encoding }: Situation, levels: number): Params {
  const isNeeded = encoding.meanAbove === undefined && shape.levelCounts.some((count) => count > levels);
  return isNeeded ? { "encoding.meanAbove": levels } : {};
}
