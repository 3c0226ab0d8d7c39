type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array;

function sameKind<T extends Numbers>(values: T, length: number): T {
  return new (values.constructor as new (length: number) => T)(length);
}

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

export function gather<T extends Numbers>(values: T, rows: Int32Array): T {
  const picked = sameKind(values, rows.length);
  for (let index = 0; index < rows.length; index++) picked[index] = values[rows[index]];
  return picked;
}

/** There must be at least one part. */
export function concatenate<T extends Numbers>(parts: readonly T[]): T {
  const whole = sameKind(
    parts[0],
    parts.reduce((length, part) => length + part.length, 0),
  );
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
