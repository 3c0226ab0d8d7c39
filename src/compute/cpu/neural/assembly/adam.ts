// AdamW, as in compute/neural/training.ts. The two moments of a parameter lie `moments` and twice that many bytes after it.
import { addProduct } from "./block";

const BETA1: f32 = 0.9;
const BETA2: f32 = 0.95;
const EPSILON: f32 = 1e-8;
/** Added and taken away, it rounds a moment to zero before that decays into slow subnormal numbers. */
const FLUSH: f32 = 1e-20;

/** Steps `rows` rows of 8 parameters, `stride` apart, from their packed gradients, and sets those to zero. */
export function adam(
  parameters: usize,
  stride: usize,
  moments: usize,
  gradients: usize,
  rows: usize,
  rate: f32,
  shrink: f32,
): void {
  const flush = f32x4.splat(FLUSH);
  for (let half: usize = 0; half < 2 * rows; half++) {
    const at = parameters + (half >> 1) * stride + (half & 1) * 16;
    const gradient = v128.load(gradients + 16 * half);
    const mean = addProduct(
      addProduct(flush, v128.load(at + moments), f32x4.splat(BETA1)),
      gradient,
      f32x4.splat(1 - BETA1),
    );
    const square = addProduct(
      addProduct(flush, v128.load(at + 2 * moments), f32x4.splat(BETA2)),
      f32x4.mul(gradient, gradient),
      f32x4.splat(1 - BETA2),
    );
    const first = f32x4.sub(mean, flush);
    const second = f32x4.sub(square, flush);
    const step = f32x4.div(first, f32x4.add(f32x4.sqrt(second), f32x4.splat(EPSILON)));
    v128.store(at, addProduct(f32x4.mul(v128.load(at), f32x4.splat(shrink)), step, f32x4.splat(-rate)));
    v128.store(at + moments, first);
    v128.store(at + 2 * moments, second);
    v128.store(gradients + 16 * half, f32x4.splat(0));
  }
}
