type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array;

/** 0, 1, …, length − 1. */
export function indices(length: number): Int32Array {
  const all = new Int32Array(length);
  for (let index = 0; index < length; index++) all[index] = index;
  return all;
}

export function indicesWhere(length: number, keep: (index: number) => boolean): Int32Array {
  const kept = new Int32Array(length);
  let size = 0;
  for (let index = 0; index < length; index++) if (keep(index)) kept[size++] = index;
  return kept.slice(0, size);
}

// One loop for each kind of array: a loop that has seen several kinds is slower.
function gatherFloats(values: Float64Array, rows: Int32Array): Float64Array {
  const picked = new Float64Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]];
  return picked;
}

function gatherIntegers(values: Int32Array, rows: Int32Array): Int32Array {
  const picked = new Int32Array(rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]];
  return picked;
}

export function gather<T extends Float64Array | Int32Array>(values: T, rows: Int32Array): T {
  return (values instanceof Float64Array ? gatherFloats(values, rows) : gatherIntegers(values, rows)) as T;
}

/** For row-major values, with `width` numbers a row. */
export const gatherRows = (values: Float64Array, rows: Int32Array, width: number) =>
  new Float64Array(rows.length * width).map(
    (_, at) => values[rows[Math.floor(at / width)] * width + (at % width)],
  );

export function allFinite(values: Float64Array): boolean {
  for (let index = 0; index < values.length; index++) if (!Number.isFinite(values[index])) return false;
  return true;
}

/** There must be at least one part. */
export function concatenate<T extends Numbers>(parts: readonly T[]): T {
  const Kind = parts[0].constructor as new (length: number) => T;
  const whole = new Kind(parts.reduce((length, part) => length + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Groups in order of first appearance. */
export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** The first of each set of items that have the same JSON. */
export function distinctItems<T>(items: readonly T[]): T[] {
  return groupBy(items, (item) => JSON.stringify(item)).map(([first]) => first);
}

/** At most `most` of the rows, evenly spaced, so that their order tells as much as that of all. */
export function thinned(rows: Int32Array, most: number): Int32Array {
  if (rows.length <= most) return rows;
  return indices(most).map((place) => rows[Math.floor((place * rows.length) / most)]);
}

export function total(values: ArrayLike<number>): number {
  let sum = 0;
  for (let at = 0; at < values.length; at++) sum += values[at];
  return sum;
}

/** For a hot loop that runs only a few times. V8 optimises a function that is called often better than one that it is already inside. */
export function inBlocks(values: Float64Array, use: (block: Float64Array) => void): void {
  for (let first = 0; first < values.length; first += 4096) use(values.subarray(first, first + 4096));
}
