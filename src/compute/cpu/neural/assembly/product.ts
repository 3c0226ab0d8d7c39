// The one matrix product. In 16-bit integers, an instruction makes twice as many of its terms.
import { addProduct } from "./block";
import { largestIn, pairColumns, pairRows } from "./rounding";

/** A strip of a product: at most so many rows of 8 columns, packed. It stays in the nearest cache until it is used. */
export const STRIP_ROWS: usize = 32;
export const STRIP = memory.data(32 * 32, 64);

/** Its terms are words: a float32, or two integers. */
@unmanaged
class Product {
  left: usize;
  /** How far apart the left's rows and columns are, so it may be a transpose. */
  leftRow: usize;
  leftColumn: usize;
  right: usize;
  rightRow: usize;
  depth: usize;
  isRounded: bool;
  /** What 1 in an integer sum stands for. */
  unit: f32;
}

const PRODUCT = memory.data(offsetof<Product>(), 16);

/**
 * Names the matrices of the strips that follow: `rows` × `depth` and `depth` × `columns`. With a `spare` place of
 * half their size, they are rounded into it, as finely as lets no sum overflow.
 */
export function startProduct(
  left: usize,
  leftStride: usize,
  isTransposed: bool,
  right: usize,
  rightRow: usize,
  rows: usize,
  depth: usize,
  columns: usize,
  spare: usize,
): void {
  const product = changetype<Product>(PRODUCT);
  product.isRounded = spare != 0;
  if (spare) {
    const limit = <f32>floor(sqrt(2147483647.0 / <f64>depth));
    const leftRows = isTransposed ? depth : rows;
    const leftBytes = 4 * (isTransposed ? rows : depth);
    const leftScale = limit / largestIn(left, leftStride, leftRows, leftBytes);
    const rightScale = limit / largestIn(right, rightRow, depth, 4 * columns);
    pairRows(spare, right, rightRow, depth, 4 * columns, rightScale);
    right = spare;
    spare += (depth * rightRow) >> 1;
    if (isTransposed) pairRows(spare, left, leftStride, leftRows, leftBytes, leftScale);
    else pairColumns(spare, left, leftStride, leftRows, leftBytes, leftScale);
    left = spare;
    if (!isTransposed) leftStride >>= 1;
    depth >>= 1;
    product.unit = 1 / leftScale / rightScale;
  }
  product.left = left;
  product.leftRow = isTransposed ? 4 : leftStride;
  product.leftColumn = isTransposed ? leftStride : 4;
  product.right = right;
  product.rightRow = rightRow;
  product.depth = depth;
}

class Strip {
  @inline static add(sum: v128, a: v128, b: v128, isRounded: bool): v128 {
    return isRounded ? i32x4.add(sum, i32x4.dot_i16x8_s(a, b)) : addProduct(sum, a, b);
  }

  @inline static store(to: usize, low: v128, high: v128, isRounded: bool): void {
    const unit = v128.load32_splat(PRODUCT + offsetof<Product>("unit"));
    v128.store(to, isRounded ? f32x4.mul(f32x4.convert_i32x4_s(low), unit) : low);
    v128.store(to, isRounded ? f32x4.mul(f32x4.convert_i32x4_s(high), unit) : high, 16);
  }

  /** A block of 4 × 8 sums takes half of the 16 vector registers: V8 spills a larger one, and an unrolled loop too. */
  @inline static fill(first: usize, rows: usize, column: usize, isRounded: bool): void {
    const product = changetype<Product>(PRODUCT);
    const zero = f32x4.splat(0);
    const leftRow = product.leftRow;
    const leftColumn = product.leftColumn;
    const rightRow = product.rightRow;
    const right = product.right + column;
    const end = right + product.depth * rightRow;
    const twoRows = 2 * leftRow;
    const threeRows = 3 * leftRow;
    let left = product.left + first * leftRow;
    for (let out = STRIP; out < STRIP + 32 * rows; out += 128, left += 4 * leftRow) {
      // prettier-ignore
      let a0 = zero, a1 = zero, b0 = zero, b1 = zero, c0 = zero, c1 = zero, d0 = zero, d1 = zero;
      let from = right;
      let at = left;
      do {
        const low = v128.load(from);
        const high = v128.load(from, 16);
        const a = v128.load32_splat(at);
        a0 = Strip.add(a0, a, low, isRounded);
        a1 = Strip.add(a1, a, high, isRounded);
        const b = v128.load32_splat(at + leftRow);
        b0 = Strip.add(b0, b, low, isRounded);
        b1 = Strip.add(b1, b, high, isRounded);
        const c = v128.load32_splat(at + twoRows);
        c0 = Strip.add(c0, c, low, isRounded);
        c1 = Strip.add(c1, c, high, isRounded);
        const d = v128.load32_splat(at + threeRows);
        d0 = Strip.add(d0, d, low, isRounded);
        d1 = Strip.add(d1, d, high, isRounded);
        at += leftColumn;
        from += rightRow;
      } while (from < end);
      Strip.store(out, a0, a1, isRounded);
      Strip.store(out + 32, b0, b1, isRounded);
      Strip.store(out + 64, c0, c1, isRounded);
      Strip.store(out + 96, d0, d1, isRounded);
    }
  }
}

function multiplyFloats(first: usize, rows: usize, column: usize): void {
  Strip.fill(first, rows, column, false);
}

function multiplyIntegers(first: usize, rows: usize, column: usize): void {
  Strip.fill(first, rows, column, true);
}

/** Sets the strip to `rows` of the product, a multiple of 4, from this row and this byte of a row on. */
export function multiplyStrip(first: usize, rows: usize, column: usize): void {
  if (changetype<Product>(PRODUCT).isRounded) multiplyIntegers(first, rows, column);
  else multiplyFloats(first, rows, column);
}
