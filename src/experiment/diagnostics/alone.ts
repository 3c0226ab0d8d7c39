/**
 * How well one column tells the target. The rows are put in the column's order and each is predicted by the row
 * before it, never by itself, as in Chatterjee's ξ (2021). That finds any relation, and needs no bins.
 */
import { gather, indices } from "../../base/arrays.ts";
import { draw } from "../../base/random.ts";
import { countBelow, ranksOf, sortedNumbers } from "../../base/sort.ts";
import { TASKS } from "../../base/task.ts";
import type { Feature, Target } from "../../features/feature.ts";

/** With fewer rows, or fewer changes of class in a random order, chance could put a column in order. */
const LEAST_EVIDENCE = 20;

/** Equal keys stay in their order. */
function orderOf(keys: Float64Array): Int32Array {
  const sorted = sortedNumbers(keys);
  const placed = new Int32Array(keys.length);
  const order = new Int32Array(keys.length);
  for (let at = 0; at < keys.length; at++) {
    const start = countBelow(sorted, keys[at], false);
    order[start + placed[start]++] = at;
  }
  return order;
}

/** Missing is a value of its own. Levels are scrambled, because their codes follow the file's order. */
function keysOf(feature: Feature, rows: Int32Array): Float64Array {
  if (feature.kind === "category")
    return new Float64Array(gather(feature.codes, rows)).map((code) => draw(1, code));
  return gather(feature.values, rows).map((value) => (Number.isNaN(value) ? Infinity : value));
}

/**
 * Gives the share of the target that a column leaves unexplained: 0 for a copy, and about 1 for noise.
 * `rows` are in random order.
 */
export function unexplainedAlone(target: Target, rows: Int32Array): (feature: Feature) => number {
  const isNumber = TASKS[target.task].isAmount;
  const labels = isNumber ? ranksOf(gather(target.labels, rows)) : gather(target.labels, rows);
  const errorIn = (order: Int32Array) => {
    let error = 0;
    for (let at = 1; at < order.length; at++) {
      const step = labels[order[at]] - labels[order[at - 1]];
      error += isNumber ? step * step : Number(step !== 0);
    }
    return error;
  };
  const changes = labels.filter((label, at) => at > 0 && label !== labels[at - 1]).length;
  const least = errorIn(orderOf(labels));
  const byChance = errorIn(indices(rows.length)) - least;
  if (Math.min(changes, byChance) < LEAST_EVIDENCE) return () => 1;
  return (feature) => (errorIn(orderOf(keysOf(feature, rows))) - least) / byChance;
}
