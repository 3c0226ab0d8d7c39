import { shuffleInPlace, Stream, streamKey, uniform } from "../../base/random.ts";
import type { Target } from "../../features/feature.ts";

export const warningsKey = (seed: number) => streamKey(seed, Stream.warnings);

/** At most `size` of the rows, one from each equal stretch of them, in random order. */
export function sampleOf(rows: Int32Array, size: number, key: number): Int32Array {
  if (rows.length <= size) return shuffleInPlace(rows.slice(), key);
  const edge = (stretch: number) => Math.floor((stretch * rows.length) / size);
  const drawn = Int32Array.from(
    { length: size },
    (_, at) => rows[edge(at) + Math.floor(uniform(~key, at) * (edge(at + 1) - edge(at)))],
  );
  return shuffleInPlace(drawn, key);
}

/** How many times `size` rows are searched for the rarer classes. */
const SEARCHED = 20;

/** No class takes more than its equal part, so that a rare one is seen. */
export function balancedSample(rows: Int32Array, target: Target, size: number, key: number): Int32Array {
  if (target.task === "regression" || rows.length <= size) return sampleOf(rows, size, key);
  const room = target.classes.map(() => Math.ceil(size / target.classes.length));
  const searched = sampleOf(rows, SEARCHED * size, key);
  return shuffleInPlace(
    searched.filter((row) => room[target.labels[row]]-- > 0),
    key,
  );
}
