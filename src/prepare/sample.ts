import { indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { Stream, streamKey, uniform } from "../base/random.ts";

/** The Poisson quantile, by summing its terms. */
function poisson(mean: number, quantile: number): number {
  let times = 0;
  for (let term = Math.exp(-mean), total = term; total <= quantile && term > 0; total += term) {
    term *= mean / ++times;
  }
  return times;
}

/** As in Spark, each row is drawn by itself, so the sample's size is only near `fraction` of the rows. */
export function sampleRows(
  rowCount: number,
  fraction: number,
  seed: number,
  withReplacement = false,
): Int32Array {
  const key = streamKey(seed, Stream.sample);
  if (!withReplacement) {
    if (fraction > 1) throw new InputError("A fraction above 1 needs withReplacement.");
    return indicesWhere(rowCount, (row) => uniform(key, row) < fraction);
  }
  const repeats = new Int32Array(rowCount).map((_, row) => poisson(fraction, uniform(key, row)));
  const rows = new Int32Array(repeats.reduce((sum, times) => sum + times, 0));
  let size = 0;
  repeats.forEach((times, row) => rows.fill(row, size, (size += times)));
  return rows;
}
