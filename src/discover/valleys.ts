/** Thinly filled stretches between crowds of rows, which a mean silhouette overlooks when other groups lie much further off. */
import { indicesWhere } from "../base/arrays.ts";
import { draw, uniform } from "../base/random.ts";
import type { Points } from "../compute/clusters/jobs.ts";
import { nearestCentres, type Centres } from "../pipeline/finder.ts";
import { histogram } from "../table/histogram.ts";
import { columnsOf } from "./dimensions.ts";
import { isLumpy } from "./reference.ts";
import { valueAt } from "./space.ts";

/** With fewer, k-means finds a direction with a valley in any rows. */
const LEAST_ROWS_A_DIMENSION = 10;
const BARS = 20;
/** In standard errors. */
const DEEP = 3.5;

/** Whether its histogram dips between two peaks. */
export function hasValley(values: Float64Array): boolean {
  const { counts } = histogram(values, BARS);
  return counts.some((rows, at) => {
    const rim = Math.min(Math.max(...counts.slice(0, at + 1)), Math.max(...counts.slice(at)));
    return rim - rows > DEEP * Math.sqrt(rim + rows);
  });
}

/** Spreads each value over the column's usual step, as the gaps that rounding leaves are no valleys. */
function unrounded(values: Float64Array, key: number): Float64Array {
  const distinct = Float64Array.from(new Set(values)).sort();
  const steps = distinct.subarray(1).map((value, at) => value - distinct[at]);
  const step = valueAt(steps.sort(), 0.5);
  return values.map((value, row) => value + step * (uniform(key, row) - 0.5));
}

/** Whether a valley lies between every two groups. Lumpy columns have valleys everywhere, and are passed over. */
export function areApart(centres: Centres, points: Points): boolean {
  const columns = columnsOf(points);
  const smooth = [...columns.keys()].filter((at) => !isLumpy(columns[at]));
  const spread = smooth.map((at) => unrounded(columns[at], draw(0, at)));
  // Blanks, which lie at exactly 0, would make crowds of their own.
  const groups = nearestCentres(centres, points).map((group, row) =>
    smooth.some((at) => columns[at][row] === 0) ? -1 : group,
  );
  const isParted = (a: number, b: number) => {
    const rows = indicesWhere(points.rowCount, (row) => groups[row] === a || groups[row] === b);
    const along = (row: number) =>
      smooth.reduce((sum, at, place) => sum + spread[place][row] * (centres[a][at] - centres[b][at]), 0);
    return rows.length > LEAST_ROWS_A_DIMENSION * smooth.length && hasValley(Float64Array.from(rows, along));
  };
  return centres.every((_, a) => centres.slice(0, a).every((_, b) => isParted(a, b)));
}
