import { compareCodePoints } from "../base/sort.ts";
import type { CategoryFeature } from "./feature.ts";

export function countLevels({ codes, levels }: CategoryFeature, rows: Int32Array): Int32Array {
  const counts = new Int32Array(levels.length);
  for (let index = 0; index < rows.length; index++) {
    const code = codes[rows[index]];
    if (code >= 0) counts[code]++;
  }
  return counts;
}

/** The levels that occur in `rows`, by falling frequency and then by code point, as Spark's StringIndexer. */
export function fitLevels(feature: CategoryFeature, rows: Int32Array): string[] {
  const counts = countLevels(feature, rows);
  const { levels } = feature;
  return [...levels.keys()]
    .filter((code) => counts[code] > 0)
    .sort((a, b) => counts[b] - counts[a] || compareCodePoints(levels[a], levels[b]))
    .map((code) => levels[code]);
}

/** For each of the feature's codes, its index among the fitted levels, or −1 when it was never seen. */
export function levelLookup(feature: CategoryFeature, fitted: readonly string[]): Int32Array {
  const indexOf = new Map(fitted.map((level, index) => [level, index]));
  return Int32Array.from(feature.levels, (level) => indexOf.get(level) ?? -1);
}
