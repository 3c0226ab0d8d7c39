/** Counts distinct numbers exactly, in hash tables small enough to stay in the processor's cache. */
import { total } from "../base/arrays.ts";

const CACHED_SLOTS = 2 ** 15;
const ROWS_PER_GROUP = 2 ** 13;

const scratch = new Float64Array(1);
const scratchWords = new Int32Array(scratch.buffer);

function hashOf(value: number): number {
  // Adding 0 makes −0 hash as 0.
  scratch[0] = value + 0;
  const high = Math.imul(scratchWords[1], 0x7feb352d);
  const mixed = Math.imul(high ^ (high >>> 15) ^ scratchWords[0], 0x846ca68b);
  return Math.imul(mixed ^ (mixed >>> 16), 0x9e3779b1);
}

/** Open addressing by the hash's high bits; NaN marks a free slot. Nothing once half the slots are taken. */
function countIn(values: Float64Array, slots: Float64Array): number | undefined {
  const mask = slots.fill(NaN).length - 1;
  const shift = Math.clz32(mask);
  let distinct = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (Number.isNaN(value)) continue;
    for (let slot = hashOf(value) >>> shift; slots[slot] !== value; slot = (slot + 1) & mask) {
      if (!Number.isNaN(slots[slot])) continue;
      if (++distinct > mask >> 1) return undefined;
      slots[slot] = value;
      break;
    }
  }
  return distinct;
}

/** Reused from column to column, until it is collected. */
let spare: WeakRef<Float64Array> | undefined;

/** Equal values land in one group, by the hash's low bits. The groups last until the next call. */
function groupsOf(values: Float64Array): Float64Array[] {
  const mask = 2 ** Math.ceil(Math.log2(values.length / ROWS_PER_GROUP)) - 1;
  const next = new Int32Array(mask + 2);
  for (let row = 0; row < values.length; row++) next[(hashOf(values[row]) & mask) + 1]++;
  for (let group = 1; group < next.length; group++) next[group] += next[group - 1];
  let grouped = spare?.deref();
  if (!grouped || grouped.length < values.length) grouped = new Float64Array(values.length);
  spare = new WeakRef(grouped);
  const groups = Array.from({ length: mask + 1 }, (_, group) =>
    grouped.subarray(next[group], next[group + 1]),
  );
  for (let row = 0; row < values.length; row++) grouped[next[hashOf(values[row]) & mask]++] = values[row];
  return groups;
}

const slotsFor = (values: Float64Array) =>
  new Float64Array(Math.min(CACHED_SLOTS, 2 ** Math.ceil(Math.log2(2 * values.length + 2))));

/** The count from which `countIfFew` gives up. */
export const MANY_DISTINCT = CACHED_SLOTS / 2;

export function countIfFew(values: Float64Array): number | undefined {
  return countIn(values, slotsFor(values));
}

/** NaN is not counted, and −0 is 0. */
export function countDistinct(values: Float64Array): number {
  let slots = slotsFor(values);
  const few = countIn(values, slots);
  if (few !== undefined) return few;
  let distinct = 0;
  for (const group of groupsOf(values)) {
    let found;
    while ((found = countIn(group, slots)) === undefined) slots = new Float64Array(2 * slots.length);
    distinct += found;
  }
  return distinct;
}

/** The same for whole numbers from `min` to `max`, which need no hashing where they lie close. */
export function countWhole(values: Float64Array, { min, max }: { min: number; max: number }): number {
  if (!(max >= min && max - min < Math.min(4 * values.length, 2 ** 30))) return countDistinct(values);
  const isSeen = new Uint8Array(max - min + 1);
  for (let row = 0; row < values.length; row++)
    if (!Number.isNaN(values[row])) isSeen[(values[row] - min) | 0] = 1;
  return total(isSeen);
}
