// Matrices are row-major float32, and strides are in bytes.

/** sum + a × b. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
}

/** A strip of a product: at most so many rows of 8 columns, packed. It stays in the nearest cache until it is used. */
export const STRIP_ROWS: usize = 32;
export const STRIP = memory.data(32 * 32, 64);

/**
 * Sets `rows` rows of the strip, a multiple of 4, to left × right. The left's rows are `leftRow` apart and its columns `leftColumn`,
 * so it may be a transpose. A block of 4 × 8 sums takes half of the 16 vector registers: V8 spills a larger one, and an unrolled loop too.
 */
export function multiplyStrip(
  rows: usize,
  left: usize,
  leftRow: usize,
  leftColumn: usize,
  right: usize,
  rightRow: usize,
  depth: usize,
): void {
  const zero = f32x4.splat(0);
  const end = right + depth * rightRow;
  const twoRows = 2 * leftRow;
  const threeRows = 3 * leftRow;
  for (let out = STRIP; out < STRIP + 32 * rows; out += 128, left += 4 * leftRow) {
    // prettier-ignore
    let a0 = zero, a1 = zero, b0 = zero, b1 = zero, c0 = zero, c1 = zero, d0 = zero, d1 = zero;
    let from = right;
    let at = left;
    do {
      const low = v128.load(from);
      const high = v128.load(from, 16);
      const a = v128.load32_splat(at);
      a0 = addProduct(a0, a, low);
      a1 = addProduct(a1, a, high);
      const b = v128.load32_splat(at + leftRow);
      b0 = addProduct(b0, b, low);
      b1 = addProduct(b1, b, high);
      const c = v128.load32_splat(at + twoRows);
      c0 = addProduct(c0, c, low);
      c1 = addProduct(c1, c, high);
      const d = v128.load32_splat(at + threeRows);
      d0 = addProduct(d0, d, low);
      d1 = addProduct(d1, d, high);
      at += leftColumn;
      from += rightRow;
    } while (from < end);
    storePair(out, a0, a1);
    storePair(out + 32, b0, b1);
    storePair(out + 64, c0, c1);
    storePair(out + 96, d0, d1);
  }
}

function storePair(to: usize, low: v128, high: v128): void {
  v128.store(to, low);
  v128.store(to, high, 16);
}

/** Of 4 × 4 values. */
export function transposeBlock(to: usize, toRow: usize, from: usize, fromRow: usize): void {
  const a = v128.load(from);
  const b = v128.load(from + fromRow);
  const c = v128.load(from + 2 * fromRow);
  const d = v128.load(from + 3 * fromRow);
  const lowAB = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const lowCD = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const highAB = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const highCD = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(to, f64x2.shuffle(lowAB, lowCD, 0, 2));
  v128.store(to + toRow, f64x2.shuffle(lowAB, lowCD, 1, 3));
  v128.store(to + 2 * toRow, f64x2.shuffle(highAB, highCD, 0, 2));
  v128.store(to + 3 * toRow, f64x2.shuffle(highAB, highCD, 1, 3));
}

/** The stride of a batch's values. The padding spreads a column over all of the cache's sets. */
export function strideOf(columns: usize): usize {
  return 4 * (columns | 8);
}
