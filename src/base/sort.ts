/** Below this the built-in sort is as fast. */
const FEW = 512;

/** The index of the word that holds a float64's sign and exponent, on this machine's byte order. */
const HIGH = new Uint32Array(Float64Array.of(1).buffer)[0] === 0 ? 1 : 0;

function isAscending(values: Float64Array, first: number, end: number): boolean {
  for (let at = first + 1; at < end; at++) if (values[at] < values[at - 1]) return false;
  return true;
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

/**
 * A sorted copy of values that are not NaN, faster on long arrays than the built-in sort. It orders them by their
 * leading 32 bits, which leaves only short runs to be compared.
 */
export function sortedNumbers(values: Float64Array): Float64Array {
  const { length } = values;
  if (length < FEW) return values.slice().sort();
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * length);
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
    if (end - first > 1 && !isAscending(sorted, first, end)) sorted.subarray(first, end).sort();
  }
  return sorted;
}
