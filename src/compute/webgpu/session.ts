/** One job's use of the device: its buffers, its commands in short submissions, and its readbacks. */
import { total } from "../../base/arrays.ts";
import { untilAborted } from "../../base/concurrency.ts";
import { GpuError, messageOf } from "../../base/errors.ts";
import { clamp } from "../../base/numbers.ts";
import { isSoftware, deviceBindingBytes, type Gpu } from "./gpu.ts";
import type { Kernel } from "./kernel.ts";

export type Buffers = Readonly<Record<string, GPUBuffer>>;

export interface BoundKernel {
  kernel: Kernel;
  group: GPUBindGroup;
}

/** Workgroups along x and y. */
export type Grid = readonly [x: number, y?: number];

const STAGING_BYTES = 2 ** 23;
/** Making a dispatch costs about as much as visiting this many cells. */
const DISPATCH_WORK = 2 ** 16;
/**
 * A fast device needs many submissions queued: the host hears of each one late, and some have far less work than
 * their bound. A slow one must not get them.
 */
const QUEUE = { milliseconds: 250, mostSubmissions: 256 };

/**
 * The most cells of data that one submission visits, and so the most that a dispatch should. It is never raised after
 * quick submissions, since dear ones may follow: at 2 × 10⁹ cells a second, an integrated GPU takes 130 ms.
 */
export const submissionWork = (gpu: Gpu) => (isSoftware(gpu) ? 2 ** 22 : 2 ** 28);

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
  /** Submissions that are not known to be done, the oldest first. */
  private readonly queued: { work: number; done: Promise<void> }[] = [];
  /** How much work may be queued behind the oldest of them. */
  private backlog: number;
  private readonly mostWork: number;

  private constructor(
    readonly gpu: Gpu,
    readonly signal: AbortSignal | undefined,
    private readonly stagingBytes: number,
  ) {
    this.backlog = this.mostWork = submissionWork(gpu);
    this.stagings = [0, 1].map(() => this.uncleared("readbacks", stagingBytes, GPUBufferUsage.MAP_READ));
  }

  /**
   * Runs `work` alone on the device, and leaves its buffers to the next job. A failure or a Stop frees them all.
   * Reads of more than `readbackBytes` take several readbacks.
   */
  static run<T>(
    gpu: Gpu,
    signal: AbortSignal | undefined,
    work: (session: Session) => Promise<T>,
    readbackBytes = 0,
  ): Promise<T> {
    return gpu.exclusively(async () => {
      signal?.throwIfAborted();
      const session = new Session(gpu, signal, Math.max(STAGING_BYTES, readbackBytes));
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

  /** As `buffer`, but it may hold what the last job left in it. */
  uncleared(label: string, bytes: number, usage?: number): GPUBuffer {
    const buffer = this.gpu.store.takeSpare(label, bytes) ?? createBuffer(this.gpu, label, bytes, usage);
    this.owned.push(buffer);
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

  /** The parts in one buffer, each once, and the byte at which each starts. */
  joined(label: string, parts: readonly GPUBuffer[]): { buffer: GPUBuffer; offsets: number[] } {
    const distinct = [...new Set(parts)];
    if (distinct.length === 1) return { buffer: parts[0], offsets: parts.map(() => 0) };
    const bytesBefore = (place: number) => total(distinct.slice(0, place).map(({ size }) => size));
    const buffer = this.uncleared(label, bytesBefore(distinct.length));
    distinct.forEach((part, place) =>
      this.commands().copyBufferToBuffer(part, 0, buffer, bytesBefore(place), part.size),
    );
    return { buffer, offsets: parts.map((part) => bytesBefore(distinct.indexOf(part))) };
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

  /** `work` bounds the cells that the dispatch visits. Waits only while the device has enough queued. */
  async dispatch({ kernel, group }: BoundKernel, grid: Grid, work = 0): Promise<void> {
    if (this.work > 0 && this.work + work > this.mostWork) await this.pace();
    // WebGPU orders the dispatches of one pass, and a pass of its own for each costs the driver more.
    const pass = (this.pass ??= this.commands().beginComputePass());
    pass.setPipeline(kernel.pipeline);
    pass.setBindGroup(0, group);
    pass.dispatchWorkgroups(grid[0], grid[1] ?? 1);
    this.work += work + DISPATCH_WORK;
  }

  clear(buffer: GPUBuffer): void {
    this.commands().clearBuffer(buffer);
  }

  /** The buffer's words as they are at this point in the commands. The array is filled by the next readback. */
  async read(buffer: GPUBuffer, wordCount: number, firstWord = 0): Promise<Uint32Array> {
    const words = new Uint32Array(wordCount);
    for (let first = 0; first < wordCount; first += this.stagingBytes / 4) {
      const part = words.subarray(first, first + this.stagingBytes / 4);
      if (this.stagedBytes + part.byteLength > this.stagingBytes) await this.send();
      this.commands().copyBufferToBuffer(
        buffer,
        4 * (firstWord + first),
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

  /** The encoder, outside any pass. */
  private commands(): GPUCommandEncoder {
    this.pass?.end();
    this.pass = undefined;
    return (this.encoder ??= this.gpu.device.createCommandEncoder());
  }

  private submit(): void {
    if (!this.encoder) return;
    const { queue } = this.gpu.device;
    queue.submit([this.commands().finish()]);
    const [work, submitted] = [this.work, performance.now()];
    this.encoder = undefined;
    this.work = 0;
    if (work === 0) return;
    const onDone = () => {
      this.queued.shift();
      const wanted =
        performance.now() - submitted < QUEUE.milliseconds ? this.backlog + work : this.backlog / 2;
      this.backlog = clamp(wanted, this.mostWork, QUEUE.mostSubmissions * this.mostWork);
    };
    // A lost device is reported through `throwIfFailed`.
    this.queued.push({ work, done: queue.onSubmittedWorkDone().then(onDone, onDone) });
  }

  /** Submits, and waits for the oldest submissions, but only for those that have a full backlog behind them. */
  private async pace(): Promise<void> {
    this.submit();
    while (total(this.queued.slice(1).map(({ work }) => work)) >= this.backlog) {
      await this.waitFor(this.queued[0].done);
    }
  }

  private async waitFor(event: Promise<unknown>): Promise<void> {
    const checked = event.catch((error: unknown) => {
      throw new GpuError(`The GPU failed: ${messageOf(error)}`);
    });
    await (this.signal ? untilAborted(checked, this.signal) : checked);
    this.gpu.throwIfFailed();
  }
}
