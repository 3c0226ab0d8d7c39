import { indices } from "./arrays.ts";

/** The least value with this share of the weight at or below it, where the pinball loss is least. */
export function weightedQuantile(values: Float64Array, weights: Float64Array | null, level: number): number {
  if (!weights) return values.toSorted()[Math.max(0, Math.ceil(level * values.length) - 1)];
  const order = indices(values.length).toSorted((a, b) => values[a] - values[b]);
  let left = level * order.reduce((sum, row) => sum + weights[row], 0);
  return values[order.find((row) => (left -= weights[row]) <= 0) ?? order[order.length - 1]];
}
