import { InputError, messageOf } from "../base/errors.ts";
import { count } from "../base/words.ts";
import type { Backend, BackendChoice } from "../compute/backend.ts";
import { cpuBackend } from "../compute/cpu/backend.ts";
import { adapterName, Gpu, isSoftware } from "../compute/webgpu/gpu.ts";
import { FAMILIES } from "../models/catalogue.ts";
import type { FitRequest } from "../models/learner.ts";
import { learnerOf } from "../models/learners.ts";
import type { ModelKind } from "../models/parameters.ts";
import type { Host } from "../platform/host.ts";
import { checkedFirst } from "./network-check.ts";
import { calibrate, calibrationSchema, type Calibration } from "./race.ts";

export interface Chosen {
  backend: Backend;
  /** A sentence for the user. */
  reason: string;
}

interface Device {
  gpu: Gpu;
  backend: Backend;
  name: string;
  software: boolean;
}

/** Values read. A CPU is through this in a second or two, before a GPU has compiled its shaders. */
const LEAST_GPU_WORK = 2e9;
/** Of networks, which compile while the threads do other work: about half a second of one core. */
const LEAST_DENSE_WORK = 5e8;
/** Fewer make batches so small that a core takes a step as soon as a GPU has been told to. */
const LEAST_DENSE_ROWS = 1000;

/** Raise it when a kernel's speed changes, so that stored calibrations are taken again. */
const CALIBRATION_VERSION = 2;

/** Owns the back ends, and chooses between them. */
export class Hardware {
  readonly cpu: Backend;
  private device?: Device;
  private opening?: Promise<Device>;

  constructor(private readonly host: Host) {
    this.cpu = cpuBackend(host.pool);
  }

  async choose(
    choice: BackendChoice,
    kind: ModelKind,
    request: FitRequest,
    signal: AbortSignal,
  ): Promise<Chosen> {
    if (choice === "cpu") return this.onCpu("The CPU was asked for");
    if (choice === "webgpu") {
      const { backend, name, software } = await this.requireGpu();
      return {
        backend,
        reason: `WebGPU was asked for; it runs on ${name}${software ? ", in software" : ""}.`,
      };
    }
    try {
      return await this.chooseByItself(kind, request, signal);
    } catch (error) {
      signal.throwIfAborted();
      return this.onCpu(`The GPU could not be used (${messageOf(error)})`);
    }
  }

  async requireGpu(): Promise<Device> {
    if (this.device && !this.device.gpu.hasFailed) return this.device;
    const adapter = await this.host.requestAdapter({ allowSoftware: true });
    if (adapter) return this.deviceOf(adapter);
    throw new InputError(
      "WebGPU was asked for, but there is no WebGPU adapter here. Choose the auto or cpu back end.",
    );
  }

  onCpu(why: string): Chosen {
    return {
      backend: this.cpu,
      reason: `${why}; it runs as WebAssembly on ${count(this.host.pool.size, "thread")}.`,
    };
  }

  /** Starts threads for so many tasks, so that they load while their work is made ready. */
  warm(tasks: number): void {
    this.host.pool.warm(tasks);
  }

  /** Ends the threads and frees the GPU's buffers; both come back when needed. */
  rest(): void {
    this.host.pool.close();
    this.device?.gpu.rest();
  }

  close(): void {
    this.rest();
    this.device?.gpu.close();
    this.device = undefined;
  }

  private async chooseByItself(kind: ModelKind, request: FitRequest, signal: AbortSignal): Promise<Chosen> {
    const { isDense } = FAMILIES[kind].tags;
    const [work, rows] = [learnerOf(kind).work(request), request.folds[0].train.length];
    const isSmall = isDense ? work < LEAST_DENSE_WORK || rows < LEAST_DENSE_ROWS : work < LEAST_GPU_WORK;
    const tooSmall = this.onCpu("This work is too small for a GPU to pay");
    if (isSmall && this.host.adapterIsSlowToFind) return tooSmall;
    const adapter = await this.host.requestAdapter({ allowSoftware: false });
    if (!adapter) return this.onCpu("There is no WebGPU adapter here");
    if (isSoftware(adapter))
      return this.onCpu("The only WebGPU adapter here is software, slower than the CPU");
    if (isSmall) return tooSmall;

    const device = await this.deviceOf(adapter);
    // No race: the GPU need not be the faster.
    if (isDense)
      return {
        backend: device.backend,
        reason: `${device.name} trains the networks, which leaves the threads to the other models.`,
      };
    const { agrees, breakEven } = await this.calibration(kind, device, signal);
    if (!agrees) return this.onCpu(`${device.name} gave wrong answers in a check`);
    const size = rows * request.data.features.length;
    if (breakEven === null || size < breakEven)
      return this.onCpu(`The CPU measured faster than ${device.name} at this size`);
    return { backend: device.backend, reason: `${device.name} measured faster than the CPU at this size.` };
  }

  /** Stored, so that the same work gets the same back end, and so the same model, every time. */
  private async calibration(kind: ModelKind, device: Device, signal: AbortSignal): Promise<Calibration> {
    const key = ["calibration", CALIBRATION_VERSION, kind, device.name, this.host.pool.size].join("-");
    const stored = calibrationSchema.safeParse(await this.host.memo.get(key));
    if (stored.success) return stored.data;
    const measured = await calibrate(kind, { cpu: this.cpu, gpu: device.backend }, signal);
    await this.host.memo.set(key, measured);
    return measured;
  }

  /** Models that choose at the same time share one device. */
  private async deviceOf(adapter: GPUAdapter): Promise<Device> {
    if (this.device && !this.device.gpu.hasFailed) return this.device;
    return (this.opening ??= this.open(adapter).finally(() => (this.opening = undefined)));
  }

  private async open(adapter: GPUAdapter): Promise<Device> {
    this.device?.gpu.close();
    const [gpu, { gpuBackend }] = await Promise.all([
      Gpu.open(adapter),
      import("../compute/webgpu/backend.ts"),
    ]);
    const backend = gpuBackend(gpu, this.cpu);
    this.device = {
      gpu,
      backend: { ...backend, neural: checkedFirst(backend.neural) },
      name: adapterName(adapter),
      software: isSoftware(adapter),
    };
    return this.device;
  }
}
