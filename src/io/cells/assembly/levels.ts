/** Finds a column's distinct cells, so that only those become strings. */

const SPREAD: u64 = 0x9e3779b97f4a7c15;

/** Up to eight of the `length` bytes. */
function wordAt(at: usize, length: usize): u64 {
  return load<u64>(at) << (64 - (min<usize>(length, 8) << 3));
}

function areEqual(one: usize, other: usize, length: usize): bool {
  for (let at: usize = 0; at < length; at += 8)
    if (wordAt(one + at, length - at) != wordAt(other + at, length - at)) return false;
  return true;
}

/**
 * Writes each row's code, in order of first appearance: −1 for an empty cell, or one that has a number in `values`,
 * if there are those. `levels` gets each code's span of `text`, where the cells are copied one after another.
 * `slots` has room for four words a row. It gives the number of codes.
 */
export function codeCells(
  spans: usize,
  stride: usize,
  count: usize,
  values: usize,
  codes: usize,
  slots: usize,
  levels: usize,
  text: usize,
): u32 {
  const bits = 33 - clz(count);
  const mask = (1 << bits) - 1;
  memory.fill(slots, 255, 4 << bits);
  let levelCount = 0;
  for (let row: usize = 0; row < count; row++, spans += stride) {
    const start = load<usize>(spans);
    const length = load<usize>(spans, 4) - start;
    let code = -1;
    if (length > 0 && (!values || isNaN(load<f64>(values + (row << 3))))) {
      let hash: u64 = length;
      for (let at: usize = 0; at < length; at += 8)
        hash = rotl(hash ^ wordAt(start + at, length - at), 29) * SPREAD;
      let slot = <u32>(((hash ^ (hash >> 32)) * SPREAD) >> (64 - bits));
      for (; (code = load<i32>(slots + (slot << 2))) >= 0; slot = (slot + 1) & mask) {
        const known = load<usize>(levels + (code << 3));
        if (load<usize>(levels + (code << 3), 4) - known == length && areEqual(known, start, length)) break;
      }
      if (code < 0) {
        store<i32>(slots + (slot << 2), (code = levelCount++));
        for (let at: usize = 0; at < length; at += 16) v128.store(text + at, v128.load(start + at));
        store<u32>(levels + (code << 3), text);
        store<u32>(levels + (code << 3), (text += length), 4);
      }
    }
    store<i32>(codes + (row << 2), code);
  }
  return levelCount;
}
