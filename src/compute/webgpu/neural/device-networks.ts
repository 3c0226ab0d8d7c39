/** A job's networks on the GPU: uploaded once, then stepped, judged and read. It waits for the device only to read. */
import type { Tensor } from "@tensorflow/tfjs";
import type { WebGPUBackend } from "@tensorflow/tfjs-backend-webgpu";
import { GpuError, messageOf } from "../../../base/errors.ts";
import { pause } from "../../../base/pause.ts";
import type { EpochLoss, NeuralJob } from "../../neural/jobs.ts";
import { ratesAt, stepsPerEpoch } from "../../neural/training.ts";
import type { Gpu } from "../gpu.ts";
import { createBuffer, upload } from "../session.ts";
import type { TensorFlow } from "../tensorflow.ts";
import { NETWORK_KERNELS, NETWORK_LOSSES, type NetworkKernel, type Settings } from "./kernels.ts";
import {
  COPIES,
  FIELDS,
  lengthsOf,
  packParameters,
  packRows,
  sizesOf,
  SUBMISSION_STEPS,
  type BufferName,
} from "./layout.ts";

/** Between two chances to stop. */
const PACKED_QUADS = 2 ** 18;

function asGpuError(error: unknown): never {
  throw new GpuError(`The GPU failed: ${messageOf(error)}`);
}

export class DeviceNetworks {
  private readonly backend: WebGPUBackend;
  private readonly settings: Settings;
  private readonly buffers = {} as Record<BufferName, GPUBuffer>;
  private readonly tensors = {} as Record<BufferName, Tensor>;
  private readonly staging: GPUBuffer;

  constructor(
    private readonly tf: TensorFlow,
    private readonly gpu: Gpu,
    private readonly job: NeuralJob,
  ) {
    this.backend = tf.backend() as WebGPUBackend;
    // `submit` decides.
    tf.env().set("WEBGPU_DEFERRED_SUBMIT_BATCH_SIZE", Infinity);
    this.settings = {
      ...sizesOf(job),
      networks: job.networks.length,
      loss: NETWORK_LOSSES.indexOf(job.loss),
      lossParameter: job.lossParameter,
      patience: Math.min(Math.max(1, job.patience), job.epochs),
      dropLimit: (job.dropout * 2 ** 32) | 0,
      keptFactor: 1 / (1 - job.dropout),
      epoch: 0,
      step: 0,
      isTraining: 0,
    };
    const lengths = lengthsOf(job);
    for (const name of Object.keys(lengths) as BufferName[]) {
      const buffer = (this.buffers[name] = createBuffer(gpu, name, 4 * lengths[name]));
      this.tensors[name] = tf.tensor(
        { buffer, zeroCopy: true },
        [lengths[name]],
        name === "lists" ? "int32" : "float32",
      );
    }
    this.staging = createBuffer(
      gpu,
      "readbacks",
      4 * (lengths.progress + lengths.best),
      GPUBufferUsage.MAP_READ,
    );
  }

  async prepare(signal: AbortSignal): Promise<void> {
    const idle = () => Object.values(NETWORK_KERNELS).forEach((kernel) => this.run(kernel, { networks: 0 }));
    // The driver compiles on its own threads, while this one goes on with other models.
    this.tf.env().set("WEBGPU_ENGINE_COMPILE_ONLY", true);
    idle();
    this.tf.env().set("WEBGPU_ENGINE_COMPILE_ONLY", false);
    await this.backend.checkCompileCompletionAsync().catch(asGpuError);
    // TensorFlow.js makes a buffer for the uniforms of each dispatch in a submission, and then reuses them.
    for (let step = 0; step < SUBMISSION_STEPS; step++) idle();
    this.submit();
    await this.upload(signal);
  }

  /** Submits some of an epoch's steps, within one run of `SUBMISSION_STEPS`. A network with a shorter epoch sits the last ones out. */
  train(epoch: number, first: number, end: number): void {
    const { job } = this;
    const rates = new Float32Array(2 * job.networks.length * SUBMISSION_STEPS);
    for (let step = first; step < end; step++) {
      for (const [at, network] of job.networks.entries()) {
        const steps = stepsPerEpoch(network, job);
        const { rate, shrink } = ratesAt(epoch * steps + step, job.epochs * steps, job);
        rates.set([rate, shrink], 2 * (at * SUBMISSION_STEPS + (step % SUBMISSION_STEPS)));
      }
      this.run(NETWORK_KERNELS.pass, { epoch, step, isTraining: 1 });
      this.run(NETWORK_KERNELS.update, { epoch, step });
    }
    upload(this.gpu, this.buffers.rates, rates);
    this.submit();
  }

  /** Submits some batches of the evaluation rows. */
  evaluate(first: number, end: number): void {
    for (let step = first; step < end; step++) this.run(NETWORK_KERNELS.pass, { step });
    this.submit();
  }

  endEpoch(epoch: number): void {
    this.run(NETWORK_KERNELS.judge, { epoch });
    this.run(NETWORK_KERNELS.keep, { epoch });
    this.submit();
  }

  /** One readback, and one at a time: each network's losses in these epochs, and if asked its best parameters. */
  async read(firstEpoch: number, endEpoch: number, withParameters: boolean) {
    const { gpu, staging, buffers, job } = this;
    const { networks, parameterQuads } = this.settings;
    const epochBytes = 16 * networks;
    const lossBytes = epochBytes * (endEpoch - firstEpoch);
    const bestBytes = withParameters ? buffers.best.size : 0;
    const commands = gpu.device.createCommandEncoder();
    commands.copyBufferToBuffer(buffers.progress, epochBytes * (1 + firstEpoch), staging, 0, lossBytes);
    commands.copyBufferToBuffer(buffers.best, 0, staging, lossBytes, bestBytes);
    gpu.device.queue.submit([commands.finish()]);
    await gpu.checked(staging.mapAsync(GPUMapMode.READ, 0, lossBytes + bestBytes)).catch((error: unknown) => {
      gpu.throwIfFailed();
      asGpuError(error);
    });
    const read = new Float32Array(staging.getMappedRange(0, lossBytes + bestBytes));
    const found = job.networks.map((_, network) => {
      const losses = Array.from({ length: endEpoch - firstEpoch }, (_, epoch): EpochLoss => {
        const [train, validation, , evaluated] = read.subarray(4 * (epoch * networks + network));
        return { train, validation: evaluated > 0 ? validation : NaN };
      });
      const first = lossBytes / 4 + 4 * network * parameterQuads;
      return { losses, ...(withParameters && { parameters: read.slice(first, first + 4 * parameterQuads) }) };
    });
    staging.unmap();
    return found;
  }

  dispose(): void {
    this.tf.dispose(this.tensors);
    for (const buffer of [...Object.values(this.buffers), this.staging]) buffer.destroy();
  }

  private async upload(signal: AbortSignal): Promise<void> {
    const { gpu, job, buffers } = this;
    const sizes = sizesOf(job);
    let listed = FIELDS.length * job.networks.length;
    const list = (values: Int32Array) => {
      upload(gpu, buffers.lists, values, 4 * listed);
      return (listed += values.length) - values.length;
    };

    const folds: { FIRST_ROW: number; OWNERS: number }[] = [];
    const slice = Math.ceil(PACKED_QUADS / sizes.rowQuads);
    let firstRow = 0;
    for (const rows of job.folds) {
      const owners = new Int32Array(sizes.tableRows);
      for (let first = 0; first < rows.rowCount; first += slice) {
        const packed = packRows(rows, first, Math.min(first + slice, rows.rowCount), sizes, owners);
        upload(gpu, buffers.data, packed, 16 * sizes.rowQuads * (firstRow + first));
        await pause(signal);
      }
      folds.push({ FIRST_ROW: firstRow, OWNERS: list(owners) });
      firstRow += rows.rowCount;
    }

    for (const [at, { fold, key, fitRows, evaluationRows }] of job.networks.entries()) {
      const fields = {
        ...folds[fold],
        KEY: key,
        FIT_ROWS: list(fitRows),
        FIT_COUNT: fitRows.length,
        EVALUATION_ROWS: list(evaluationRows),
        EVALUATION_COUNT: evaluationRows.length,
      };
      upload(
        gpu,
        buffers.lists,
        Int32Array.from(FIELDS, (name) => fields[name]),
        4 * FIELDS.length * at,
      );
      upload(
        gpu,
        buffers.parameters,
        packParameters(job.shape, key),
        16 * at * COPIES.length * sizes.parameterQuads,
      );
      await pause(signal);
    }
  }

  private run({ name }: NetworkKernel, changes: Partial<Settings>): void {
    this.tf.engine().runKernel(name, this.tensors, { ...this.settings, ...changes });
  }

  private submit(): void {
    this.backend.endComputePassEncoder();
    this.backend.submitQueue();
  }
}
