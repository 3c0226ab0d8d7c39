import { indices } from "./arrays.ts";
import { sortedNumbers } from "./sort.ts";

/** The least value with this share of the weight at or below it, where the pinball loss is least. */
export function weightedQuantile(values: Float64Array, weights: Float64Array | null, level: number): number {
  if (!weights) return values.toSorted()[Math.max(0, Math.ceil(level * values.length) - 1)];
  const order = indices(values.length).toSorted((a, b) => values[a] - values[b]);
  let left = level * order.reduce((sum, row) => sum + weights[row], 0);
  return values[order.find((row) => (left -= weights[row]) <= 0) ?? order[order.length - 1]];
}

/** The median distance from `centre` of the values that differ from it, so that values that are mostly zeros have one too. */
export function usualDistance(values: Float64Array, centre: number): number | undefined {
  const distances = sortedNumbers(values.map((value) => Math.abs(value - centre)).filter((gap) => gap > 0));
  return distances.at(distances.length >> 1);
}
