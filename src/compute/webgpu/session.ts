/** One job's use of the device: its buffers, its commands in short submissions, and its readbacks. */
import { GpuError, messageOf } from "../../base/errors.ts";
import { type Gpu, isSoftware } from "./gpu.ts";
import type { Kernel } from "./kernel.ts";

export type Buffers = Readonly<Record<string, GPUBuffer>>;

export interface BoundKernel {
  kernel: Kernel;
  group: GPUBindGroup;
}

/** Workgroups along x and y, or the place on the device that holds them. */
export type Grid = readonly [x: number, y?: number] | { buffer: GPUBuffer; offset: number };

const STAGING_BYTES = 2 ** 23;
const SUBMISSION_MS = 50;
/** In cells of data. The most is a cap, because cheap submissions may be followed by dear ones. */
const SUBMISSION_WORK = { least: 2 ** 18, mostOnSoftware: 2 ** 22, most: 2 ** 32 };

/** The most bytes that the device itself lets a binding have. */
export function deviceBindingBytes({ device: { limits } }: Gpu): number {
  return Math.min(limits.maxStorageBufferBindingSize, limits.maxBufferSize);
}

/** A buffer of zeros that the caller destroys. */
export function createBuffer(
  gpu: Gpu,
  label: string,
  bytes: number,
  usage = GPUBufferUsage.STORAGE,
): GPUBuffer {
  if (bytes > deviceBindingBytes(gpu)) {
    throw new GpuError(`The GPU cannot hold this job's ${label}: they need a buffer of ${bytes} bytes.`);
  }
  gpu.counts.buffersCreated++;
  const copies = GPUBufferUsage.COPY_DST | (usage === GPUBufferUsage.MAP_READ ? 0 : GPUBufferUsage.COPY_SRC);
  return gpu.device.createBuffer({ label, size: Math.max(bytes, 16), usage: usage | copies });
}

/** Takes effect before any command that has not been submitted yet. */
export function upload(gpu: Gpu, buffer: GPUBuffer, data: ArrayBufferView): void {
  gpu.counts.bytesUploaded += data.byteLength;
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  for (let offset = 0; offset < bytes.length; offset += STAGING_BYTES) {
    const part = bytes.subarray(offset, offset + STAGING_BYTES);
    // Shared memory is copied first: the `webgpu` package 0.6 crashes the process on it.
    gpu.device.queue.writeBuffer(buffer, offset, data.buffer instanceof ArrayBuffer ? part : part.slice());
  }
}

export class Session {
  private readonly owned: GPUBuffer[] = [];
  private readonly staging: GPUBuffer;
  private reads: Uint32Array[] = [];
  private stagedBytes = 0;
  private encoder?: GPUCommandEncoder;
  private work = 0;
  private workAllowed = SUBMISSION_WORK.least;
  private readonly mostWork: number;
  private running: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly gpu: Gpu,
    readonly signal?: AbortSignal,
  ) {
    this.mostWork = isSoftware(gpu) ? SUBMISSION_WORK.mostOnSoftware : SUBMISSION_WORK.most;
    this.staging = this.buffer("readbacks", STAGING_BYTES, GPUBufferUsage.MAP_READ);
  }

  /** Runs `work` alone on the device, and frees its buffers however it ends. */
  static run<T>(
    gpu: Gpu,
    signal: AbortSignal | undefined,
    work: (session: Session) => Promise<T>,
  ): Promise<T> {
    return gpu.exclusively(async () => {
      signal?.throwIfAborted();
      const session = new Session(gpu, signal);
      try {
        return await work(session);
      } finally {
        for (const buffer of session.owned) buffer.destroy();
      }
    });
  }

  buffer(label: string, bytes: number, usage?: number): GPUBuffer {
    const buffer = createBuffer(this.gpu, label, bytes, usage);
    this.owned.push(buffer);
    return buffer;
  }

  bufferOf(label: string, data: ArrayBufferView, usage?: number): GPUBuffer {
    const buffer = this.buffer(label, data.byteLength, usage);
    upload(this.gpu, buffer, data);
    return buffer;
  }

  /** Gives each of the kernel's variables the buffer of the same name. */
  bind(kernel: Kernel, buffers: Buffers): BoundKernel {
    const { label, layout, bindings } = kernel;
    const entries = bindings.map(({ name, binding }) => ({ binding, resource: { buffer: buffers[name] } }));
    return { kernel, group: this.gpu.device.createBindGroup({ label, layout, entries }) };
  }

  /** `work` bounds the cells that the dispatch visits. Waits only when enough work for a submission has gathered. */
  async dispatch({ kernel, group }: BoundKernel, grid: Grid, work = 0): Promise<void> {
    const pass = this.commands().beginComputePass({ label: kernel.label });
    pass.setPipeline(kernel.pipeline);
    pass.setBindGroup(0, group);
    if ("buffer" in grid) pass.dispatchWorkgroupsIndirect(grid.buffer, grid.offset);
    else pass.dispatchWorkgroups(grid[0], grid[1] ?? 1);
    pass.end();
    this.gpu.counts.dispatches++;
    this.work += work;
    if (this.work >= this.workAllowed) await this.pace();
  }

  clear(buffer: GPUBuffer): void {
    this.commands().clearBuffer(buffer);
  }

  /** The buffer's first words as they are at this point in the commands. The array is filled by `settle`. */
  async read(buffer: GPUBuffer, wordCount = buffer.size / 4): Promise<Uint32Array> {
    const words = new Uint32Array(wordCount);
    for (let first = 0; first < wordCount; first += STAGING_BYTES / 4) {
      const part = words.subarray(first, first + STAGING_BYTES / 4);
      if (this.stagedBytes + part.byteLength > STAGING_BYTES) await this.settle();
      this.commands().copyBufferToBuffer(buffer, 4 * first, this.staging, this.stagedBytes, part.byteLength);
      this.stagedBytes += part.byteLength;
      this.reads.push(part);
    }
    return words;
  }

  /** One readback for all the reads since the last. */
  async settle(): Promise<void> {
    this.submit();
    await this.waitFor(this.staging.mapAsync(GPUMapMode.READ, 0, this.stagedBytes));
    const mapped = this.staging.getMappedRange(0, this.stagedBytes);
    let offset = 0;
    for (const part of this.reads) {
      part.set(new Uint32Array(mapped, offset, part.length));
      offset += part.byteLength;
    }
    this.staging.unmap();
    this.gpu.counts.readbacks++;
    this.gpu.counts.bytesRead += offset;
    this.reads = [];
    this.stagedBytes = 0;
  }

  private commands(): GPUCommandEncoder {
    return (this.encoder ??= this.gpu.device.createCommandEncoder());
  }

  private submit(): void {
    this.gpu.device.queue.submit([this.commands().finish()]);
    this.encoder = undefined;
    this.work = 0;
  }

  /** Waits for the submission before this one, so that the device never idles and never has more than two. */
  private async pace(): Promise<void> {
    this.submit();
    const previous = this.running;
    // A lost device is reported through `throwIfFailed`.
    this.running = this.gpu.device.queue.onSubmittedWorkDone().catch(() => undefined);
    const started = performance.now();
    await this.waitFor(previous);
    const factor = performance.now() - started < SUBMISSION_MS ? 2 : 0.5;
    this.workAllowed = Math.min(this.mostWork, Math.max(SUBMISSION_WORK.least, this.workAllowed * factor));
  }

  private async waitFor(event: Promise<unknown>): Promise<void> {
    await event.catch((error: unknown) => {
      throw new GpuError(`The GPU failed: ${messageOf(error)}`);
    });
    this.gpu.throwIfFailed();
    this.signal?.throwIfAborted();
  }
}
