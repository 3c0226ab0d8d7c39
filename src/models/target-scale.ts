/** Brings an amount near 1, so that linear models and networks fit it alike in any units. */
import { gather, indices, thinned } from "../base/arrays.ts";
import { extent } from "../base/extent.ts";
import { usualDistance, weightedQuantile } from "../base/quantile.ts";
import { lossNamed, type JobLoss } from "../losses/catalogue.ts";
import { mean } from "../metrics/regression.ts";

/** A prediction is `centre` + `spread` × the link of its score, so a score of 0 is the best constant. */
export interface TargetScale {
  centre: number;
  spread: number;
  /** Of the labels. */
  least: number;
  most: number;
}

/** A quantile is only where a fit starts, so these many rows tell it well enough. */
const MOST_SORTED = 100_000;

export function targetScale(
  { loss, lossParameter }: JobLoss,
  labels: Float64Array,
  weights: Float64Array | null,
): TargetScale {
  const [least, most] = extent(labels);
  const { quantileLevel, variancePower } = lossNamed(loss);
  // In units of the largest, so that no square overflows.
  const unit = Math.max(-least, most) || 1;
  if (quantileLevel) {
    const rows = thinned(indices(labels.length), MOST_SORTED);
    const some = gather(labels, rows);
    const centre = weightedQuantile(some, weights && gather(weights, rows), quantileLevel(lossParameter));
    return { centre, spread: usualDistance(some, centre) ?? unit, least, most };
  }
  const usualWeight = weights ? mean(weights) : 1;
  const meanOf = (valueOf: (label: number) => number) =>
    mean(labels.map((label, row) => (weights ? weights[row] : 1) * valueOf(label / unit))) / usualWeight;
  const centre = meanOf((label) => label);
  if (variancePower) return { centre: 0, spread: unit * centre || 1, least, most };
  const variance = meanOf((label) => (label - centre) ** 2);
  return { centre: unit * centre, spread: unit * Math.sqrt(variance) || 1, least, most };
}

/** What the loss is multiplied by when labels and predictions are by `spread`. */
export function lossUnit({ loss, lossParameter }: JobLoss, spread: number): number {
  const { variancePower, residualPower = 0 } = lossNamed(loss);
  return spread ** (variancePower ? 2 - variancePower(lossParameter) : residualPower);
}
