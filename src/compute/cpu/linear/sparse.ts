/** The sparse slots' part of a pass over one tile, for one output. `rows` are the table's rows in the tile. */
import type { SparseRows } from "../../../features/text/slots.ts";

export function addSparseMargins(
  { starts, slots, values }: SparseRows,
  rows: Int32Array,
  rowWeights: Float64Array,
  weights: Float64Array,
  margins: Float64Array,
): void {
  for (let place = 0; place < rows.length; place++) {
    if (rowWeights[place] === 0) continue;
    let sum = 0;
    for (let at = starts[rows[place]], end = starts[rows[place] + 1]; at < end; at++)
      sum += values[at] * weights[slots[at]];
    margins[place] += sum;
  }
}

export function addSparseGradient(
  { starts, slots, values }: SparseRows,
  rows: Int32Array,
  residuals: Float64Array,
  gradient: Float64Array,
): void {
  for (let place = 0; place < rows.length; place++) {
    const residual = residuals[place];
    if (residual === 0) continue;
    for (let at = starts[rows[place]], end = starts[rows[place] + 1]; at < end; at++)
      gradient[slots[at]] += residual * values[at];
  }
}
