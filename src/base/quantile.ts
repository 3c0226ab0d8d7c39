import { indices, total } from "./arrays.ts";
import { draw } from "./random.ts";
import { sortedNumbers } from "./sort.ts";

/** The least value with this share of the weight at or below it, where the pinball loss is least. By quickselect. */
export function weightedQuantile(values: Float64Array, weights: Float64Array | null, level: number): number {
  const rows = indices(values.length);
  let wanted = level * (weights ? total(weights.subarray(0, values.length)) : values.length);
  for (let count = rows.length; ;) {
    const pivot = values[rows[draw(0, count) % count]];
    let [below, equal] = [0, 0];
    for (let at = 0; at < count; at++) {
      const weight = weights ? weights[rows[at]] : 1;
      if (values[rows[at]] < pivot) below += weight;
      else if (values[rows[at]] === pivot) equal += weight;
    }
    const isLower = below >= wanted;
    if (!isLower) wanted -= below + equal;
    if (!isLower && wanted <= 0) return pivot;
    let kept = 0;
    for (let at = 0; at < count; at++)
      if (isLower ? values[rows[at]] < pivot : values[rows[at]] > pivot) rows[kept++] = rows[at];
    if (kept === 0) return pivot;
    count = kept;
  }
}

/** The median distance from `centre` of the values that differ from it, so that values that are mostly zeros have one too. */
export function usualDistance(values: Float64Array, centre: number): number | undefined {
  const distances = sortedNumbers(values.map((value) => Math.abs(value - centre)).filter((gap) => gap > 0));
  return distances.at(distances.length >> 1);
}
