const LF: u32 = 10;
const CR: u32 = 13;
const QUOTE: u32 = 34;

/** After `split`: the line ends inside the rows' quoted cells. */
export let breaks: u32 = 0;

/** Copies the stretches that are not ASCII, which are valid UTF-8 only if the whole is. It gives their length. */
export function copyBeyondAscii(start: usize, end: usize, copy: usize): usize {
  let size: usize = 0;
  let wasHigh = 0;
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const isHigh = i8x16.bitmask(bytes);
    v128.store(copy + size, bytes);
    size += select<usize>(min<usize>(16, end - at), 0, isHigh | wasHigh);
    wasHigh = isHigh;
  }
  return size;
}

function marksIn(bytes: v128, delimiter: v128, newline: v128, quote: v128): u32 {
  const isEdge = v128.or(i8x16.eq(bytes, delimiter), i8x16.eq(bytes, newline));
  return i8x16.bitmask(v128.or(isEdge, i8x16.eq(bytes, quote)));
}

/**
 * Writes the spans of rows of just `width` cells, whose quotes are all standard, and the place after each row.
 * It stops before any other row, and gives the count. A `quote` that is the delimiter means that there is none.
 */
export function split(
  start: usize,
  end: usize,
  delimiter: u32,
  newline: u32,
  quote: u32,
  width: u32,
  spans: usize,
  rowEnds: usize,
): u32 {
  const delimiters = i8x16.splat(<i8>delimiter);
  const newlines = i8x16.splat(<i8>newline);
  const quotes = i8x16.splat(<i8>quote);
  let rows: u32 = 0;
  let rowLimit = spans + (width << 3);
  let cell = start;
  // The last quote that may have closed the cell: 0 in a cell with no quotes, and 1 while they are open.
  let closed: usize = 0;
  let innerBreaks: u32 = 0;
  breaks = 0;
  for (let block = start; block < end; block += 32) {
    const low = v128.load(block);
    const high = v128.load(block, 16);
    let marks =
      marksIn(low, delimiters, newlines, quotes) | (marksIn(high, delimiters, newlines, quotes) << 16);
    if (end - block < 32) marks &= (1 << (end - block)) - 1;
    for (; marks; marks &= marks - 1) {
      const at = block + ctz(marks);
      const byte: u32 = load<u8>(at);
      if (byte == delimiter && !closed) {
        store<u32>(spans, cell);
        store<u32>(spans, at, 4);
        cell = at + 1;
        if ((spans += 8) == rowLimit) return rows;
        continue;
      }
      if (byte == QUOTE) {
        if (closed == 1) closed = at;
        else if (at == (closed ? closed + 1 : cell)) closed = 1;
        else return rows;
        continue;
      }
      const endsLine = byte == newline;
      if (closed == 1) {
        innerBreaks += <u32>endsLine;
        continue;
      }
      const dropsReturn = endsLine && newline == LF;
      let stop = at - <u32>(dropsReturn && at > cell && load<u8>(at - 1) == CR);
      if (closed) {
        if (--stop != closed || (dropsReturn && load<u8>(stop - 1) == CR)) return rows;
        cell++;
        closed = 0;
      }
      store<u32>(spans, cell);
      store<u32>(spans, stop, 4);
      cell = at + 1;
      if (endsLine != ((spans += 8) == rowLimit)) return rows;
      if (!endsLine) continue;
      store<u32>(rowEnds + (rows++ << 2), cell);
      rowLimit += width << 3;
      breaks = innerBreaks;
    }
  }
  return rows;
}
