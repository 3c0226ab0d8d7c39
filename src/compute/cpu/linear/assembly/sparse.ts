// The sparse slots (features/text/slots.ts) of a tile's `rowCount` rows, whose numbers in the table are at `rows`.

function wordAt(words: usize, index: usize): usize {
  return load<u32>(words + (index << 2)) as usize;
}

/** out[row] += Σ value × weights[slot], for the rows that weigh anything. */
export function addSparseMargins(
  starts: usize,
  slots: usize,
  values: usize,
  rows: usize,
  rowCount: usize,
  rowWeights: usize,
  weights: usize,
  out: usize,
): void {
  for (let place: usize = 0; place < rowCount; place++) {
    if (load<f64>(rowWeights + (place << 3)) == 0) continue;
    const row = wordAt(rows, place);
    let sum = load<f64>(out + (place << 3));
    for (let at = wordAt(starts, row), end = wordAt(starts, row + 1); at < end; at++)
      sum += (load<f32>(values + (at << 2)) as f64) * load<f64>(weights + (wordAt(slots, at) << 3));
    store<f64>(out + (place << 3), sum);
  }
}

/** gradient[slot] += Σ value × residuals[row]. */
export function addSparseGradient(
  starts: usize,
  slots: usize,
  values: usize,
  rows: usize,
  rowCount: usize,
  residuals: usize,
  gradient: usize,
): void {
  for (let place: usize = 0; place < rowCount; place++) {
    const residual = load<f64>(residuals + (place << 3));
    if (residual == 0) continue;
    const row = wordAt(rows, place);
    for (let at = wordAt(starts, row), end = wordAt(starts, row + 1); at < end; at++) {
      const sum = gradient + (wordAt(slots, at) << 3);
      store<f64>(sum, load<f64>(sum) + residual * (load<f32>(values + (at << 2)) as f64));
    }
  }
}
