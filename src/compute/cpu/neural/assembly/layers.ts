// A dense layer's three products, over a batch whose rows are a multiple of 4. Each finishes a strip while it is in the cache.
import { adam } from "./adam";
import { addProduct, strideOf, transposeBlock } from "./block";
import { multiplyStrip, startProduct, STRIP, STRIP_ROWS } from "./product";

/** As in base/random.ts. */
function mix(word: v128): v128 {
  word = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 16)), i32x4.splat(0x7feb352d));
  word = i32x4.mul(v128.xor(word, i32x4.shr_u(word, 15)), i32x4.splat(0x846ca68b));
  return v128.xor(word, i32x4.shr_u(word, 16));
}

/** What dropout multiplies each of `count` rows' units by. */
export function drawDropout(factors: usize, rows: usize, width: usize, key: u32, dropout: f64): void {
  const limit = i32x4.splat(u32(dropout * 4294967296.0));
  const factor = f32x4.splat(f32(1 / (1 - dropout)));
  let counters = i32x4.add(i32x4.splat(key), i32x4(0, 1, 2, 3));
  for (let row: usize = 0; row < rows; row++) {
    for (let at = factors + row * strideOf(width), end = at + 4 * width; at < end; at += 16) {
      v128.store(at, v128.and(factor, i32x4.ge_u(mix(counters), limit)));
      counters = i32x4.add(counters, i32x4.splat(4));
    }
  }
}

/** In training, `slopes` brings dropout's factors and takes the activation's derivatives. Otherwise it is 0. */
export function forward(
  out: usize,
  slopes: usize,
  input: usize,
  weights: usize,
  biases: usize,
  rows: usize,
  inputs: usize,
  outputs: usize,
  isHidden: bool,
  spare: usize,
): void {
  const outRow = strideOf(outputs);
  startProduct(input, strideOf(inputs), false, weights, 4 * outputs, rows, inputs, outputs, spare);
  for (let first: usize = 0; first < rows; first += STRIP_ROWS) {
    const count = min(STRIP_ROWS, rows - first);
    for (let column: usize = 0; column < 4 * outputs; column += 32) {
      multiplyStrip(first, count, column);
      for (let half: usize = 0; half < 32; half += 16) {
        const bias = v128.load(biases + column + half);
        let at = first * outRow + column + half;
        for (let from = STRIP + half; from < STRIP + 32 * count; from += 32, at += outRow) {
          let value = f32x4.add(v128.load(from), bias);
          if (isHidden) {
            const line = addProduct(f32x4.splat(0.5), value, f32x4.splat(0.25));
            const t = f32x4.pmin(f32x4.pmax(line, f32x4.splat(0)), f32x4.splat(1));
            let gate = f32x4.mul(f32x4.mul(t, t), f32x4.sub(f32x4.splat(3), f32x4.add(t, t)));
            if (slopes) {
              const factor = v128.load(slopes + at);
              const gateSlope = f32x4.mul(f32x4.splat(1.5), f32x4.sub(t, f32x4.mul(t, t)));
              v128.store(slopes + at, f32x4.mul(factor, addProduct(gate, value, gateSlope)));
              gate = f32x4.mul(gate, factor);
            }
            value = f32x4.mul(value, gate);
          }
          v128.store(out + at, value);
        }
      }
    }
  }
}

/** The derivatives by the layer's inputs or, with the `slopes` of the layer before, by that one's sums. */
export function backward(
  out: usize,
  slopes: usize,
  deltas: usize,
  transposed: usize,
  rows: usize,
  inputs: usize,
  outputs: usize,
  spare: usize,
): void {
  const inRow = strideOf(inputs);
  startProduct(deltas, strideOf(outputs), false, transposed, inRow, rows, outputs, inputs, spare);
  for (let first: usize = 0; first < rows; first += STRIP_ROWS) {
    const count = min(STRIP_ROWS, rows - first);
    for (let column: usize = 0; column < 4 * inputs; column += 32) {
      multiplyStrip(first, count, column);
      for (
        let from = STRIP, at = first * inRow + column;
        from < STRIP + 32 * count;
        from += 32, at += inRow
      ) {
        const low = v128.load(from);
        const high = v128.load(from, 16);
        v128.store(out + at, slopes ? f32x4.mul(low, v128.load(slopes + at)) : low);
        v128.store(out + at, slopes ? f32x4.mul(high, v128.load(slopes + at, 16)) : high, 16);
      }
    }
  }
}

export function transpose(transposed: usize, weights: usize, inputs: usize, outputs: usize): void {
  const toRow = strideOf(inputs);
  for (let input: usize = 0; input < inputs; input += 4) {
    for (let output: usize = 0; output < outputs; output += 4)
      transposeBlock(
        transposed + output * toRow + 4 * input,
        toRow,
        weights + 4 * (input * outputs + output),
        4 * outputs,
      );
  }
}

/** Steps the weights, whose gradients are never stored, and sets the biases' gradients. */
export function update(
  weights: usize,
  moments: usize,
  biasGradients: usize,
  input: usize,
  deltas: usize,
  rows: usize,
  inputs: usize,
  outputs: usize,
  rate: f32,
  shrink: f32,
  spare: usize,
): void {
  const outRow = strideOf(outputs);
  startProduct(input, strideOf(inputs), true, deltas, outRow, inputs, rows, outputs, spare);
  for (let first: usize = 0; first < inputs; first += STRIP_ROWS) {
    const count = min(STRIP_ROWS, inputs - first);
    for (let column: usize = 0; column < 4 * outputs; column += 32) {
      multiplyStrip(first, count, column);
      adam(weights + 4 * first * outputs + column, 4 * outputs, moments, STRIP, count, rate, shrink);
    }
  }
  for (let at = deltas; at < deltas + rows * outRow; at += outRow) {
    for (let column: usize = 0; column < 4 * outputs; column += 16)
      v128.store(
        biasGradients + column,
        f32x4.add(v128.load(biasGradients + column), v128.load(at + column)),
      );
  }
}
