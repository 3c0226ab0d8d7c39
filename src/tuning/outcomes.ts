import { concatenate, gather } from "../base/arrays.ts";
import type { Dataset, Fold, Target } from "../features/feature.ts";
import type { MetricName } from "../metrics/names.ts";
import { score, type Outcomes } from "../metrics/score.ts";
import { constantPrediction } from "../models/baseline.ts";

export function outcomesOf(
  { task, classes, labels }: Target,
  rows: Int32Array,
  predictions: Float64Array,
): Outcomes {
  return { task, classCount: classes.length, labels: gather(labels, rows), predictions };
}

/**
 * A class that a fold's training rows lack gets a chance of one in all the rows. Left to the learners, it would get
 * whatever tiny number each ends at, and that alone would decide their log losses.
 */
export function withAbsentClasses(
  { task, classes, labels }: Target,
  train: Int32Array,
  predictions: Float64Array,
): Float64Array {
  if (task !== "multiclass") return predictions;
  const absent = new Set(classes.keys());
  for (let place = 0; place < train.length && absent.size > 0; place++) absent.delete(labels[train[place]]);
  if (absent.size === 0) return predictions;
  const chance = 1 / (train.length + classes.length);
  return predictions.map((value, at) =>
    absent.has(at % classes.length) ? chance : value * (1 - absent.size * chance),
  );
}

/** One row has no AUC or R², so such folds are scored once, all together. */
export function isLeaveOneOut(folds: readonly Fold[]): boolean {
  return folds.length > 1 && folds.every(({ holdout }) => holdout.length === 1);
}

export function pooledOutcomes(
  target: Target,
  folds: readonly Fold[],
  byFold: readonly Float64Array[],
): Outcomes {
  return outcomesOf(target, concatenate(folds.map(({ holdout }) => holdout)), concatenate(byFold));
}

/** The holdout, as predicted by the training rows' constant. */
export function baselineOutcomes({ target, weights }: Dataset, { train, holdout }: Fold): Outcomes {
  const trained = { ...target, labels: gather(target.labels, train) };
  const constant = constantPrediction(trained, weights && gather(weights, train));
  const predictions = new Float64Array(holdout.length * constant.length);
  for (let index = 0; index < predictions.length; index++)
    predictions[index] = constant[index % constant.length];
  return outcomesOf(target, holdout, withAbsentClasses(target, train, predictions));
}

export function leaveOneOutBaseline(
  data: Dataset,
  folds: readonly Fold[],
  metric: MetricName,
): number | null {
  const rows = concatenate(folds.map(({ holdout }) => holdout));
  // Leaving a row out lowers its own class's share, which would rank every row exactly wrongly.
  if (metric.startsWith("areaUnder"))
    return score(metric, baselineOutcomes(data, { train: rows, holdout: rows }));
  const byFold = folds.map((fold) => baselineOutcomes(data, fold).predictions);
  return score(metric, pooledOutcomes(data.target, folds, byFold));
}
