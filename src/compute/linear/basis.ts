/** Between a fit's coefficients and the table's slots. */
import type { Basis, Evaluation, Problem } from "./jobs.ts";
import { scaled } from "./vectors.ts";

/** Coefficient by coefficient: l1 |c| + ½ l2 c². */
export interface Penalty {
  l1: Float64Array;
  l2: Float64Array;
  /** The sign that it must keep, or 0. */
  signs: Float64Array;
}

/** Whether a coefficient can come to rest at exactly 0. */
export const sticksAtZero = ({ l1, signs }: Penalty, index: number) => l1[index] > 0 || signs[index] !== 0;

/** How steeply the objective falls as a coefficient leaves 0. It is 0 or less where it stays. */
export const pullFromZero = ({ l1, signs }: Penalty, index: number, slope: number) =>
  signs[index] * slope > 0 ? 0 : Math.abs(slope) - l1[index];

/** Output × slot. */
export function slotWeights(basis: Basis, coefficients: Float64Array, outputs: number): Float64Array {
  const { offset, starts, slots, factors } = basis;
  const size = starts.length - 1;
  const weights = new Float64Array(outputs * offset.length);
  for (let output = 0; output < outputs; output++) {
    const first = output * offset.length;
    weights.set(offset, first);
    for (let direction = 0; direction < size; direction++) {
      const coefficient = coefficients[output * size + direction];
      for (let entry = starts[direction]; entry < starts[direction + 1]; entry++) {
        weights[first + slots[entry]] += coefficient * factors[entry];
      }
    }
  }
  return scaled(weights, 1 / basis.width);
}

/** Turns each row of a matrix over slots, such as a gradient, into a row over directions. */
export function project({ offset, starts, slots, factors }: Basis, overSlots: Float64Array): Float64Array {
  const size = starts.length - 1;
  const rows = overSlots.length / offset.length;
  const projected = new Float64Array(rows * size);
  for (let row = 0; row < rows; row++) {
    for (let direction = 0; direction < size; direction++) {
      let sum = 0;
      for (let entry = starts[direction]; entry < starts[direction + 1]; entry++) {
        sum += overSlots[row * offset.length + slots[entry]] * factors[entry];
      }
      projected[row * size + direction] = sum;
    }
  }
  return projected;
}

/** From a back end's pass over the slots. */
export function evaluationOver(basis: Basis, { loss, gradient, isEmpty }: Evaluation): Evaluation {
  const { lossFactor, width } = basis;
  return { loss: loss * lossFactor * width, gradient: scaled(project(basis, gradient), lossFactor), isEmpty };
}

/** `project` on both sides of a symmetric matrix of (outputs × slots)² entries. */
export function projectSymmetric(basis: Basis, overSlots: Float64Array, outputs: number): Float64Array {
  const half = project(basis, overSlots);
  const rows = outputs * basis.offset.length;
  const columns = half.length / rows;
  const transposed = new Float64Array(half.length);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++)
      transposed[column * rows + row] = half[row * columns + column];
  }
  return project(basis, transposed);
}

/** No L2 term is below `leastRidge`, which picks the smallest solution where collinear columns allow many. */
export function penaltyOf(
  { penaltyScales, signs, initial }: Basis,
  { l1, l2 }: Problem,
  leastRidge = 0,
): Penalty {
  const scales = initial.map((_, index) => penaltyScales[index % penaltyScales.length]);
  return {
    l1: scales.map((scale) => l1 * scale),
    l2: scales.map((scale) => Math.max(l2 * scale * scale, leastRidge)),
    signs: initial.map((_, index) => signs[index % signs.length]),
  };
}

export function penaltyAt({ l1, l2 }: Penalty, point: Float64Array): number {
  let sum = 0;
  for (let index = 0; index < point.length; index++) {
    sum += l1[index] * Math.abs(point[index]) + 0.5 * l2[index] * point[index] * point[index];
  }
  return sum;
}
