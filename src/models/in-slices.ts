import { concatenate } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";

/** Predicts `rows`, `slice` of them at a time, so that a Stop gets through. */
export async function predictInSlices(
  rows: Int32Array,
  slice: number,
  signal: AbortSignal,
  predict: (part: Int32Array) => Float64Array,
): Promise<Float64Array> {
  const parts: Float64Array[] = [];
  let first = 0;
  do {
    await pause(signal);
    parts.push(predict(rows.subarray(first, (first += slice))));
  } while (first < rows.length);
  return parts.length === 1 ? parts[0] : concatenate(parts);
}
