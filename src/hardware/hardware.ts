import { untilAborted } from "../base/concurrency.ts";
import { InputError, messageOf } from "../base/errors.ts";
import { count } from "../base/words.ts";
import type { Backend, BackendChoice } from "../compute/backend.ts";
import type { ClusterControl, Grouping, KMeansJob } from "../compute/clusters/jobs.ts";
import { kMeansWork } from "../compute/clusters/k-means.ts";
import { cpuBackend } from "../compute/cpu/backend.ts";
import { reachesBandwidth } from "../compute/webgpu/bandwidth.ts";
import { adapterName, Gpu, isSoftware } from "../compute/webgpu/gpu.ts";
import { FAMILIES } from "../models/catalogue.ts";
import type { FitRequest } from "../models/learner.ts";
import { learnerOf } from "../models/learners.ts";
import type { ModelKind } from "../models/parameters.ts";
import type { Host } from "../platform/host.ts";
import { canShareMemory } from "../platform/memory.ts";
import { checkClusters } from "./check-clusters.ts";
import { checkAnswers, checkedFirst } from "./check.ts";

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
  /** What has been checked or timed on it. */
  findings: Map<string, Promise<unknown>>;
}

/** Without a device, the CPU. */
interface Place {
  device?: Device;
  reason: string;
}

interface Workload {
  /** What the CPU would take, on so many threads. */
  seconds: number;
  threads: number;
  rows: number;
  isDense?: boolean;
}

/** In a second, of a learner's `work`. */
const THREAD_WORK = 5e8;
/** Below these the CPU is done before a GPU has compiled its shaders, or takes a step as soon as one is told to. */
const LEAST = { seconds: 8, rows: 100_000 };
/** Networks compile while the threads do other work. These seconds are one thread's. */
const LEAST_DENSE = { seconds: 1, rows: 1000 };
/** The bytes a second that make a GPU worth a thread. Its kernels move about 6 for a value, and may reach a fifth of the peak. */
const THREAD_BANDWIDTH = 30 * THREAD_WORK;
/** A GPU that is worth fewer threads would gain too little. */
const LEAST_THREADS = 3;
/** Half of the twentieth that choosing may cost, as a processor may be twice as fast as reckoned. */
const TIMING_SHARE = 1 / 40;
const MOST_TIMING_SECONDS = 1;

function findOnce<T>({ findings }: Device, key: unknown[], find: () => Promise<T>): Promise<T> {
  const name = key.join();
  const finding = (findings.get(name) as Promise<T> | undefined) ?? find();
  findings.set(name, finding);
  finding.catch(() => findings.delete(name));
  return finding;
}

function onGpu(device: Device, kind: ModelKind, { data }: FitRequest, reason: string): Chosen {
  const { task } = data.target;
  const check = () => findOnce(device, [kind, task], () => checkAnswers(device.backend, kind, task));
  return { backend: checkedFirst(device.backend, kind, check), reason };
}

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
    const { device, reason } = await this.place(choice, signal, () => this.placeFit(kind, request));
    return device ? onGpu(device, kind, request, reason) : { backend: this.cpu, reason };
  }

  /** Runs the job on the back end that suits it. If that is a GPU which fails, `failure` says how, and the CPU finishes. */
  async kMeans(
    choice: BackendChoice,
    job: KMeansJob,
    control: ClusterControl,
  ): Promise<Chosen & { groupings: Grouping[]; failure?: string }> {
    const { device, reason } = await this.place(choice, control.signal, () => {
      const threads = Math.min(this.host.pool.size, job.counts.length);
      const seconds = kMeansWork(job) / (THREAD_WORK * threads);
      return this.placeWork({ seconds, threads, rows: job.points.rowCount });
    });
    const run = async (chosen: Chosen) => ({
      ...chosen,
      groupings: await chosen.backend.clusters.kMeans(job, control),
    });
    if (!device) return run({ backend: this.cpu, reason });
    try {
      await untilAborted(
        findOnce(device, ["clusters"], () => checkClusters(device.backend)),
        control.signal,
      );
      return await run({ backend: device.backend, reason });
    } catch (error) {
      control.signal.throwIfAborted();
      return { ...(await run(this.onCpu("The GPU failed"))), failure: messageOf(error) };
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

  private async place(
    choice: BackendChoice,
    signal: AbortSignal,
    byItself: () => Promise<Place>,
  ): Promise<Place> {
    if (choice === "cpu") return this.onCpu("The CPU was asked for");
    if (choice === "webgpu") {
      const device = await this.requireGpu();
      const where = `${device.name}${device.software ? ", in software" : ""}`;
      return { device, reason: `WebGPU was asked for; it runs on ${where}.` };
    }
    try {
      return await byItself();
    } catch (error) {
      signal.throwIfAborted();
      return this.onCpu(`The GPU could not be used (${messageOf(error)})`);
    }
  }

  private async placeFit(kind: ModelKind, request: FitRequest): Promise<Place> {
    const { folds, trials } = request;
    const { isDense } = FAMILIES[kind].tags;
    const work = learnerOf(kind).work(request);
    if (work === 0) return this.onCpu("Only the CPU fits this model to these columns");
    // Without shared memory a fit may have only one thread. The first fold is the refit's, which comes later.
    const fits = canShareMemory ? Infinity : Math.max(1, (folds.length - 1) * trials.length);
    const threads = isDense ? 1 : Math.min(this.host.pool.size, fits);
    const seconds = work / (THREAD_WORK * threads);
    return this.placeWork({ seconds, threads, rows: folds[0].train.length, isDense });
  }

  private async placeWork({ seconds, threads, rows, isDense }: Workload): Promise<Place> {
    const least = isDense ? LEAST_DENSE : LEAST;
    const isSmall = seconds < least.seconds || rows < least.rows;
    const tooSmall = this.onCpu("This work is too small for a GPU to pay");
    if (isSmall && this.host.adapterIsSlowToFind) return tooSmall;
    const adapter = await this.host.requestAdapter({ allowSoftware: false });
    if (!adapter) return this.onCpu("There is no WebGPU adapter here");
    if (isSoftware(adapter))
      return this.onCpu("The only WebGPU adapter here is software, slower than the CPU");
    if (isSmall) return tooSmall;

    const device = await this.deviceOf(adapter);
    const { gpu, name } = device;
    // For these the GPU need not be the faster.
    if (isDense)
      return { device, reason: `${name} trains the networks, which leaves the threads to the other models.` };
    const wanted = THREAD_BANDWIDTH * Math.max(LEAST_THREADS, threads);
    const allowed = Math.min(MOST_TIMING_SECONDS, seconds * TIMING_SHARE);
    return (await findOnce(device, [wanted, allowed], () => reachesBandwidth(gpu, wanted, allowed)))
      ? { device, reason: `${name} measured fast enough to beat the CPU at this size.` }
      : this.onCpu(`${name} measured too slow to beat the CPU at this size`);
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
    this.device = {
      gpu,
      backend: gpuBackend(gpu, this.cpu),
      name: adapterName(adapter),
      software: isSoftware(adapter),
      findings: new Map(),
    };
    return this.device;
  }
}
