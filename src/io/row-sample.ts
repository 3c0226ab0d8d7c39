/** A seeded sample of a file's rows. A row's fate rests on the seed and its place alone, whatever the format. */
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { draw, Stream, streamKey } from "../base/random.ts";
import { count } from "../base/words.ts";
import type { ReadOptions } from "./read-options.ts";

export type Sample = NonNullable<ReadOptions["sample"]>;

/** Whether the row at this place, from 0, is in the sample. */
export type KeepRow = (row: number) => boolean;

const DEFAULT_SAMPLE_SEED = 1234;
const DIGIT_BITS = 16;
const ROWS_PER_PAUSE = 2 ** 20;

/** The least bound with `wanted` of the rows' draws below it, found a digit at a time. No two draws are equal. */
async function boundFor(key: number, wanted: number, rowCount: number, signal?: AbortSignal) {
  let [bound, below] = [0, 0];
  for (const step of [2 ** DIGIT_BITS, 1]) {
    const counts = new Uint32Array(2 ** DIGIT_BITS);
    for (let start = 0; start < rowCount; start += ROWS_PER_PAUSE) {
      for (let row = start; row < Math.min(start + ROWS_PER_PAUSE, rowCount); row++) {
        const digit = Math.floor((draw(key, row) - bound) / step);
        if (digit >= 0 && digit < counts.length) counts[digit]++;
      }
      await pause(signal);
    }
    for (let digit = 0; below + counts[digit] < wanted; bound += step) below += counts[digit++];
  }
  return bound + 1;
}

/** `countRows` is called only for a sample of so many rows, which then has exactly that many, or all. */
export async function rowKeeper(
  { rows, fraction = 1, seed = DEFAULT_SAMPLE_SEED }: Sample,
  countRows: () => number | Promise<number>,
  signal?: AbortSignal,
): Promise<KeepRow> {
  const key = streamKey(seed, Stream.readSample);
  const rowCount = rows === undefined ? 0 : await countRows();
  const bound =
    rows !== undefined && rows < rowCount ? await boundFor(key, rows, rowCount, signal) : fraction * 2 ** 32;
  return (row) => draw(key, row) < bound;
}

/** Throws when the sample is empty. */
export function sampleNotice({ seed = DEFAULT_SAMPLE_SEED }: Sample, kept: number, total: number): Notice {
  const all = count(total, "row");
  if (kept === 0) throw new InputError(`The sample has none of the ${all}. Ask for a larger one.`);
  const message =
    kept === total
      ? `The sample has all of the ${all}.`
      : `Read a random sample of ${kept.toLocaleString("en-US")} of the ${all}, in their order, with the seed ${seed}.`;
  return { code: "sampled", message };
}
