/** Principal component analysis of encoded rows. */
import { groupBy, total } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import { uniform } from "../base/random.ts";
import type { Points } from "../compute/clusters/jobs.ts";
import type { Dimension } from "../features/space.ts";

export interface Component {
  /** Of each point. */
  scores: Float64Array;
  /** Of the points' variance. */
  share: number;
  /** Of each dimension; the largest is positive. */
  loadings: Float64Array;
}

const MOST_ITERATIONS = 200;
const TOLERANCE = 1e-7;

/** By power iteration, as only two are wanted. Each is taken out of the points before the next. */
export async function principalComponents(
  { rowCount, width, values }: Points,
  count: number,
  signal?: AbortSignal,
) {
  const centre = new Float64Array(width);
  values.forEach((value, at) => (centre[at % width] += value / rowCount));
  const rest = Float64Array.from(values, (value, at) => value - centre[at % width]);
  const variance = total(rest.map((value) => value ** 2));
  const along = (direction: Float64Array) =>
    new Float64Array(rowCount).map((_, row) => {
      let sum = 0;
      for (let at = 0; at < width; at++) sum += rest[row * width + at] * direction[at];
      return sum;
    });
  const components: Component[] = [];
  while (components.length < count) {
    let loadings = centre.map((_, at) => uniform(components.length, at) - 0.5);
    for (let iteration = 0, moved = 1; iteration < MOST_ITERATIONS && moved > TOLERANCE; iteration++) {
      await pause(signal);
      const [scores, next] = [along(loadings), new Float64Array(width)];
      for (let row = 0; row < rowCount; row++)
        for (let at = 0; at < width; at++) next[at] += scores[row] * rest[row * width + at];
      const length = Math.hypot(...next);
      // What is left of points on a line is rounding.
      const unit = next.map((value) => (length > 1e-12 * variance ? value / length : 0));
      moved = total(unit.map((value, at) => (value - loadings[at]) ** 2));
      loadings = unit;
    }
    const sign = Math.sign(
      loadings.reduce((largest, value) => (Math.abs(value) > Math.abs(largest) ? value : largest), 0),
    );
    loadings = loadings.map((value) => sign * value);
    const scores = along(loadings);
    for (let at = 0; at < rest.length; at++)
      rest[at] -= scores[Math.floor(at / width)] * loadings[at % width];
    components.push({ scores, loadings, share: total(scores.map((score) => score ** 2)) / variance || 0 });
  }
  return components;
}

const MOST_NAMED = 3;

/** The dimensions that an axis mostly is, one for each column, the heaviest first. */
export function meaningOf({ loadings }: Component, dimensions: readonly Dimension[]) {
  const heaviest = dimensions
    .map((dimension, at) => ({ ...dimension, loading: loadings[at] }))
    .sort((a, b) => Math.abs(b.loading) - Math.abs(a.loading));
  return groupBy(heaviest, ({ column }) => column)
    .map(([{ column, level, loading }]) => ({ column, level, loading }))
    .filter(({ loading }) => Math.abs(loading) > 0.5 * Math.abs(heaviest[0].loading))
    .slice(0, MOST_NAMED);
}
