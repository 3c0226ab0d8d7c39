/** The network of compute/neural/network.ts, a row at a time in float64, written from its description. */
import { layoutOf } from "../../src/compute/neural/network.ts";

const range = (count) => [...Array(count).keys()];
const sum = (values) => values.reduce((total, value) => total + value, 0);

function wave(angle) {
  const u = angle / (2 * Math.PI) - Math.round(angle / (2 * Math.PI));
  return 8 * u * (1 - 2 * Math.abs(u));
}

function activation(z) {
  const t = Math.min(1, Math.max(0, z / 4 + 0.5));
  return z * t * t * (3 - 2 * t);
}

/** `factor(layer, unit)` is dropout's. */
export function naiveScores(shape, p, data, row, factor = () => 1) {
  const { scales, frequencies, phases, mixing, layers, table } = layoutOf(shape);
  const x = range(shape.numbers).map((at) => data.numbers[row * shape.numbers + at]);
  const mixed = (number, out) =>
    sum(
      range(8)
        .map((at) => 8 * number + at)
        .map((w) => p[mixing + 4 * w + out] * wave(x[number] * p[frequencies + w] + p[phases + w])),
    );
  let values = [
    ...range(shape.embedded).flatMap((number) => range(4).map((out) => mixed(number, out))),
    ...range(shape.codes).flatMap((at) =>
      range(4).map((out) => p[table + 4 * data.codes[row * shape.codes + at] + out]),
    ),
    ...x.map((value, at) => value * p[scales + at]),
  ];
  for (const [layer, { outputs, weights, biases }] of layers.entries()) {
    const sums = range(outputs).map(
      (unit) => p[biases + unit] + sum(values.map((value, at) => value * p[weights + at * outputs + unit])),
    );
    values = layer < shape.layers ? sums.map((z, unit) => activation(z) * factor(layer, unit)) : sums;
  }
  return values.slice(0, shape.outputs);
}
