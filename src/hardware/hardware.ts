import { untilAborted } from "../base/concurrency.ts";
import { InputError, messageOf } from "../base/errors.ts";
import { count } from "../base/words.ts";
import type { Backend, BackendChoice } from "../compute/backend.ts";
import { cpuBackend } from "../compute/cpu/backend.ts";
import { adapterName, Gpu, isSoftware } from "../compute/webgpu/gpu.ts";
import type { FitRequest } from "../models/learner.ts";
import { learnerOf } from "../models/learners.ts";
import type { ModelKind } from "../models/parameters.ts";
import type { Host } from "../platform/host.ts";
import { networksAgree } from "./network-check.ts";
import { calibrate, calibrationSchema, isRaced, type Calibration } from "./race.ts";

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
  /** Absent until it has been checked. */
  networksAgree?: boolean;
}

/** Values read. A CPU is through this in a second or two, before a GPU has compiled its shaders. */
const LEAST_GPU_WORK = 2e9;
/** Of networks, which compile while the threads do other work: about half a second of one core. */
const LEAST_UNRACED_WORK = 5e8;

/** Raise it when a kernel's speed changes, so that stored calibrations are taken again. */
const CALIBRATION_VERSION = 2;

/** Owns the back ends, and chooses between them. */
export class Hardware {
  readonly cpu: Backend;
  private device?: Device;
  private opening?: Promise<Device>;
  private turn: Promise<unknown> = Promise.resolve();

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
    const isSmall = learnerOf(kind).work(request) < (isRaced(kind) ? LEAST_GPU_WORK : LEAST_UNRACED_WORK);
    const tooSmall = this.onCpu("This work is too small for a GPU to pay");
    if (isSmall && this.host.adapterIsSlowToFind) return tooSmall;
    const adapter = await this.host.requestAdapter({ allowSoftware: false });
    if (!adapter) return this.onCpu("There is no WebGPU adapter here");
    if (isSoftware(adapter))
      return this.onCpu("The only WebGPU adapter here is software, slower than the CPU");
    if (isSmall) return tooSmall;

    const device = await this.deviceOf(adapter);
    const wrong = this.onCpu(`${device.name} gave wrong answers in a check`);
    if (!isRaced(kind)) {
      device.networksAgree ??= await networksAgree(device.backend.neural, signal);
      const reason = `${device.name} trains the networks, which leaves the threads to the other models.`;
      return device.networksAgree ? { backend: device.backend, reason } : wrong;
    }
    const { agrees, breakEven } = await this.calibration(kind, device, signal);
    if (!agrees) return wrong;
    const size = request.folds[0].train.length * request.data.features.length;
    if (breakEven === null || size < breakEven)
      return this.onCpu(`The CPU measured faster than ${device.name} at this size`);
    return { backend: device.backend, reason: `${device.name} measured faster than the CPU at this size.` };
  }

  /** Stored, so that the same work gets the same back end, and so the same model, every time. */
  private async calibration(kind: ModelKind, device: Device, signal: AbortSignal): Promise<Calibration> {
    const key = ["calibration", CALIBRATION_VERSION, kind, device.name, this.host.pool.size].join("-");
    const stored = calibrationSchema.safeParse(await this.host.memo.get(key));
    if (stored.success) return stored.data;
    const measured = await this.inTurn(
      () => calibrate(kind, { cpu: this.cpu, gpu: device.backend }, signal),
      signal,
    );
    await this.host.memo.set(key, measured);
    return measured;
  }

  /** Races and networks take turns, or a race would store its wait for the networks as the GPU's time. */
  private inTurn<T>(work: () => Promise<T>, signal: AbortSignal): Promise<T> {
    const result = this.turn.then(work);
    this.turn = result.catch(() => undefined);
    return untilAborted(result, signal);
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
    const { neural, ...others } = gpuBackend(gpu, this.cpu);
    this.device = {
      gpu,
      backend: {
        ...others,
        neural: {
          train: (job, signal, onUpdate) => this.inTurn(() => neural.train(job, signal, onUpdate), signal),
        },
      },
      name: adapterName(adapter),
      software: isSoftware(adapter),
    };
    return this.device;
  }
}
