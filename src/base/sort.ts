/** Below this the tables of a radix sort cost more than they save. */
const FEW = 512;

/** The index of the word that holds a float64's sign and exponent, on this machine's byte order. */
const HIGH = new Uint32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;

/** Up to this length a run is sorted by insertion. */
const SHORT_RUN = 24;

/** Counting pays while there are this many values for each distinct one, and its table stays in the cache. */
const LEAST_REPEATS = 8;
const MOST_COUNTED = 2 ** 14;

/** How many of the ascending values are below `value`, or equal to it with `orEqual`. It lies from `low` to `high`. */
export function countBelow(
  ascending: Float64Array | Int32Array,
  value: number,
  orEqual: boolean,
  low = 0,
  high = ascending.length,
): number {
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (orEqual ? ascending[middle] <= value : ascending[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** As Spark orders UTF-8; JavaScript's `<` would put emoji before some letters. */
export function compareCodePoints(a: string, b: string): number {
  let at = 0;
  while (at < a.length && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return (a.codePointAt(at) ?? -1) - (b.codePointAt(at) ?? -1);
}

const wordsOf = ({ buffer, byteOffset, length }: Float64Array) =>
  new Int32Array(buffer, byteOffset, 2 * length);

/** `table` has a value's two words and its count in every four places. Finds the value's place, or a free one. */
function placeIn(table: Int32Array, first: number, second: number): number {
  const mask = table.length - 4;
  let at = (Math.imul(Math.imul(first, 0x85ebca77) ^ second, 0x9e3779b1) >>> 14) & mask;
  while (table[at + 2] > 0 && (table[at] !== first || table[at + 1] !== second)) at = (at + 4) & mask;
  return at;
}

/** Counts the values into `table` and lists each in `distinct`. Returns how many, or −1 once that list overflows. */
function tally(values: Float64Array, table: Int32Array, distinct: Float64Array): number {
  const words = wordsOf(values);
  let size = 0;
  for (let place = 0; place < values.length; place++) {
    const first = words[2 * place];
    const second = words[2 * place + 1];
    const at = placeIn(table, first, second);
    if (table[at + 2]++ > 0) continue;
    if (size === distinct.length) return -1;
    table[at] = first;
    table[at + 1] = second;
    distinct[size++] = values[place];
  }
  return size;
}

/** For the many columns, and trees' predictions, that have few distinct values. Undefined for the others. */
function sortedByCounting(values: Float64Array): Float64Array | undefined {
  const distinct = new Float64Array(Math.min(MOST_COUNTED, Math.floor(values.length / LEAST_REPEATS)));
  const table = new Int32Array(8 * 2 ** Math.ceil(Math.log2(distinct.length)));
  const size = tally(values, table, distinct);
  if (size < 0) return undefined;
  const ascending = sortedNumbers(distinct.subarray(0, size));
  const words = wordsOf(ascending);
  const sorted = new Float64Array(values.length);
  for (let rank = 0, first = 0; rank < size; rank++) {
    const end = first + table[placeIn(table, words[2 * rank], words[2 * rank + 1]) + 2];
    while (first < end) sorted[first++] = ascending[rank];
  }
  return sorted;
}

function isAscending(values: Float64Array, first: number, end: number): boolean {
  for (let at = first + 1; at < end; at++) if (values[at] < values[at - 1]) return false;
  return true;
}

function sortRun(values: Float64Array, first: number, end: number): void {
  if (end - first > SHORT_RUN) {
    if (!isAscending(values, first, end)) values.subarray(first, end).sort();
    return;
  }
  for (let next = first + 1; next < end; next++) {
    const value = values[next];
    let at = next;
    for (; at > first && values[at - 1] > value; at--) values[at] = values[at - 1];
    values[at] = value;
  }
}

/** One stable pass of a radix sort, on the 11 bits of each key from `shift`. Each key carries its place beside it. */
function spread(from: Int32Array, to: Int32Array, shift: number): void {
  const next = new Int32Array(2049);
  for (let at = 0; at < from.length; at += 2) next[((from[at] >>> shift) & 2047) + 1] += 2;
  for (let digit = 1; digit < next.length; digit++) next[digit] += next[digit - 1];
  for (let at = 0; at < from.length; at += 2) {
    const key = from[at];
    const place = from[at + 1];
    const slot = (next[(key >>> shift) & 2047] += 2) - 2;
    to[slot] = key;
    to[slot + 1] = place;
  }
}

/** Orders the values by their leading 32 bits, which leaves only short runs to be compared. */
function sortedByRadix(values: Float64Array): Float64Array {
  const { length } = values;
  const words = wordsOf(values);
  const pairs = new Int32Array(2 * length);
  const ordered = new Int32Array(2 * length);
  for (let place = 0; place < length; place++) {
    const high = words[2 * place + HIGH];
    // Flipping a negative number's bits, and a positive one's sign, makes them order as unsigned integers.
    pairs[2 * place] = high ^ ((high >> 31) | 0x80000000);
    pairs[2 * place + 1] = place;
  }
  spread(pairs, ordered, 0);
  spread(ordered, pairs, 11);
  spread(pairs, ordered, 22);

  const sorted = new Float64Array(pairs.buffer);
  for (let at = 0; at < length; at++) sorted[at] = values[ordered[2 * at + 1]];
  for (let first = 0, end = 1; first < length; first = end++) {
    while (end < length && ordered[2 * end] === ordered[2 * first]) end++;
    if (end - first > 1) sortRun(sorted, first, end);
  }
  return sorted;
}

const bucketEnds = new Int32Array(FEW + 1);

/** For fewer than `FEW` values, as each column of a wide table has: as many even buckets, which leave only short runs. */
function sortedByBuckets(values: Float64Array): Float64Array {
  const { length } = values;
  let [min, max] = [Infinity, -Infinity];
  for (let at = 0; at < length; at++) {
    if (values[at] < min) min = values[at];
    if (values[at] > max) max = values[at];
  }
  // A range of nothing or of infinity puts everything in the first bucket.
  const scale = (length - 1) / (max - min);
  bucketEnds.fill(0, 0, length + 1);
  for (let at = 0; at < length; at++) bucketEnds[(((values[at] - min) * scale) | 0) + 1]++;
  for (let bucket = 1; bucket < length; bucket++) bucketEnds[bucket] += bucketEnds[bucket - 1];
  const sorted = new Float64Array(length);
  for (let at = 0; at < length; at++) sorted[bucketEnds[((values[at] - min) * scale) | 0]++] = values[at];
  for (let bucket = 0, first = 0; first < length; first = bucketEnds[bucket++])
    if (bucketEnds[bucket] - first > 1) sortRun(sorted, first, bucketEnds[bucket]);
  return sorted;
}

/** A sorted copy of values that are not NaN, faster than the built-in sort. */
export function sortedNumbers(values: Float64Array): Float64Array {
  if (values.length < FEW) return sortedByBuckets(values);
  return sortedByCounting(values) ?? sortedByRadix(values);
}

/** Ascending. */
export const distinctOf = (values: Float64Array) =>
  sortedNumbers(values).filter((value, at, all) => value !== all[at - 1]);

/** Equal values share the mean of their ranks, and a missing value has none. */
export function ranksOf(values: Float64Array): Float64Array {
  const ascending = sortedNumbers(values.filter((value) => !Number.isNaN(value)));
  return values.map((value) =>
    Number.isNaN(value)
      ? NaN
      : (countBelow(ascending, value, false) + countBelow(ascending, value, true)) / 2,
  );
}
