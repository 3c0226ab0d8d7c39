/** The table on the GPU: uploaded once, then asked for the losses and gradients of many fits in one pass. */
import type { Tensor } from "@tensorflow/tfjs";
import type { WebGPUBackend } from "@tensorflow/tfjs-backend-webgpu";
import { GpuError, messageOf } from "../../../base/errors.ts";
import { pause } from "../../../base/pause.ts";
import { EVERY_ROW } from "../../linear/batches.ts";
import type { Query } from "../../linear/descent.ts";
import type { LinearJob, Evaluation } from "../../linear/jobs.ts";
import type { Gpu } from "../gpu.ts";
import { createBuffer, upload } from "../session.ts";
import { capacityFor, chunksOf, TALLIES, type Chunk, type Needs } from "./chunks.ts";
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

/** Waits for a pass that is under way. There may be two, to be read in the order of their starts. */
export type Reader<T> = () => Promise<T>;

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
  private readonly totals: Resident;
  private readonly scratch: Record<string, Tensor> = {};
  /** One is filled while the other is read. */
  private readonly stagings: GPUBuffer[];

  constructor(
    private readonly tf: TensorFlow,
    private readonly gpu: Gpu,
    private readonly job: LinearJob,
    private readonly needs: Needs,
  ) {
    // `startPass` decides.
    tf.env().set("WEBGPU_DEFERRED_SUBMIT_BATCH_SIZE", Infinity);
    const { quads, tiles } = capacityFor(job, needs, gpu);
    this.capacity = quads * 4;
    this.tilesInChunk = tiles;
    const perSlot = job.outputs * this.capacity;
    this.weights = this.allocate("weights", job.table.slotCount * perSlot, "float32");
    this.queries = this.allocate("queries", 3 * this.capacity, "int32");
    this.totals = this.allocate("totals", 2 * (job.table.slotCount + TALLIES) * perSlot, "float32");
    this.stagings = [0, 1].map(() =>
      createBuffer(gpu, "readbacks", this.totals.buffer.size, GPUBufferUsage.MAP_READ),
    );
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
    const sizes = this.chunks.map((chunk) => this.sizesOf(chunk));
    const perRow = (this.job.outputs + 1) * this.capacity;
    const pieces = Math.max(...sizes.map(({ pieceCount }) => pieceCount));
    this.scratch.residuals = this.allocate("residuals", sizes[0].rows * perRow, "float32").tensor;
    this.scratch.sums = this.allocate("sums", pieces * perRow, "float32").tensor;
  }

  /** Over slots. */
  evaluate(queries: readonly Query[]): Reader<Evaluation[]> {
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

    const read = this.startPass(
      place(0, 0, slotCount + TALLIES),
      { quads, outputs },
      ({ rows, pieceCount }) => [
        [KERNELS.residuals, rows],
        [KERNELS.pieces, pieceCount * outputs],
        [KERNELS.totals, (slotCount + TALLIES) * outputs],
      ],
    );
    const evaluationsIn = (sums: Float32Array) =>
      queries.map(({ weights }, query) => {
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
    return () => read().then(evaluationsIn);
  }

  /** Σ weight × slot × each slot from it on, over the fold. */
  gramColumns(queries: readonly { fold: number; slot: number }[]): Reader<Float64Array[]> {
    const { slotCount, firstSlots } = this.job.table;
    const categoryOf = (slot: number) => firstSlots.findLastIndex((first) => first <= slot);
    const quads = Math.ceil(queries.length / 4);
    this.writeQueries(
      queries.map(({ fold, slot }) => [fold, slot, categoryOf(slot)]),
      quads,
    );
    const half = slotCount * quads * 4;
    const read = this.startPass(2 * half, { quads, outputs: 1 }, ({ pieceCount }) => [
      [GRAM_KERNELS.pieces, pieceCount],
      [GRAM_KERNELS.totals, slotCount],
    ]);
    return async () => {
      const pairs = await read();
      const sumAt = (at: number) => pairs[at] + pairs[at + half];
      return queries.map((_, query) =>
        new Float64Array(slotCount).map((_, slot) => sumAt(slot * quads * 4 + query)),
      );
    };
  }

  dispose(): void {
    for (const staging of this.stagings) staging.destroy();
    for (const { buffer, tensor } of this.residents.splice(0)) {
      tensor.dispose();
      buffer.destroy();
    }
  }

  private sizesOf({ dense, pieces }: DeviceChunk) {
    const { slotCount, denseCount, categoryCount } = this.job.table;
    return {
      slotCount,
      denseCount,
      categoryCount,
      rows: dense.size / denseCount,
      pieceCount: pieces.size / 4,
    };
  }

  /** Runs the kernels on each chunk, with so many threads for each quad, and reads the first `length` totals. */
  private startPass(
    length: number,
    shape: { quads: number; outputs: number },
    kernelsFor: (sizes: { rows: number; pieceCount: number }) => [Kernel, number][],
  ): Reader<Float32Array> {
    const { gpu, tf, totals } = this;
    const { loss, lossParameter } = this.job;
    const backend = tf.backend() as WebGPUBackend;
    const tensors = {
      ...this.scratch,
      weights: this.weights.tensor,
      queries: this.queries.tensor,
      totals: totals.tensor,
    };
    for (const chunk of this.chunks) {
      const settings = { ...this.sizesOf(chunk), ...shape, loss, lossParameter };
      for (const [{ name }, threads] of kernelsFor(settings))
        tf.engine().runKernel(
          name,
          { ...tensors, ...chunk },
          { ...settings, threads: threads * shape.quads },
        );
      backend.endComputePassEncoder();
      backend.submitQueue();
    }
    const [staging] = this.stagings.reverse();
    const commands = gpu.device.createCommandEncoder();
    commands.copyBufferToBuffer(totals.buffer, 0, staging, 0, 4 * length);
    commands.clearBuffer(totals.buffer);
    gpu.device.queue.submit([commands.finish()]);
    // The job may end before it reads this, so a failure waits for the reader.
    const failure = staging
      .mapAsync(GPUMapMode.READ, 0, 4 * length)
      .catch((error: unknown) => new GpuError(`The GPU failed: ${messageOf(error)}`));
    return async () => {
      const error = await gpu.checked(failure);
      if (error) throw error;
      const values = new Float32Array(staging.getMappedRange(0, 4 * length).slice(0));
      staging.unmap();
      return values;
    };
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
