/** One network's forward pass, a batch at a time, in WebAssembly. Addresses and strides are in bytes. */
import { indices } from "../../../base/arrays.ts";
import type { NeuralLossName } from "../../../losses/catalogue.ts";
import { createMemory, FIRST_FREE_BYTE, instantiate, reserve } from "../../../platform/wasm.ts";
import { EMBEDDING, layoutOf, WAVES, type InputRows, type NetworkShape } from "../../neural/network.ts";
import binary from "./assembly/index.ts?wasm";

type Pass = "scale" | "lookUp" | "embed";
type Kernels = Record<
  Pass | `${Pass}Backward` | "drawDropout" | "forward" | "backward" | "transpose" | "update" | "adam",
  (...values: number[]) => void
> &
  Record<NeuralLossName | "strideOf", (...values: number[]) => number>;

/** One for the thread: a pass runs to its end before another begins. */
let shared: { memory: WebAssembly.Memory; kernels: Kernels } | undefined;

export class Forward {
  protected readonly kernels: Kernels;
  protected readonly layout;
  protected readonly parameters: number;
  /** The batch's numbers, with each row padded to `numberCount` by zeros. */
  protected readonly numbers: number;
  protected readonly numberCount: number;
  protected readonly codes: number;
  /** Each layer's inputs, and then the scores. */
  protected readonly values: number[];
  protected readonly strides: number[];
  private readonly memory: WebAssembly.Memory;
  private free = FIRST_FREE_BYTE;

  /** `batchSize` is a multiple of 4. `copies` leaves room after the parameters for as many arrays like them. */
  constructor(
    readonly shape: NetworkShape,
    readonly batchSize: number,
    copies = 0,
  ) {
    if (!shared) {
      const memory = createMemory(FIRST_FREE_BYTE);
      shared = { memory, kernels: instantiate(binary, memory) };
    }
    ({ memory: this.memory, kernels: this.kernels } = shared);
    const { layers, length } = (this.layout = layoutOf(shape));
    this.parameters = this.take(4 * length * (1 + copies));
    this.numberCount = 4 * Math.ceil(shape.numbers / 4);
    this.numbers = this.take(4 * batchSize * this.numberCount);
    this.codes = this.take(4 * batchSize * shape.codes);
    this.strides = [layers[0].inputs, ...layers.map(({ outputs }) => outputs)].map((count) =>
      this.kernels.strideOf(count),
    );
    this.values = this.strides.map((stride) => this.take(batchSize * stride));
  }

  /** Zeroed. */
  protected take(bytes: number): number {
    const first = this.free;
    this.free += 64 * Math.ceil(bytes / 64);
    reserve(this.memory, this.free);
    this.floats(first, (this.free - first) / 4).fill(0);
    return first;
  }

  protected floats(address: number, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, count);
  }

  protected addressOf(parameter: number): number {
    return this.parameters + 4 * parameter;
  }

  get parameterValues(): Float32Array {
    return this.floats(this.parameters, this.layout.length);
  }

  /** Makes these rows the batch. */
  load({ numbers, codes }: InputRows, rows: Int32Array): void {
    const {
      numberCount,
      shape: { numbers: used, codes: codeCount },
    } = this;
    const toNumbers = this.floats(this.numbers, rows.length * numberCount);
    const toCodes = new Int32Array(this.memory.buffer, this.codes, rows.length * codeCount);
    for (let place = 0; place < rows.length; place++) {
      const row = rows[place];
      for (let at = 0; at < used; at++) toNumbers[place * numberCount + at] = numbers[row * used + at];
      for (let at = 0; at < codeCount; at++) toCodes[place * codeCount + at] = codes[row * codeCount + at];
    }
  }

  /** Where the codes' and the numbers' parts start in a row of the first layer's inputs. */
  protected get parts(): [codes: number, numbers: number] {
    const { embedded, codes } = this.shape;
    return [4 * EMBEDDING * embedded, 4 * EMBEDDING * (embedded + codes)];
  }

  /** The arguments of `embed` for one number, where `first` holds the first layer's inputs or their derivatives. */
  protected waves(first: number, number: number, rows: number): number[] {
    const { frequencies, phases, mixing } = this.layout;
    return [
      first + 4 * EMBEDDING * number,
      this.strides[0],
      this.numbers + 4 * number,
      4 * this.numberCount,
      rows,
      this.addressOf(frequencies + WAVES * number),
      this.addressOf(phases + WAVES * number),
      this.addressOf(mixing + WAVES * EMBEDDING * number),
    ];
  }

  /** Scores the batch's first rows. Training brings each hidden layer's `slopes`, and may bring a `spare` place to round matrices in. */
  run(rowCount: number, slopes: readonly number[] = [], spare = 0): void {
    const { kernels, layout, shape, values } = this;
    const rows = 4 * Math.ceil(rowCount / 4);
    const [[first], [stride], [codes, numbers]] = [values, this.strides, this.parts];
    for (let number = 0; number < shape.embedded; number++) kernels.embed(...this.waves(first, number, rows));
    kernels.lookUp(first + codes, stride, this.codes, shape.codes, rows, this.addressOf(layout.table));
    kernels.scale(
      first + numbers,
      stride,
      this.numbers,
      this.numberCount,
      rows,
      this.addressOf(layout.scales),
    );
    for (const [at, { inputs, outputs, weights, biases }] of layout.layers.entries()) {
      const [own, offsets, isHidden] = [
        this.addressOf(weights),
        this.addressOf(biases),
        Number(at < shape.layers),
      ];
      kernels.forward(
        values[at + 1],
        slopes[at] ?? 0,
        values[at],
        own,
        offsets,
        rows,
        inputs,
        outputs,
        isHidden,
        spare,
      );
    }
  }

  /** Adds `share` of the batch's scores to `sums`, which has `outputs` for each of its rows. */
  addScores(sums: Float64Array, share: number): void {
    const { outputs } = this.shape;
    const stride = this.strides.at(-1)! / 4;
    const scores = this.floats(this.values.at(-1)!, this.batchSize * stride);
    for (let row = 0, to = 0; to < sums.length; row++) {
      for (let output = 0; output < outputs; output++) sums[to++] += share * scores[row * stride + output];
    }
  }
}

const SCORED_ROWS = 128;

/** The mean of the networks' scores, `outputs` to a row. A row's are the same whatever rows are beside it. */
export function meanScores(
  shape: NetworkShape,
  networks: readonly Float32Array[],
  inputs: InputRows,
): Float64Array {
  const { rowCount } = inputs;
  const pass = new Forward(shape, Math.min(SCORED_ROWS, 4 * Math.ceil(rowCount / 4)));
  const sums = new Float64Array(rowCount * shape.outputs);
  const all = indices(rowCount);
  for (const parameters of networks) {
    pass.parameterValues.set(parameters);
    for (let first = 0; first < rowCount; first += SCORED_ROWS) {
      const rows = all.subarray(first, first + SCORED_ROWS);
      pass.load(inputs, rows);
      pass.run(rows.length);
      pass.addScores(
        sums.subarray(first * shape.outputs, (first + rows.length) * shape.outputs),
        1 / networks.length,
      );
    }
  }
  return sums;
}
