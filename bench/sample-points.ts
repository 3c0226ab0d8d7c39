/** Generated rows for k-means and the isolation forest. */
import { draw, uniform } from "../src/base/random.ts";
import { shareableBuffer } from "../src/platform/memory.ts";

export interface PointsRecipe {
  rowCount: number;
  width: number;
  groups: number;
  /** Of the groups' centres, where a group's own deviation is about 1. */
  spread: number;
  /** The share of rows that are scattered further than their group's others. */
  oddShare?: number;
}

function normal(key: number, counter: number): number {
  return (
    Math.sqrt(-2 * Math.log(1 - uniform(key, 2 * counter))) *
    Math.cos(2 * Math.PI * uniform(key, 2 * counter + 1))
  );
}

/** Normal groups of unequal sizes and deviations. `isOdd` has 1 for each scattered row. */
export function samplePoints({ rowCount, width, groups, spread, oddShare = 0 }: PointsRecipe) {
  const [centreKey, groupKey, oddKey, noiseKey] = [0, 1, 2, 3].map((part) => draw(1, part));
  const centres = new Float64Array(groups * width).map((_, at) => spread * normal(centreKey, at));
  const isOdd = new Float64Array(rowCount).map((_, row) => Number(uniform(oddKey, row) < oddShare));
  const values = new Float32Array(shareableBuffer(4 * rowCount * width));
  for (let row = 0; row < rowCount; row++) {
    const group = Math.floor(groups * uniform(groupKey, row) ** 1.5);
    const deviation = (0.75 + group / groups / 2) * (1 + isOdd[row]);
    for (let column = 0; column < width; column++)
      values[row * width + column] =
        centres[group * width + column] + deviation * normal(noiseKey, row * width + column);
  }
  return { points: { rowCount, width, values }, isOdd };
}
