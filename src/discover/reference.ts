/** Rows like the real ones but with no groups, to show what silhouette k-means reaches by chance. */
import { gather, indices, total } from "../base/arrays.ts";
import { draw, shuffleInPlace, uniform } from "../base/random.ts";
import type { Points } from "../compute/clusters/jobs.ts";
import { addScaled, dot, scaled } from "../compute/linear/vectors.ts";
import { widthOf, type Space } from "../features/space.ts";
import { columnsOf, fromColumns } from "./dimensions.ts";

const MOST_FACTORS = 30;
/** A value that so many rows share makes a lump, though no group. */
const LUMP = 0.1;

const shuffled = (values: Float64Array, key: number) =>
  gather(values, shuffleInPlace(indices(values.length), key));

/** An evenly filled box with the same covariances: of all single blobs, the one that looks most like groups. */
function box(columns: readonly Float64Array[], key: number): Float64Array[] {
  const rest = columns.map((values) => {
    const mean = total(values) / values.length;
    return values.map((value) => value - mean);
  });
  const made = rest.map(({ length }) => new Float64Array(length));
  for (let step = 0; step < Math.min(MOST_FACTORS, columns.length); step++) {
    // Gram–Schmidt, the longest dimension first.
    const lengths = rest.map((values) => Math.sqrt(dot(values, values)));
    const longest = Math.max(...lengths);
    if (longest < 1e-6) break;
    const factor = scaled(rest[lengths.indexOf(longest)].slice(), 1 / longest);
    const even = factor.map(
      (_, row) => (uniform(draw(key, step), row) - 0.5) * Math.sqrt(12 / factor.length),
    );
    for (const [at, values] of rest.entries()) {
      const loading = dot(values, factor);
      addScaled(values, -loading, factor);
      addScaled(made[at], loading, even);
    }
  }
  return made.map((values, at) => addScaled(values, 1, shuffled(rest[at], draw(key, MOST_FACTORS + at))));
}

export function isLumpy(values: Float64Array): boolean {
  const run = Math.ceil(LUMP * values.length);
  return values.toSorted().some((value, at, sorted) => value === sorted[at + run]);
}

/** One box; and, where there are categories, flags or other lumpy columns, a box beside those, each in an order of its own. */
export function referencesFor(points: Points, { placings }: Space, key: number): Points[] {
  const columns = columnsOf(points);
  const owners = placings.flatMap((placing, at) => Array<number>(widthOf(placing)).fill(at));
  const lumpy = columns.map(isLumpy);
  const whole = fromColumns(box(columns, key));
  if (!lumpy.includes(true)) return [whole];
  const smooth = columns.filter((_, at) => !lumpy[at]);
  const apart = columns.flatMap((values, at) =>
    lumpy[at] ? [shuffled(values, draw(~key, owners[at]))] : [],
  );
  return [whole, fromColumns([...box(smooth, key), ...apart])];
}
