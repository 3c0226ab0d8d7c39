/** The scores of a model that always predicts the training rows' mean, quantile or class shares. */
import { concatenate, gather } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import type { Dataset, Fold } from "../features/feature.ts";
import type { MetricName } from "../metrics/names.ts";
import { score, type Outcomes } from "../metrics/score.ts";
import { constantPrediction } from "../models/baseline.ts";
import { isLeaveOneOut, outcomesOf, withAbsentClasses, targetIn } from "./outcomes.ts";
import { scoreFolds, validationFrom, type Validation } from "./validation.ts";
import { weightedQuantile } from "../base/quantile.ts";
import { perExposure } from "../models/response.ts";

/** The best constant for these rows. With an exposure, it is for one unit of that. */
export function baselineConstant(data: Dataset, rows: Int32Array): number[] {
  const { target, weights } = perExposure(data);
  const [own, ownWeights] = [targetIn(target, rows), weights && gather(weights, rows)];
  const level = target.judging?.quantile;
  return level ? [weightedQuantile(own.labels, ownWeights, level)] : constantPrediction(own, ownWeights);
}

/** The holdout, as predicted by the training rows' constant. */
export function baselineOutcomes(data: Dataset, { train, holdout }: Fold): Outcomes {
  const { target, response } = data;
  const constant = baselineConstant(data, train);
  const predictions = new Float64Array(holdout.length * constant.length);
  for (let index = 0; index < predictions.length; index++)
    predictions[index] =
      constant[index % constant.length] * (response?.exposure?.values[holdout[index]] ?? 1);
  return outcomesOf(target, holdout, withAbsentClasses(target, train, predictions));
}

function leaveOneOutBaseline(data: Dataset, folds: readonly Fold[], metric: MetricName): Validation {
  // Leaving a row out lowers its own class's share, which would rank every row exactly wrongly.
  if (metric.startsWith("areaUnder")) {
    const rows = concatenate(folds.map(({ holdout }) => holdout));
    return validationFrom([score(metric, baselineOutcomes(data, { train: rows, holdout: rows }))]);
  }
  const byFold = folds.map((fold) => baselineOutcomes(data, fold).predictions);
  return scoreFolds(metric, data.target, folds, byFold);
}

export async function validateBaseline(
  data: Dataset,
  folds: readonly Fold[],
  metric: MetricName,
): Promise<Validation> {
  if (isLeaveOneOut(folds)) return leaveOneOutBaseline(data, folds, metric);
  const scores = [];
  for (const fold of folds) {
    scores.push(score(metric, baselineOutcomes(data, fold)));
    await pause();
  }
  return validationFrom(scores);
}
