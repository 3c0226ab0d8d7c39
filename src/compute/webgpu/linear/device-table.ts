/** The table on the GPU: uploaded once, then asked for the losses and gradients of many fits in one pass. */
import type { Tensor } from "@tensorflow/tfjs";
import { pause } from "../../../base/pause.ts";
import { EVERY_ROW } from "../../linear/batches.ts";
import type { Query } from "../../linear/descent.ts";
import type { LinearJob, Evaluation } from "../../linear/jobs.ts";
import type { Gpu } from "../gpu.ts";
import { createBuffer, upload } from "../session.ts";
import { capacityFor, chunksOf, TALLIES, type Chunk } from "./chunks.ts";
import { GRAM_KERNELS } from "./gram-kernels.ts";
import { KERNELS, type Kernel } from "./kernels.ts";
import type { TensorFlow } from "../tensorflow.ts";

type DeviceChunk = Record<keyof Chunk, Tensor>;

/** The numbers that the kernels are told of each query. */
type QueryFields = [number, number, number];

interface Resident {
  buffer: GPUBuffer;
  tensor: Tensor;
}

/** Margins could overflow beyond this, and WGSL may then give any number in place of infinity. */
const LARGEST_WEIGHT = 1e30;

export class DeviceTable {
  /** The most queries in one pass. */
  readonly capacity: number;
  private readonly tilesInChunk: number;
  private readonly residents: Resident[] = [];
  private readonly chunks: DeviceChunk[] = [];
  private readonly weights: Resident;
  private readonly queries: Resident;

  constructor(
    private readonly tf: TensorFlow,
    private readonly gpu: Gpu,
    private readonly job: LinearJob,
    private readonly needs: { queries: number; grams?: boolean },
  ) {
    const { quads, tiles } = capacityFor(job, needs.queries, gpu.bindingBytes);
    this.capacity = quads * 4;
    this.tilesInChunk = tiles;
    this.weights = this.allocate("weights", job.table.slotCount * job.outputs * this.capacity, "float32");
    this.queries = this.allocate("queries", 3 * this.capacity, "int32");
  }

  async upload(signal: AbortSignal): Promise<void> {
    for (const chunk of chunksOf(this.job, this.tilesInChunk, Boolean(this.needs.grams))) {
      const store = (name: keyof Chunk, values = chunk[name]) =>
        this.write(
          this.allocate(name, values.length, values instanceof Int32Array ? "int32" : "float32"),
          values,
        );
      this.chunks.push({
        dense: store("dense"),
        remainders: store("remainders"),
        facts: store("facts"),
        members: store("members"),
        pieces: store("pieces"),
        firstPieces: store("firstPieces"),
      });
      await pause(signal);
    }
  }

  /** Over slots, with one readback. */
  async evaluate(queries: readonly Query[]): Promise<Evaluation[]> {
    const { outputs, table } = this.job;
    const { slotCount } = table;
    const quads = Math.ceil(queries.length / 4);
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
    this.writeQueries(
      queries.map(({ fold, batch = EVERY_ROW }) => [fold, batch.key, batch.limit]),
      quads,
    );

    const total = this.sumChunks(0, this.chunks.length, quads);
    const sums = await this.gpu.checked(total.data().finally(() => total.dispose()));
    return queries.map(({ weights }, query) => {
      const totalWeight = sums[place(query, 0, slotCount + 1)];
      const gradient = new Float64Array(outputs * slotCount);
      for (let output = 0; output < outputs; output++) {
        for (let slot = 0; slot < slotCount; slot++) {
          gradient[output * slotCount + slot] = sums[place(query, output, slot)] / totalWeight;
        }
      }
      const overflows = weights.some((weight) => Math.abs(weight) > LARGEST_WEIGHT);
      const loss = overflows ? Infinity : sums[place(query, 0, slotCount)] / totalWeight;
      return { loss, gradient, isEmpty: totalWeight === 0 };
    });
  }

  /** Σ weight × slot × each slot from it on, over the fold. Chunks are read apart, and added in float64. */
  async gramColumns(queries: readonly { fold: number; slot: number }[]): Promise<Float64Array[]> {
    const { slotCount, firstSlots } = this.job.table;
    const categoryOf = (slot: number) => firstSlots.findLastIndex((first) => first <= slot);
    const quads = Math.ceil(queries.length / 4);
    this.writeQueries(
      queries.map(({ fold, slot }) => [fold, slot, categoryOf(slot)]),
      quads,
    );
    const columns = queries.map(() => new Float64Array(slotCount));
    for (const chunk of this.chunks) {
      const total = this.tf.tidy(() => {
        const run = this.runnerFor(chunk, quads);
        const threads = (chunk.pieces.size / 4) * quads;
        const sums = run(GRAM_KERNELS.pieces, {}, threads, 2 * threads);
        return run(GRAM_KERNELS.totals, { sums }, slotCount * quads, 2 * slotCount * quads);
      });
      const pairs = await this.gpu.checked(total.data().finally(() => total.dispose()));
      columns.forEach((column, query) => {
        for (let slot = 0, at = query; slot < slotCount; slot++, at += quads * 8)
          column[slot] += pairs[at] + pairs[at + quads * 4];
      });
    }
    return columns;
  }

  dispose(): void {
    for (const { buffer, tensor } of this.residents.splice(0)) {
      tensor.dispose();
      buffer.destroy();
    }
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

  private sumChunk(chunk: DeviceChunk, quads: number): Tensor {
    const { outputs, table } = this.job;
    const run = this.runnerFor(chunk, quads);
    // Passes narrow as fits finish, but results keep the full width: TensorFlow.js reuses a buffer only at its size.
    const step = (kernel: Kernel, results: Record<string, Tensor>, threads: number, vectors = threads) =>
      run(kernel, results, threads * quads, (vectors * this.capacity) / 4);
    const rows = chunk.dense.size / table.denseCount;
    const residuals = step(KERNELS.residuals, {}, rows, rows * (outputs + 1));
    const sums = step(KERNELS.pieces, { residuals }, (chunk.pieces.size / 4) * outputs);
    return step(KERNELS.totals, { sums }, (table.slotCount + TALLIES) * outputs);
  }

  /** A kernel takes the inputs that it names from the chunk, the queries and earlier results. */
  private runnerFor(chunk: DeviceChunk, quads: number) {
    const { loss, outputs, table } = this.job;
    const { slotCount, denseCount, categoryCount } = table;
    const rows = chunk.dense.size / denseCount;
    const sizes = { loss, quads, outputs, rows, slotCount, denseCount, categoryCount };
    const resident = { ...chunk, weights: this.weights.tensor, queries: this.queries.tensor };
    return ({ name }: Kernel, results: Record<string, Tensor>, threads: number, vectors: number) =>
      this.tf.engine().runKernel<Tensor>(name, { ...resident, ...results }, { ...sizes, threads, vectors });
  }

  /** Field × query. */
  private writeQueries(queries: QueryFields[], quads: number): void {
    const packed = new Int32Array(3 * quads * 4);
    queries.forEach((fields, query) =>
      fields.forEach((value, field) => (packed[field * quads * 4 + query] = value)),
    );
    this.write(this.queries, packed);
  }

  /** A buffer of Tabfit's own: TensorFlow.js would make a new one for every upload. */
  private allocate(label: string, length: number, type: "float32" | "int32"): Resident {
    const buffer = createBuffer(this.gpu, label, length * 4);
    const resident = { buffer, tensor: this.tf.tensor({ buffer, zeroCopy: true }, [length], type) };
    this.residents.push(resident);
    return resident;
  }

  private write({ buffer, tensor }: Resident, values: Float32Array | Int32Array): Tensor {
    upload(this.gpu, buffer, values);
    return tensor;
  }
}
