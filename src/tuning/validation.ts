import type { Fold, Target } from "../features/feature.ts";
import type { MetricName } from "../metrics/names.ts";
import { meanOfDefined, score } from "../metrics/score.ts";
import { isLeaveOneOut, outcomesOf, pooledOutcomes } from "./outcomes.ts";

/** A fold's score is null where the metric is undefined for its rows; the mean is over the others. */
export interface Validation {
  mean: number | null;
  folds: (number | null)[];
}

export const validationFrom = (folds: Validation["folds"]): Validation => ({
  mean: meanOfDefined(folds),
  folds,
});

/** `byFold` has the predictions of each fold's holdout. Leave-one-out gets one score, of them all. */
export function scoreFolds(
  metric: MetricName,
  target: Target,
  folds: readonly Fold[],
  byFold: readonly Float64Array[],
): Validation {
  const parts = isLeaveOneOut(folds)
    ? [pooledOutcomes(target, folds, byFold)]
    : folds.map(({ holdout }, fold) => outcomesOf(target, holdout, byFold[fold]));
  return validationFrom(parts.map((outcomes) => score(metric, outcomes)));
}
