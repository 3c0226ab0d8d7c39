/**
 * Counter-based random numbers: a draw depends only on its key and counter, never on the draws before it.
 * That makes results independent of threads and back ends. The kernels repeat `draw` bit for bit.
 */

/** Independent sequences from one seed. Changing a number changes every seeded result. */
export const Stream = {
  treeRows: 1,
  nodeFeatures: 2,
  treeFeatures: 3,
  testSplit: 4,
  folds: 5,
  binSample: 6,
  earlyStopping: 7,
  sample: 8,
  miniBatch: 9,
  expression: 10,
  search: 11,
  thinning: 12,
  bootstrap: 16,
  intervalRows: 17,
  readSample: 20,
  targetEncoding: 21,
  probe: 22,
  randomSplit: 23,
  networks: 30,
  groupSample: 35,
  groupReference: 36,
  warnings: 40,
  explainedRows: 40,
  permutation: 41,
  contributions: 42,
  forecastRows: 50,
  clusters: 60,
  isolation: 61,
} as const;

/** Chris Wellons's lowbias32 constants; a bijection on 32-bit words. */
export function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x7feb352d);
  word = Math.imul(word ^ (word >>> 15), 0x846ca68b);
  return (word ^ (word >>> 16)) >>> 0;
}

/** An unsigned 32-bit number. It can serve as the key of further draws. */
export function draw(key: number, counter: number): number {
  return mix(key ^ mix((counter + 0x9e3779b9) | 0));
}

export function streamKey(seed: number, stream: number): number {
  return draw(draw(seed >>> 0, Math.floor(seed / 2 ** 32)), stream);
}

/** In [0, 1). */
export function uniform(key: number, counter: number): number {
  return draw(key, counter) / 2 ** 32;
}

export function shuffleInPlace(items: Int32Array, key: number): Int32Array {
  for (let last = items.length - 1; last > 0; last--) {
    const other = Math.floor(uniform(key, last) * (last + 1));
    const item = items[last];
    items[last] = items[other];
    items[other] = item;
  }
  return items;
}

/** At most `size` of the items, in their order: one from each equal stretch of them. */
export function spreadSample(items: Int32Array, size: number, key: number): Int32Array {
  if (items.length <= size) return items.slice();
  const edge = (stretch: number) => Math.floor((stretch * items.length) / size);
  return new Int32Array(size).map(
    (_, at) => items[edge(at) + Math.floor(uniform(key, at) * (edge(at + 1) - edge(at)))],
  );
}

const double = new Float64Array(1);
const words = new Int32Array(double.buffer);

/** Every NaN hashes alike, and so do 0 and −0. */
export function hashWith(hash: number, value: number): number {
  double[0] = Number.isNaN(value) ? Infinity : value + 0;
  return draw(hash ^ Math.imul(words[0], 0x9e3779b1), words[1]) | 0;
}
