import { TILE_ROWS } from "../../src/features/design-matrix.ts";

export function slotsOfRow({ slotCount, denseCount, categoryCount, dense, indicators }, row) {
  const at = (width, column) =>
    (Math.floor(row / TILE_ROWS) * width + column) * TILE_ROWS + (row % TILE_ROWS);
  const slots = new Float64Array(slotCount);
  for (let slot = 0; slot < denseCount; slot++) slots[slot] = dense[at(denseCount, slot)];
  for (let category = 0; category < categoryCount; category++)
    slots[indicators[at(categoryCount, category)]] = 1;
  return slots;
}

/** A row's loss, with its first and second derivatives by the margins. */
const LOSSES = {
  squared: ([margin]) => ({ loss: margin ** 2 / 2, slopes: [margin], bend: () => 1 }),
  logistic([margin], label) {
    const p = 1 / (1 + Math.exp(-margin));
    return {
      loss: Math.log1p(Math.exp(label ? -margin : margin)),
      slopes: [p - label],
      bend: () => p * (1 - p),
    };
  },
  softmax(margins, label) {
    const sum = margins.reduce((total, margin) => total + Math.exp(margin), 0);
    const p = margins.map((margin) => Math.exp(margin) / sum);
    return {
      loss: -Math.log(p[label]),
      slopes: p.map((share, index) => share - (index === label)),
      bend: (a, b) => p[a] * ((a === b) - p[b]),
    };
  },
};

/** The weighted mean loss over `rows`, with its gradient and Hessian by the slots' weights, a row at a time. */
export function naiveExpansion({ table, loss: kind, outputs }, rows, weights) {
  const size = weights.length;
  const total = rows.reduce((sum, row) => sum + table.weights[row], 0);
  const result = { loss: 0, gradient: new Float64Array(size), hessian: new Float64Array(size * size) };
  const outputOf = (index) => Math.floor(index / table.slotCount);
  for (const row of rows) {
    const slots = slotsOfRow(table, row);
    const x = (index) => slots[index % table.slotCount];
    const margins = new Array(outputs).fill(0);
    weights.forEach((weight, index) => (margins[outputOf(index)] += weight * x(index)));
    const { loss, slopes, bend } = LOSSES[kind](margins, table.labels[row]);
    const share = table.weights[row] / total;
    result.loss += share * loss;
    for (let i = 0; i < size; i++) {
      result.gradient[i] += share * slopes[outputOf(i)] * x(i);
      for (let j = 0; j < size; j++)
        result.hessian[i * size + j] += share * bend(outputOf(i), outputOf(j)) * x(i) * x(j);
    }
  }
  return result;
}
