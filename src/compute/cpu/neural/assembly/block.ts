// Matrices are row-major float32, and strides are in bytes.

/** sum + a × b. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  return f32x4.add(sum, f32x4.mul(a, b));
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
