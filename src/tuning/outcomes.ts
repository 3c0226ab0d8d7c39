import { gather } from "../base/arrays.ts";
import type { Dataset, Fold, Target } from "../features/feature.ts";
import type { Outcomes } from "../metrics/score.ts";
import { constantPrediction } from "../models/baseline.ts";

export function outcomesOf(
  { task, classes, labels }: Target,
  rows: Int32Array,
  predictions: Float64Array,
): Outcomes {
  return { task, classCount: classes.length, labels: gather(labels, rows), predictions };
}

/** The holdout, as predicted by the training rows' constant. */
export function baselineOutcomes({ target, weights }: Dataset, { train, holdout }: Fold): Outcomes {
  const trained = { ...target, labels: gather(target.labels, train) };
  const constant = constantPrediction(trained, weights && gather(weights, train));
  const predictions = new Float64Array(holdout.length * constant.length);
  for (let index = 0; index < predictions.length; index++)
    predictions[index] = constant[index % constant.length];
  return outcomesOf(target, holdout, predictions);
}
