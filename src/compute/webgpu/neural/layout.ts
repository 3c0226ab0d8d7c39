/**
 * What the device holds of a job, mostly in quads of four floats:
 *
 * - `data`: each fold's rows, as (label, weight), the numbers and the codes, each part padded to whole quads.
 * - `lists`, of integers: each network's `FIELDS`, and the lists that they point to.
 * - `parameters`: for each network, `COPIES` arrays laid out as `layoutOf` says.
 * - `batch`: for each network and row of the batch, the epoch's tally (loss and weight in training, and in evaluation),
 *   the row as it is in `data`, every unit's value, and the loss's derivative by every unit.
 * - `progress`: each network's (least loss, its epoch, 0, has stopped); then, epoch by epoch, its two losses and their weights.
 * - `best`: each network's parameters at its best epoch.
 * - `rates`: each network's rate and shrink, for the steps of one submission.
 */
import { total } from "../../../base/arrays.ts";
import { GpuError } from "../../../base/errors.ts";
import type { LabelledRows, NeuralJob } from "../../neural/jobs.ts";
import { initialParameters, layoutOf, rowFlops, type NetworkShape } from "../../neural/network.ts";

/** `OWNERS` lists, for each row of the table, which of the codes takes it. */
export const FIELDS = [
  "KEY",
  "FIRST_ROW",
  "OWNERS",
  "FIT_ROWS",
  "FIT_COUNT",
  "EVALUATION_ROWS",
  "EVALUATION_COUNT",
] as const;
/** The backward pass reads the weights transposed, so that its loads are as orderly as the forward pass's. */
export const COPIES = ["VALUES", "TRANSPOSED", "MEANS", "SQUARES"] as const;
export const SUBMISSION_STEPS = 8;

/** A step cannot be cut short, and a driver resets a device that is busy for two seconds. */
const MOST_STEP_FLOPS = 5e10;

export function sizesOf({ shape, batchSize }: NeuralJob) {
  const { frequencies, phases, mixing, layers, table, length } = layoutOf(shape);
  const numberQuads = Math.ceil(shape.numbers / 4);
  const rowQuads = 1 + numberQuads + Math.ceil(shape.codes / 4);
  const unitQuads = (layers[0].inputs + total(layers.map(({ outputs }) => outputs))) / 4;
  return {
    ...shape,
    batchSize,
    numberQuads,
    rowQuads,
    inputQuads: layers[0].inputs / 4,
    widthQuads: shape.width / 4,
    outputQuads: layers[shape.layers].outputs / 4,
    unitQuads,
    recordQuads: 1 + rowQuads + 2 * unitQuads,
    frequencies: frequencies / 4,
    phases: phases / 4,
    mixing: mixing / 4,
    biases: layers[0].biases / 4,
    weights: layers[0].weights / 4,
    table: table / 4,
    parameterQuads: length / 4,
  };
}

export type Sizes = ReturnType<typeof sizesOf>;

/** Each buffer's length, in numbers. */
export function lengthsOf(job: NeuralJob) {
  const { folds, networks, epochs } = job;
  const { rowQuads, recordQuads, parameterQuads, batchSize, tableRows } = sizesOf(job);
  const listed = networks.map((own) => FIELDS.length + own.fitRows.length + own.evaluationRows.length);
  return {
    data: 4 * rowQuads * total(folds.map(({ rowCount }) => rowCount)),
    lists: total(listed) + folds.length * tableRows,
    parameters: 4 * networks.length * COPIES.length * parameterQuads,
    batch: 4 * networks.length * batchSize * recordQuads,
    progress: 4 * networks.length * (1 + epochs),
    best: 4 * networks.length * parameterQuads,
    rates: 2 * networks.length * SUBMISSION_STEPS,
  };
}

export type BufferName = keyof ReturnType<typeof lengthsOf>;

export const stepFlops = ({ shape, batchSize, networks }: NeuralJob) =>
  3 * rowFlops(shape) * batchSize * networks.length;

function partOf(job: NeuralJob, first: number, end?: number): NeuralJob {
  const networks = job.networks.slice(first, end);
  const used = [...new Set(networks.map(({ fold }) => fold))];
  return {
    ...job,
    folds: used.map((fold) => job.folds[fold]),
    networks: networks.map((own) => ({ ...own, fold: used.indexOf(own.fold) })),
  };
}

/** The job, halved until each part fits the device. The networks keep their order. */
export function partsOf(job: NeuralJob, bindingBytes: number): NeuralJob[] {
  const { best, progress, ...others } = lengthsOf(job);
  // Those two are read back through one buffer.
  const bytes = 4 * Math.max(best + progress, ...Object.values(others));
  if (bytes <= bindingBytes && stepFlops(job) <= MOST_STEP_FLOPS) return [job];
  const half = job.networks.length >> 1;
  if (half === 0) throw new GpuError("The GPU cannot hold this network with its rows.");
  return [partOf(job, 0, half), partOf(job, half)].flatMap((part) => partsOf(part, bindingBytes));
}

/** Some of a fold's rows, as in `data`. It notes their codes in `owners`. */
export function packRows(rows: LabelledRows, first: number, end: number, sizes: Sizes, owners: Int32Array) {
  const { numbers, codes, numberQuads, rowQuads } = sizes;
  const packed = new Float32Array(4 * rowQuads * (end - first));
  for (let row = first, to = 0; row < end; row++, to += 4 * rowQuads) {
    packed[to] = rows.labels[row];
    packed[to + 1] = rows.weights[row];
    for (let at = 0; at < numbers; at++) packed[to + 4 + at] = rows.numbers[row * numbers + at];
    for (let at = 0; at < codes; at++) {
      const code = rows.codes[row * codes + at];
      packed[to + 4 * (1 + numberQuads) + at] = code;
      owners[code] = at;
    }
  }
  return packed;
}

/** The first two of a network's `COPIES`. */
export function packParameters(shape: NetworkShape, key: number): Float32Array {
  const { layers, length } = layoutOf(shape);
  const packed = new Float32Array(2 * length);
  packed.set(initialParameters(shape, key));
  for (const { inputs, outputs, weights } of layers) {
    for (let input = 0; input < inputs; input++) {
      for (let output = 0; output < outputs; output++)
        packed[length + weights + output * inputs + input] = packed[weights + input * outputs + output];
    }
  }
  return packed;
}
