// The first layer's inputs from scaled numbers and from codes, and the gradients of their parameters.
import { addProduct } from "./block";

/** `count` is a multiple of 4. */
export function scale(
  out: usize,
  outRow: usize,
  numbers: usize,
  count: usize,
  rows: usize,
  scales: usize,
): void {
  for (let row: usize = 0; row < rows; row++, out += outRow, numbers += 4 * count) {
    for (let at: usize = 0; at < 4 * count; at += 16)
      v128.store(out + at, f32x4.mul(v128.load(numbers + at), v128.load(scales + at)));
  }
}

export function scaleBackward(
  deltas: usize,
  deltaRow: usize,
  numbers: usize,
  count: usize,
  rows: usize,
  gradients: usize,
): void {
  for (let row: usize = 0; row < rows; row++, deltas += deltaRow, numbers += 4 * count) {
    for (let at: usize = 0; at < 4 * count; at += 16)
      v128.store(
        gradients + at,
        addProduct(v128.load(gradients + at), v128.load(numbers + at), v128.load(deltas + at)),
      );
  }
}

export function lookUp(
  out: usize,
  outRow: usize,
  codes: usize,
  count: usize,
  rows: usize,
  table: usize,
): void {
  for (let row: usize = 0; row < rows; row++, out += outRow, codes += 4 * count) {
    for (let at: usize = 0; at < 4 * count; at += 4)
      v128.store(out + 4 * at, v128.load(table + 16 * load<u32>(codes + at)));
  }
}

export function lookUpBackward(
  deltas: usize,
  deltaRow: usize,
  codes: usize,
  count: usize,
  rows: usize,
  gradients: usize,
): void {
  for (let row: usize = 0; row < rows; row++, deltas += deltaRow, codes += 4 * count) {
    for (let at: usize = 0; at < 4 * count; at += 4) {
      const to = gradients + 16 * load<u32>(codes + at);
      v128.store(to, f32x4.add(v128.load(to), v128.load(deltas + 4 * at)));
    }
  }
}
