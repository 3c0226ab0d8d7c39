/** Holds a piece of work to the limits that can be counted on any adapter. */
import { groupBy } from "../../src/base/arrays.ts";
import type { Backend } from "../../src/compute/backend.ts";
import type { LinearJob } from "../../src/compute/linear/jobs.ts";
import type { NeuralJob } from "../../src/compute/neural/jobs.ts";
import type { BoostJob, ForestJob } from "../../src/compute/trees/jobs.ts";
import type { Tree } from "../../src/compute/trees/tree.ts";
import { lengthsOf } from "../../src/compute/webgpu/neural/layout.ts";
import type { DeviceCall, Meter } from "./meter.ts";
import { type Tally, tallyOf } from "./model.ts";
import { runLap } from "../../src/benchmark/race.ts";
import { leastBytes, movedBytes, treeWork } from "./traffic.ts";
import type { Work, WorkKind } from "../../src/benchmark/works.ts";

export interface Count {
  name: string;
  value: number;
  /** Absent where the count is only reported. */
  most?: number;
}

export interface KernelTime {
  label: string;
  dispatches: number;
  /** Absent where the device has no timestamp queries. */
  milliseconds?: number;
}

export interface Audit {
  counts: Count[];
  /** The slowest first. */
  kernels: KernelTime[];
  /** For the modelled time. Absent where the kernels' own work has not been worked out. */
  tally?: Tally;
}

/** What the learner gave the back end, and the trees that boosting gave back. */
interface Jobs {
  trees: (ForestJob | BoostJob)[];
  linear: LinearJob[];
  neural: NeuralJob[];
  boosted: Tree[];
}

const sumOf = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
const bytesOf = (calls: DeviceCall[]) => sumOf(calls.map(({ bytes }) => bytes));
const only = (calls: DeviceCall[], kind: DeviceCall["kind"], label?: string) =>
  calls.filter((call) => call.kind === kind && (label ?? call.label) === call.label);

function spiedOn(backend: Backend, jobs: Jobs): Backend {
  const { linear, neural, trees } = backend;
  return {
    ...backend,
    linear: { ...linear, solve: (job, ...rest) => (jobs.linear.push(job), linear.solve(job, ...rest)) },
    neural: { train: (job, ...rest) => (jobs.neural.push(job), neural.train(job, ...rest)) },
    trees: {
      ...trees,
      growForest: (job, control) => (jobs.trees.push(job), trees.growForest(job, control)),
      async boost(job, control) {
        jobs.trees.push(job);
        const boosted = await trees.boost(job, control);
        jobs.boosted.push(...boosted.trees);
        return boosted;
      },
    },
  };
}

/** `loop` is the calls of `steps` steps, and `steady` those of them that must create nothing. */
function loopCounts(loop: DeviceCall[], steady: DeviceCall[], steps: number, step: string): Count[] {
  const each = (kind: DeviceCall["kind"]) => only(loop, kind).length / steps;
  return [
    { name: `Readbacks per ${step}`, value: each("readback"), most: 1 },
    { name: `Bytes read back per ${step}`, value: bytesOf(only(loop, "readback")) / steps },
    { name: `Dispatches per ${step}`, value: each("dispatch") },
    { name: `Submissions per ${step}`, value: each("submit") },
    { name: "Buffers created in the steady state", value: only(steady, "buffer").length, most: 0 },
    { name: "Pipelines created in the steady state", value: only(steady, "pipeline").length, most: 0 },
  ];
}

function trafficCounts(histograms: DeviceCall[], { trees: [job], boosted }: Jobs): Count[] {
  const chunks = sumOf(histograms.map(({ grid }) => grid![1])) / boosted.length;
  const [tiles] = histograms[0].grid!;
  const works = boosted.map((tree) => treeWork(tree, job.maxDepth));
  const moved = sumOf(works.map((work) => movedBytes(work, job.rows, { tiles, chunks }))) / works.length;
  const least = sumOf(works.map((work) => leastBytes(work, job.rows))) / works.length;
  return [
    { name: "Bytes moved per round", value: moved },
    { name: "Least bytes that a round needs", value: least },
    { name: "Bytes moved, over the least", value: moved / least },
  ];
}

function treeCounts(calls: DeviceCall[], { request }: Work, jobs: Jobs): Count[] {
  const isBoosted = jobs.boosted.length > 0;
  const [{ rows }] = jobs.trees;
  const perFold = (label: string, bytes: number) => bytesOf(only(calls, "upload", label)) / bytes;
  const foldLabels = new Map(jobs.trees.map((job) => [job.rows, 8 * job.labels.length]));
  const treeBatches = only(calls, "dispatch", "trees plant");
  const loop = calls.slice(calls.indexOf(treeBatches[0]));
  // A later fold's own data needs buffers, and is counted as uploads.
  const steady = loop.filter(({ label }) => label !== "bins" && label !== "labels");
  const histograms = only(calls, "dispatch", "trees histogram");
  const workgroups = histograms.map(({ grid }) => grid![0] * grid![1]).sort((a, b) => a - b);
  return [
    {
      name: "Uploads of the bins per fold",
      value: perFold("bins", request.folds.length * rows.bins.length),
      most: 1,
    },
    {
      name: "Uploads of the labels per fold",
      value: perFold("labels", sumOf([...foldLabels.values()])),
      most: 1,
    },
    { name: "Fits per fold", value: jobs.trees.length / request.folds.length },
    ...loopCounts(loop, steady, treeBatches.length, isBoosted ? "round" : "batch of levels"),
    { name: "Bytes of histograms read back", value: bytesOf(only(calls, "copy", "histograms")), most: 0 },
    { name: "Workgroups per histogram dispatch, fewest", value: workgroups[0] },
    { name: "Workgroups per histogram dispatch, median", value: workgroups[workgroups.length >> 1] },
    { name: "Workgroups per histogram dispatch, most", value: workgroups[workgroups.length - 1] },
    ...(isBoosted ? trafficCounts(histograms, jobs) : []),
  ];
}

function linearCounts(calls: DeviceCall[], { request }: Work, { linear: [job] }: Jobs): Count[] {
  // Each pass starts by uploading the weights of a group of fits.
  const passes = only(calls, "upload", "weights");
  const from = (pass?: DeviceCall) => (pass ? calls.slice(calls.indexOf(pass)) : []);
  const uploads = bytesOf(only(calls, "upload", "dense")) / (4 * job.table.dense.length);
  return [
    { name: "Uploads of the data per search", value: uploads, most: 1 },
    { name: "Fits", value: request.trials.length * request.folds.length },
    { name: "Passes for the whole grid", value: passes.length },
    // The Gram matrices have to be waited for, and so has a group that outlasts the other.
    { name: "Idle waits", value: tallyOf(calls).idleWaits, most: 2 + Math.floor(passes.length / 4) },
    ...loopCounts(from(passes[0]), from(passes[1]), passes.length, "pass"),
  ];
}

/** A quad is four fits or Gram columns, side by side in 16 bytes. No cache is counted on. */
function linearWork(calls: DeviceCall[], { linear: [{ table, outputs }] }: Jobs): Partial<Tally> {
  const quadsIn = (label: string, bytesEach: number) => bytesOf(only(calls, "upload", label)) / bytesEach;
  const fitQuads = quadsIn("weights", 16 * table.slotCount * outputs);
  const gramQuads = quadsIn("queries", 16 * 3) - fitQuads;
  const values = table.weights.length * (table.denseCount + table.categoryCount);
  return {
    // A value is read for the margins, and with a quad of residuals for the gradient. Half a Gram matrix reads twelve words.
    bytesMoved: values * (fitQuads * outputs * (4 + 4 + 16) + (gramQuads * 48) / 2),
    flops: values * 4 * (fitQuads * outputs * 4 + (gramQuads * 50) / 2),
    // A card ends a pass sooner than the host hears of the other group's, so each pair still costs one wait.
    idleWaits: Math.ceil((only(calls, "readback").length + tallyOf(calls).idleWaits) / 2),
  };
}

function networkCounts(calls: DeviceCall[], _work: Work, { neural: jobs }: Jobs): Count[] {
  // A job begins by making the buffer for its data, and its loop when the last network's parameters are uploaded.
  const starts = only(calls, "buffer", "data").map((call) => calls.indexOf(call));
  const loop = starts.flatMap((start, at) => {
    const own = calls.slice(start, starts[at + 1]);
    return own.slice(1 + own.indexOf(only(own, "upload", "parameters").at(-1)!));
  });
  const [steps, epochs] = ["NetworkUpdate", "NetworkJudge"].map(
    (label) => only(loop, "dispatch", label).length,
  );
  const dataBytes = 4 * sumOf(jobs.map((job) => lengthsOf(job).data));
  return [
    {
      name: "Uploads of the data per fold",
      value: bytesOf(only(calls, "upload", "data")) / dataBytes,
      most: 1,
    },
    { name: "Networks in a step", value: sumOf(jobs.map(({ networks }) => networks.length)) / starts.length },
    { name: "Dispatches per step", value: only(loop, "dispatch").length / steps, most: 25 },
    ...loopCounts(loop, loop, epochs, "epoch"),
  ];
}

const COUNTS: Record<WorkKind, typeof treeCounts> = {
  boosting: treeCounts,
  forest: treeCounts,
  linear: linearCounts,
  neural: networkCounts,
};

/** The work inside the dispatches. */
const KERNEL_WORK: Partial<Record<WorkKind, (calls: DeviceCall[], jobs: Jobs) => Partial<Tally>>> = {
  linear: linearWork,
};

function kernelTimes(calls: DeviceCall[]): KernelTime[] {
  const times = groupBy(only(calls, "dispatch"), ({ label }) => label).map((dispatches) => ({
    label: dispatches[0].label,
    dispatches: dispatches.length,
    milliseconds:
      dispatches[0].milliseconds === undefined
        ? undefined
        : sumOf(dispatches.map((call) => call.milliseconds!)),
  }));
  return times.sort((a, b) => (b.milliseconds ?? 0) - (a.milliseconds ?? 0));
}

/** `backend` runs on the meter's device. */
export async function audit(work: Work, backend: Backend, meter: Meter, signal: AbortSignal): Promise<Audit> {
  const jobs: Jobs = { trees: [], linear: [], neural: [], boosted: [] };
  const calls = await meter.measure(() => runLap(work, spiedOn(backend, jobs), signal));
  const kernelWork = KERNEL_WORK[work.kind]?.(calls, jobs);
  return {
    counts: COUNTS[work.kind](calls, work, jobs),
    kernels: kernelTimes(calls),
    tally: kernelWork && tallyOf(calls, kernelWork),
  };
}

/** False also for a count that could not be taken. */
export const holds = ({ value, most = Infinity }: Count) => value <= most;
