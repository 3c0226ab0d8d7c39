/** The table on the GPU: uploaded once, then asked for the losses and gradients of many fits in one pass. */
import type { Tensor } from "@tensorflow/tfjs";
import { pause } from "../../../base/pause.ts";
import { sampleOf } from "../../../features/terms.ts";
import type { Evaluation } from "../../linear/basis.ts";
import type { LinearJob } from "../../linear/jobs.ts";
import type { Gpu } from "../gpu.ts";
import { createBuffer, upload } from "../session.ts";
import { capacityFor, chunksOf, type Chunk } from "./chunks.ts";
import { KERNELS, type Kernel } from "./kernels.ts";
import type { TensorFlow } from "./tensorflow.ts";

export interface Query {
  fold: number;
  /** Output × slot. */
  weights: Float64Array;
}

interface Resident {
  buffer: GPUBuffer;
  tensor: Tensor;
}

export class DeviceTable {
  /** The most queries in one pass. */
  readonly capacity: number;
  private readonly tilesInChunk: number;
  private readonly residents: Resident[] = [];
  private readonly chunks: Record<keyof Chunk, Tensor>[] = [];
  private readonly foldTotals: number[] = [];
  private readonly weights: Resident;
  private readonly folds: Resident;

  constructor(
    private readonly tf: TensorFlow,
    private readonly gpu: Gpu,
    private readonly job: LinearJob,
    wantedQueries: number,
  ) {
    const { quads, tiles } = capacityFor(job, wantedQueries, gpu.bindingBytes);
    this.capacity = quads * 4;
    this.tilesInChunk = tiles;
    this.weights = this.allocate(job.table.slotCount * job.outputs * this.capacity, "float32");
    this.folds = this.allocate(this.capacity, "int32");
  }

  async upload(signal: AbortSignal): Promise<void> {
    for (const rows of this.job.folds) {
      await pause(signal);
      this.foldTotals.push(sampleOf(rows, this.job.table.weights).totalWeight);
    }
    for (const chunk of chunksOf(this.job, this.tilesInChunk)) {
      const store = (values: Float32Array | Int32Array) =>
        this.write(this.allocate(values.length, values instanceof Int32Array ? "int32" : "float32"), values);
      this.chunks.push({
        dense: store(chunk.dense),
        facts: store(chunk.facts),
        members: store(chunk.members),
        pieces: store(chunk.pieces),
        firstPieces: store(chunk.firstPieces),
      });
      await pause(signal);
    }
  }

  /** Over slots, with one readback. */
  async evaluate(queries: readonly Query[]): Promise<Evaluation[]> {
    const { outputs, table } = this.job;
    const { slotCount } = table;
    const quads = this.quadsFor(queries.length);
    const place = (query: number, output: number, slot: number) =>
      (slot * outputs + output) * quads * 4 + query;
    const packed = new Float32Array(slotCount * outputs * quads * 4);
    queries.forEach(({ weights }, query) => {
      for (let output = 0; output < outputs; output++) {
        for (let slot = 0; slot < slotCount; slot++)
          packed[place(query, output, slot)] = weights[output * slotCount + slot];
      }
    });
    this.write(this.weights, packed);
    this.write(
      this.folds,
      Int32Array.from(queries, ({ fold }) => fold),
    );

    const total = this.sumChunks(0, this.chunks.length, quads);
    const sums = await total.data().finally(() => total.dispose());
    this.gpu.throwIfFailed();
    return queries.map(({ fold }, query) => {
      const gradient = new Float64Array(outputs * slotCount);
      for (let output = 0; output < outputs; output++) {
        for (let slot = 0; slot < slotCount; slot++) {
          gradient[output * slotCount + slot] = sums[place(query, output, slot)] / this.foldTotals[fold];
        }
      }
      return { loss: sums[place(query, 0, slotCount)] / this.foldTotals[fold], gradient };
    });
  }

  dispose(): void {
    for (const { buffer, tensor } of this.residents.splice(0)) {
      tensor.dispose();
      buffer.destroy();
    }
  }

  /** Passes narrow by halves as fits finish, because TensorFlow.js keeps a buffer of every size it has used. */
  private quadsFor(queries: number): number {
    let quads = this.capacity / 4;
    while (quads > 1 && Math.ceil(quads / 2) * 4 >= queries) quads = Math.ceil(quads / 2);
    return quads;
  }

  /** Pairwise, in a fixed order. */
  private sumChunks(first: number, end: number, quads: number): Tensor {
    const middle = (first + end) >> 1;
    return this.tf.tidy(() =>
      middle === first
        ? this.sumChunk(this.chunks[first], quads)
        : this.tf.add(this.sumChunks(first, middle, quads), this.sumChunks(middle, end, quads)),
    );
  }

  private sumChunk(
    { dense, facts, members, pieces, firstPieces }: Record<keyof Chunk, Tensor>,
    quads: number,
  ) {
    const { loss, outputs, table } = this.job;
    const { slotCount, denseCount, categoryCount } = table;
    const rows = dense.size / denseCount;
    const sizes = { loss, quads, outputs, rows, slotCount, denseCount, categoryCount };
    const run = ({ name }: Kernel, inputs: Record<string, Tensor>, threads: number, vectors = threads) =>
      this.tf.engine().runKernel<Tensor>(name, inputs, { ...sizes, threads, vectors });

    const fits = { weights: this.weights.tensor, folds: this.folds.tensor };
    const residuals = run(
      KERNELS.residuals,
      { dense, facts, ...fits },
      rows * quads,
      rows * quads * (outputs + 1),
    );
    const sums = run(
      KERNELS.pieces,
      { dense, members, pieces, residuals },
      (pieces.size / 4) * outputs * quads,
    );
    return run(KERNELS.totals, { firstPieces, sums }, (slotCount + 1) * outputs * quads);
  }

  /** A buffer of Tabfit's own: TensorFlow.js would make a new one for every upload. */
  private allocate(length: number, type: "float32" | "int32"): Resident {
    const buffer = createBuffer(this.gpu, "linear model's numbers", length * 4);
    const resident = { buffer, tensor: this.tf.tensor({ buffer, zeroCopy: true }, [length], type) };
    this.residents.push(resident);
    return resident;
  }

  private write({ buffer, tensor }: Resident, values: Float32Array | Int32Array): Tensor {
    upload(this.gpu, buffer, values);
    return tensor;
  }
}
