import { addProduct, COLUMN, ROWS, SLOT_COLUMN, sumLanes } from "./tile";

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

function slotOffset(slots: usize, row: usize): usize {
  return (load<u32>(slots + (row << 2)) as usize) << 3;
}

function dot(a: usize, b: usize): f64 {
  let first = f64x2.splat(0);
  let second = first;
  let third = first;
  let fourth = first;
  for (const end = a + COLUMN; a < end; a += 64, b += 64) {
    first = addProduct(first, v128.load(a), v128.load(b));
    second = addProduct(second, v128.load(a, 16), v128.load(b, 16));
    third = addProduct(third, v128.load(a, 32), v128.load(b, 32));
    fourth = addProduct(fourth, v128.load(a, 48), v128.load(b, 48));
  }
  return sumLanes(f64x2.add(f64x2.add(first, second), f64x2.add(third, fourth)));
}

/** out[row] = Σ slot × weights[slot]. */
export function margins(
  dense: usize,
  denseCount: usize,
  indicators: usize,
  categoryCount: usize,
  weights: usize,
  out: usize,
): void {
  memory.fill(out, 0, COLUMN);
  // Four columns at a time, each read in order. A lasso leaves most weights at 0.
  let slot: usize = 0;
  for (; slot + 4 <= denseCount; slot += 4) {
    const own = weights + (slot << 3);
    if (!v128.any_true(v128.or(v128.load(own), v128.load(own, 16)))) continue;
    const first = v128.load64_splat(own);
    const second = v128.load64_splat(own, 8);
    const third = v128.load64_splat(own, 16);
    const fourth = v128.load64_splat(own, 24);
    for (let at = out, values = dense + slot * COLUMN; at < out + COLUMN; at += 16, values += 16) {
      let sum = addProduct(v128.load(at), first, v128.load(values));
      sum = addProduct(sum, second, v128.load(values, COLUMN));
      sum = addProduct(sum, third, v128.load(values, 2 * COLUMN));
      v128.store(at, addProduct(sum, fourth, v128.load(values, 3 * COLUMN)));
    }
  }
  for (; slot < denseCount; slot++) {
    const weight = v128.load64_splat(weights + (slot << 3));
    for (let at = out, values = dense + slot * COLUMN; at < out + COLUMN; at += 16, values += 16)
      v128.store(at, addProduct(v128.load(at), weight, v128.load(values)));
  }
  for (let category: usize = 0; category < categoryCount; category++) {
    const slots = indicators + category * SLOT_COLUMN;
    for (let row: usize = 0; row < ROWS; row++)
      addTo(out + (row << 3), load<f64>(weights + slotOffset(slots, row)));
  }
}

/** gradient[slot] += Σ slot × residuals[row]. */
export function addGradient(
  dense: usize,
  denseCount: usize,
  indicators: usize,
  categoryCount: usize,
  residuals: usize,
  gradient: usize,
): void {
  for (let slot: usize = 0; slot < denseCount; slot++) {
    addTo(gradient + (slot << 3), dot(dense + slot * COLUMN, residuals));
  }
  // Row by row, so that a common level's sum does not wait for its own last store.
  for (let row: usize = 0; categoryCount > 0 && row < ROWS; row++) {
    const residual = load<f64>(residuals + (row << 3));
    for (let category: usize = 0; category < categoryCount; category++) {
      addTo(gradient + slotOffset(indicators + category * SLOT_COLUMN, row), residual);
    }
  }
}

/**
 * gram[a][b] += Σ slot a × slot b × rowWeights[row], for b ≥ a. `scratch` holds one column, and `stride` is the
 * number of bytes from one row of `gram` to the next.
 */
export function addGram(
  dense: usize,
  denseCount: usize,
  indicators: usize,
  categoryCount: usize,
  rowWeights: usize,
  scratch: usize,
  gram: usize,
  stride: usize,
): void {
  for (let slot: usize = 0; slot < denseCount; slot++) {
    const values = dense + slot * COLUMN;
    for (let at: usize = 0; at < COLUMN; at += 16) {
      v128.store(scratch + at, f64x2.mul(v128.load(values + at), v128.load(rowWeights + at)));
    }
    const sums = gram + slot * stride;
    for (let other = slot; other < denseCount; other++) {
      addTo(sums + (other << 3), dot(dense + other * COLUMN, scratch));
    }
    addGradient(dense, 0, indicators, categoryCount, scratch, sums);
  }
  for (let row: usize = 0; categoryCount > 0 && row < ROWS; row++) {
    const weight = load<f64>(rowWeights + (row << 3));
    if (weight == 0) continue;
    for (let category: usize = 0; category < categoryCount; category++) {
      const sums = gram + (slotOffset(indicators + category * SLOT_COLUMN, row) >> 3) * stride;
      for (let other = category; other < categoryCount; other++) {
        addTo(sums + slotOffset(indicators + other * SLOT_COLUMN, row), weight);
      }
    }
  }
}
