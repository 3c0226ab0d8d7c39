/**
 * The network that both back ends train, all in float32. The first layer's inputs are, in this order:
 *
 * - 4 for each embedded number x: Σ mixing[w] × wave(x × frequency[w] + phase[w]), over its 8 waves;
 * - 4 for each code: that row of the table;
 * - 1 for each number, the embedded ones too: x × scale.
 *
 * With u = angle / 2π − round(angle / 2π), wave(angle) = 8u (1 − 2|u|), which is near sin(angle). A hidden unit gives
 * z t² (3 − 2t), with t = clamp(z / 4 + 1/2, 0, 1), which is near GELU. Polynomials round alike on every machine.
 */
import { draw, uniform } from "../../base/random.ts";

export const WAVES = 8;
export const EMBEDDING = 4;

export interface NetworkShape {
  numbers: number;
  /** How many of the numbers, from the first. */
  embedded: number;
  codes: number;
  tableRows: number;
  /** Hidden layers, at least one. */
  layers: number;
  /** A multiple of 8. */
  width: number;
  outputs: number;
}

/** Rows as a network reads them, row-major. */
export interface InputRows {
  rowCount: number;
  numbers: Float32Array;
  /** Rows of the table. Each of those belongs to one of a row's codes. */
  codes: Int32Array;
}

/** Its sizes are padded to multiples of 8, with weights that start as zeros and stay so. */
export interface Layer {
  inputs: number;
  outputs: number;
  /** Inputs × outputs, row-major. */
  weights: number;
  biases: number;
}

export const multipleOf8 = (count: number) => 8 * Math.ceil(count / 8);

export const inputCount = ({ numbers, embedded, codes }: NetworkShape) =>
  (embedded + codes) * EMBEDDING + numbers;

/** Where each part starts in a network's one array of parameters. The table comes last, so it can be padded. */
export function layoutOf(shape: NetworkShape) {
  const { numbers, embedded, tableRows, layers, width, outputs } = shape;
  let length = 0;
  const take = (count: number) => (length += multipleOf8(count)) - multipleOf8(count);
  const sizes = [inputCount(shape), ...new Array<number>(layers).fill(width), outputs].map(multipleOf8);
  const scales = take(numbers);
  const frequencies = take(embedded * WAVES);
  const phases = take(embedded * WAVES);
  const mixing = take(embedded * WAVES * EMBEDDING);
  const biases = sizes.slice(1).map(take);
  /** Weight decay reaches everything from here on. */
  const firstDecayed = length;
  const dense = biases.map((own, at): Layer => {
    const [inputs, outputs] = sizes.slice(at);
    return { inputs, outputs, biases: own, weights: take(inputs * outputs) };
  });
  const table = take(tableRows * EMBEDDING);
  return { scales, frequencies, phases, mixing, firstDecayed, layers: dense, table, length };
}

/** Multiplications and additions to predict a row. Training on it takes three times as many. */
export const rowFlops = (shape: NetworkShape) =>
  layoutOf(shape).layers.reduce((sum, { inputs, outputs }) => sum + 2 * inputs * outputs, 0);

/** In radians for each deviation of the number: the waves start nearly straight, and learn their bends. */
const FREQUENCY_DEVIATION = 0.6;
/** So that a new network predicts nearly the same for every row. */
const OUTPUT_GAIN = 0.3;

/** The table starts at zero, so a level that is never trained stays the same as an unknown one. */
export function initialParameters(shape: NetworkShape, key: number): Float32Array {
  const { scales, frequencies, phases, mixing, layers, length } = layoutOf(shape);
  const parameters = new Float32Array(length).fill(1, scales, scales + shape.numbers);
  const own = draw(key, 0);
  function scatter(first: number, count: number, deviation: number): void {
    for (let at = first; at < first + count; at++)
      parameters[at] = (uniform(own, at) - 0.5) * Math.sqrt(12) * deviation;
  }
  const waves = shape.embedded * WAVES;
  scatter(frequencies, waves, FREQUENCY_DEVIATION);
  scatter(phases, waves, Math.PI / Math.sqrt(3));
  scatter(mixing, waves * EMBEDDING, 1 / Math.sqrt(WAVES));
  for (const [at, { outputs, weights }] of layers.entries()) {
    const inputs = at === 0 ? inputCount(shape) : shape.width;
    const [used, gain] = at === shape.layers ? [shape.outputs, OUTPUT_GAIN] : [outputs, 1];
    for (let input = 0; input < inputs; input++)
      scatter(weights + input * outputs, used, gain / Math.sqrt(inputs));
  }
  return parameters;
}
