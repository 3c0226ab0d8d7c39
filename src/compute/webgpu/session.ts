/** One job's use of the device: its buffers, its commands in short submissions, and its readbacks. */
import { GpuError, messageOf } from "../../base/errors.ts";
import { isSoftware, deviceBindingBytes, type Gpu } from "./gpu.ts";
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
  const copies = GPUBufferUsage.COPY_DST | (usage === GPUBufferUsage.MAP_READ ? 0 : GPUBufferUsage.COPY_SRC);
  return gpu.device.createBuffer({ label, size: Math.max(bytes, 16), usage: usage | copies });
}

/** Takes effect before any command that has not been submitted yet. */
export function upload(gpu: Gpu, buffer: GPUBuffer, data: ArrayBufferView, firstByte = 0): void {
  const bytes = new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  for (let offset = 0; offset < bytes.length; offset += STAGING_BYTES) {
    const part = bytes.subarray(offset, offset + STAGING_BYTES);
    // Shared memory is copied first: the `webgpu` package 0.6 crashes the process on it.
    gpu.device.queue.writeBuffer(
      buffer,
      firstByte + offset,
      data.buffer instanceof ArrayBuffer ? part : part.slice(),
    );
  }
}

export class Session {
  private readonly owned: GPUBuffer[] = [];
  /** One is filled while the other is read. */
  private readonly stagings: GPUBuffer[];
  private arriving = Promise.resolve();
  private reads: Uint32Array[] = [];
  private stagedBytes = 0;
  private encoder?: GPUCommandEncoder;
  private pass?: GPUComputePassEncoder;
  private work = 0;
  private workAllowed = SUBMISSION_WORK.least;
  private readonly mostWork: number;
  private running: Promise<unknown> = Promise.resolve();

  private constructor(
    readonly gpu: Gpu,
    readonly signal?: AbortSignal,
  ) {
    this.mostWork = isSoftware(gpu) ? SUBMISSION_WORK.mostOnSoftware : SUBMISSION_WORK.most;
    this.stagings = [0, 1].map(() => this.uncleared("readbacks", STAGING_BYTES, GPUBufferUsage.MAP_READ));
  }

  /** Runs `work` alone on the device, and leaves its buffers to the next job. A failure or a Stop frees them all. */
  static run<T>(
    gpu: Gpu,
    signal: AbortSignal | undefined,
    work: (session: Session) => Promise<T>,
  ): Promise<T> {
    return gpu.exclusively(async () => {
      signal?.throwIfAborted();
      const session = new Session(gpu, signal);
      try {
        return await work(session).finally(() => gpu.store.endJob(session.owned));
      } catch (error) {
        gpu.store.empty();
        throw error;
      }
    });
  }

  /** At least `bytes` long, and zero that far. A label always goes with the same usage. */
  buffer(label: string, bytes: number, usage?: number): GPUBuffer {
    const buffer = this.uncleared(label, bytes, usage);
    this.commands().clearBuffer(buffer, 0, bytes);
    return buffer;
  }

  bufferOf(label: string, data: ArrayBufferView, usage?: number): GPUBuffer {
    const buffer = this.uncleared(label, data.byteLength, usage);
    upload(this.gpu, buffer, data);
    return buffer;
  }

  /** Data that kernels only read. It is made and uploaded unless an earlier job left it under the same key. */
  resident(label: string, key: string, bytes: number, data: () => ArrayBufferView): GPUBuffer {
    return this.gpu.store.resident(`${label} ${key}`, bytes, () => {
      const buffer = createBuffer(this.gpu, label, bytes);
      upload(this.gpu, buffer, data());
      return buffer;
    });
  }

  /** Takes effect after the commands so far. */
  write(buffer: GPUBuffer, data: ArrayBufferView): void {
    this.submit();
    upload(this.gpu, buffer, data);
  }

  /** Gives each of the kernel's variables the buffer of the same name. */
  bind(kernel: Kernel, buffers: Buffers): BoundKernel {
    const { label, layout, bindings } = kernel;
    const entries = bindings.map(({ name, binding }) => ({ binding, resource: { buffer: buffers[name] } }));
    return { kernel, group: this.gpu.device.createBindGroup({ label, layout, entries }) };
  }

  /** `work` bounds the cells that the dispatch visits. Waits only when enough work for a submission has gathered. */
  async dispatch({ kernel, group }: BoundKernel, grid: Grid, work = 0): Promise<void> {
    // WebGPU orders the dispatches of one pass, and a pass of its own for each costs the driver more.
    const pass = (this.pass ??= this.commands().beginComputePass());
    pass.setPipeline(kernel.pipeline);
    pass.setBindGroup(0, group);
    if ("buffer" in grid) pass.dispatchWorkgroupsIndirect(grid.buffer, grid.offset);
    else pass.dispatchWorkgroups(grid[0], grid[1] ?? 1);
    this.work += work;
    if (this.work >= this.workAllowed) await this.pace();
  }

  clear(buffer: GPUBuffer): void {
    this.commands().clearBuffer(buffer);
  }

  /** The buffer's first words as they are at this point in the commands. The array is filled by the next readback. */
  async read(buffer: GPUBuffer, wordCount: number): Promise<Uint32Array> {
    const words = new Uint32Array(wordCount);
    for (let first = 0; first < wordCount; first += STAGING_BYTES / 4) {
      const part = words.subarray(first, first + STAGING_BYTES / 4);
      if (this.stagedBytes + part.byteLength > STAGING_BYTES) await this.send();
      this.commands().copyBufferToBuffer(
        buffer,
        4 * first,
        this.stagings[0],
        this.stagedBytes,
        part.byteLength,
      );
      this.stagedBytes += part.byteLength;
      this.reads.push(part);
    }
    return words;
  }

  /** Starts one readback for all the reads since the last, and waits only for the readback before it. */
  async send(): Promise<void> {
    this.submit();
    const previous = this.arriving;
    this.arriving = this.receive(this.stagings[0], this.reads, this.stagedBytes);
    // The job may end in an error before it waits for this.
    this.arriving.catch(() => undefined);
    this.stagings.reverse();
    this.reads = [];
    this.stagedBytes = 0;
    await previous;
  }

  /** Waits for what was sent, while the device runs the commands that came after. */
  arrival(): Promise<void> {
    this.submit();
    return this.arriving;
  }

  async settle(): Promise<void> {
    await this.send();
    await this.arrival();
  }

  private async receive(staging: GPUBuffer, reads: Uint32Array[], bytes: number): Promise<void> {
    await this.waitFor(staging.mapAsync(GPUMapMode.READ, 0, bytes));
    const mapped = staging.getMappedRange(0, bytes);
    let offset = 0;
    for (const part of reads) {
      part.set(new Uint32Array(mapped, offset, part.length));
      offset += part.byteLength;
    }
    staging.unmap();
  }

  private uncleared(label: string, bytes: number, usage?: number): GPUBuffer {
    const buffer = this.gpu.store.takeSpare(label, bytes) ?? createBuffer(this.gpu, label, bytes, usage);
    this.owned.push(buffer);
    return buffer;
  }

  /** The encoder, outside any pass. */
  private commands(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = undefined;
    return (this.encoder ??= this.gpu.device.createCommandEncoder());
  }

  private submit(): void {
    if (!this.encoder) return;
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
