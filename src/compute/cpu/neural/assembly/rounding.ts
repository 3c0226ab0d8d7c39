// Rounds a matrix to 16-bit integers, with each two neighbours along a product's depth in one word.

/** Adding 1.5 × 2²³ leaves a whole number in the low bits. */
const ROUNDER: f32 = 12582912;

/** Of `rows` rows of `bytes`. It compares bits, so that it is NaN if any value is. */
export function largestIn(matrix: usize, stride: usize, rows: usize, bytes: usize): f32 {
  const magnitude = i32x4.splat(0x7fffffff);
  let low = i32x4.splat(reinterpret<i32>(<f32>1e-30));
  let high = low;
  for (const last = matrix + rows * stride; matrix < last; matrix += stride) {
    for (let at = matrix; at < matrix + bytes; at += 32) {
      low = i32x4.max_s(low, v128.and(v128.load(at), magnitude));
      high = i32x4.max_s(high, v128.and(v128.load(at, 16), magnitude));
    }
  }
  low = i32x4.max_s(low, high);
  low = i32x4.max_s(low, i64x2.shuffle(low, low, 1, 0));
  return reinterpret<f32>(max(i32x4.extract_lane(low, 0), i32x4.extract_lane(low, 1)));
}

function rounded(at: usize, scale: v128, rounder: v128): v128 {
  return f32x4.add(f32x4.mul(v128.load(at), scale), rounder);
}

/** The result has half the rows, as far apart. */
export function pairRows(
  to: usize,
  matrix: usize,
  stride: usize,
  rows: usize,
  bytes: usize,
  scale: f32,
): void {
  const scales = f32x4.splat(scale);
  const rounder = f32x4.splat(ROUNDER);
  for (const last = matrix + rows * stride; matrix < last; matrix += 2 * stride, to += stride) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const second = i32x4.shl(rounded(matrix + stride + at, scales, rounder), 16);
      v128.store(
        to + at,
        i16x8.shuffle(rounded(matrix + at, scales, rounder), second, 0, 9, 2, 11, 4, 13, 6, 15),
      );
    }
  }
}

/** The result has rows of half the length, half as far apart. */
export function pairColumns(
  to: usize,
  matrix: usize,
  stride: usize,
  rows: usize,
  bytes: usize,
  scale: f32,
): void {
  const scales = f32x4.splat(scale);
  const rounder = f32x4.splat(ROUNDER);
  for (const last = matrix + rows * stride; matrix < last; matrix += stride, to += stride >> 1) {
    for (let at: usize = 0; at < bytes; at += 32) {
      const low = i32x4.sub(rounded(matrix + at, scales, rounder), rounder);
      const high = i32x4.sub(rounded(matrix + at + 16, scales, rounder), rounder);
      v128.store(to + (at >> 1), i16x8.narrow_i32x4_s(low, high));
    }
  }
}
