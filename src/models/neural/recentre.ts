/**
 * Dropout and early stopping leave a network's level off: a total by tens of percent, or a quantile by several points.
 * So it is moved by the constant that puts these right on the training rows.
 */
import { concatenate, gather, thinned, total } from "../../base/arrays.ts";
import { weightedQuantile } from "../../base/quantile.ts";
import type { Dataset } from "../../features/feature.ts";
import { lossNamed, type JobLoss } from "../../losses/catalogue.ts";
import type { TargetScale } from "../target-scale.ts";

/** Of the rows whose label is 0, and of the others, which may be rare. */
const MOST_ROWS = 20_000;

function weighedSample({ target, weights }: Dataset, train: Int32Array) {
  const parts = [true, false].map((isZero) => {
    const all = train.filter((row) => (target.labels[row] === 0) === isZero);
    const rows = thinned(all, MOST_ROWS);
    return {
      rows,
      weights: Float64Array.from(rows, (row) => ((weights?.[row] ?? 1) * all.length) / rows.length),
    };
  });
  return {
    rows: concatenate(parts.map((part) => part.rows)),
    weights: concatenate(parts.map((part) => part.weights)),
  };
}

/** Squared error needs nothing: noise in training does not bias a mean. */
export async function recentred(
  amount: TargetScale,
  { loss, lossParameter }: JobLoss,
  { data, train }: { data: Dataset; train: Int32Array },
  predict: (rows: Int32Array, amount: TargetScale) => Promise<Float64Array>,
): Promise<TargetScale> {
  const { quantileLevel, variancePower } = lossNamed(loss);
  if (!quantileLevel && !variancePower) return amount;
  const { rows, weights } = weighedSample(data, train);
  const labels = gather(data.target.labels, rows);
  const predictions = await predict(rows, { ...amount, least: -Infinity, most: Infinity });
  if (quantileLevel) {
    const residuals = labels.map((label, at) => label - predictions[at]);
    return {
      ...amount,
      centre: amount.centre + weightedQuantile(residuals, weights, quantileLevel(lossParameter)),
    };
  }
  // A few rows make most of a gamma target's total, so there the ratios are put right.
  const isRelative = variancePower?.(lossParameter) === 2;
  const sumOf = (values: Float64Array) =>
    total(values.map((value, at) => (weights[at] * value) / (isRelative ? predictions[at] : 1)));
  const ratio = sumOf(labels) / sumOf(predictions);
  return ratio > 0 && ratio < Infinity ? { ...amount, spread: amount.spread * ratio } : amount;
}
