/** Histograms sum integers, so their totals do not depend on the order of the rows. */
import type { ForestJob } from "./jobs.ts";

/** Enough that one value a million times the others leaves them three digits. */
export const VALUE_LIMIT = 2 ** 30;
export const WEIGHT_LIMIT = 2 ** 16;

/** A quantile's level is a fraction with this many bits, so that both back ends pick the same row. */
export const LEVEL_BITS = 20;
export const wholeLevel = (level: number) => Math.round(level * 2 ** LEVEL_BITS);

/** The CPU sums weights and counts in 63 bits together, so from millions of rows on, weights get fewer. */
export const weightLimit = (rows: number) => Math.min(WEIGHT_LIMIT, 2 ** (2 * Math.clz32(rows) - 1));

/** The largest power of two that keeps `largest × scale` below `limit`. */
export function scaleFor(largest: number, limit: number): number {
  if (!(largest > 0)) return 1;
  let scale = 2 ** Math.min(1000, Math.ceil(Math.log2(limit) - Math.log2(largest)));
  while (largest * scale >= limit) scale /= 2;
  return scale;
}

export interface QuantisedLabels {
  /** The class, or (label − centre) × weight × valueScale. */
  values: Int32Array;
  /** weight × weightScale, at least 1. All 1 when the job has no weights. */
  weights: Int32Array;
  centre: number;
  valueScale: number;
  weightScale: number;
}

/** A label from the middle of the data: taking it away keeps the digits in which labels such as times differ. */
export function centreOf(labels: Float64Array, rowCount: number): number {
  const size = Math.min(rowCount, 1001);
  const sample = Float64Array.from(
    { length: size },
    (_, index) => labels[Math.floor((index * rowCount) / size)],
  );
  return sample.sort()[size >> 1];
}

/** A node's mean is centre + (Σ values / valueScale) / (Σ weights / weightScale). */
export function quantiseLabels({ labels, weights, fitCount, classCount }: ForestJob): QuantisedLabels {
  const whole = new Int32Array(fitCount).fill(1);
  let weightScale = 1;
  if (weights) {
    weightScale = scaleFor(
      weights.subarray(0, fitCount).reduce((a, b) => Math.max(a, b)),
      // Drawing with replacement can take more rows than there are.
      weightLimit(2 * fitCount),
    );
    for (let row = 0; row < fitCount; row++) whole[row] = Math.max(1, Math.round(weights[row] * weightScale));
  }
  const values = new Int32Array(fitCount);
  if (classCount > 0) {
    values.set(labels.subarray(0, fitCount));
    return { values, weights: whole, centre: 0, valueScale: 1, weightScale };
  }
  const centre = centreOf(labels, fitCount);
  const weighted = (row: number) => ((labels[row] - centre) * whole[row]) / weightScale;
  let largest = 0;
  for (let row = 0; row < fitCount; row++) largest = Math.max(largest, Math.abs(weighted(row)));
  const valueScale = scaleFor(largest, VALUE_LIMIT);
  for (let row = 0; row < fitCount; row++) values[row] = Math.round(weighted(row) * valueScale);
  return { values, weights: whole, centre, valueScale, weightScale };
}
