/** Holds a piece of work to the limits that can be counted on any adapter. */
import { groupBy } from "../../src/base/arrays.ts";
import type { Backend } from "../../src/compute/backend.ts";
import type { LinearJob } from "../../src/compute/linear/jobs.ts";
import type { NeuralJob } from "../../src/compute/neural/jobs.ts";
import { lengthsOf } from "../../src/compute/webgpu/neural/layout.ts";
import { FAMILIES } from "../../src/models/catalogue.ts";
import type { DeviceCall, Meter } from "./meter.ts";
import { type Tally, tallyOf } from "./model.ts";
import { runLap } from "../../src/benchmark/race.ts";
import { DEPTHS, foldWorks, type Grown, steadyStates, treeBatchesIn, treeTraffic } from "./trees.ts";
import type { Size, Work, WorkKind } from "../../src/benchmark/works.ts";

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

/** What the learner gave the back end, and the trees that it got back. */
interface Jobs {
  trees: Grown[];
  linear: LinearJob[];
  neural: NeuralJob[];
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
      async growForest(job, control) {
        const grown = await trees.growForest(job, control);
        jobs.trees.push({ job, trees: grown });
        return grown;
      },
      async boost(job, control) {
        const boosted = await trees.boost(job, control);
        jobs.trees.push({ job, trees: boosted.trees });
        return boosted;
      },
    },
  };
}

/** `loop` is the calls of `steps` steps, and `steady` those of them that must create nothing. `spare` readbacks may follow the last step. */
function loopCounts(
  loop: DeviceCall[],
  steady: DeviceCall[],
  steps: number,
  step: string,
  spare = 0,
): Count[] {
  const each = (kind: DeviceCall["kind"]) => only(loop, kind).length / steps;
  return [
    { name: `Readbacks per ${step}`, value: each("readback"), most: (steps + spare) / steps },
    { name: `Bytes read back per ${step}`, value: bytesOf(only(loop, "readback")) / steps },
    { name: `Dispatches per ${step}`, value: each("dispatch") },
    { name: `Submissions per ${step}`, value: each("submit") },
    { name: "Buffers created in the steady state", value: only(steady, "buffer").length, most: 0 },
    { name: "Pipelines created in the steady state", value: only(steady, "pipeline").length, most: 0 },
  ];
}

/** A group ends with two: one tells how many nodes there are, and one brings them. */
function waitCounts(calls: DeviceCall[]): Count[] {
  const groups = steadyStates(calls);
  const { indirectDispatches, idleWaits } = tallyOf(calls);
  return [
    { name: "Indirect dispatches", value: indirectDispatches, most: 0 },
    { name: "Idle waits in the steady state", value: tallyOf(groups.flat()).idleWaits, most: 0 },
    { name: "Idle waits in all", value: idleWaits, most: 2 * groups.length },
  ];
}

function treeCounts(calls: DeviceCall[], { request }: Work, jobs: Jobs): Count[] {
  const folds = new Map(jobs.trees.map(({ job }) => [job.rows, job]));
  const perFold = (label: string, bytes: number[]) => bytesOf(only(calls, "upload", label)) / sumOf(bytes);
  const binBytes = [...folds.keys()].map(({ bins }) => bins.length);
  const labelBytes = [...folds.values()].map(({ labels }) => 8 * labels.length);
  const groups = steadyStates(calls);
  const step = "rounds" in jobs.trees[0].job ? "round" : "tree batch";
  const { bytesMoved, leastBytes } = treeTraffic(calls, jobs.trees);
  return [
    { name: "Uploads of the bins per fold", value: perFold("bins", binBytes), most: 1 },
    { name: "Uploads of the labels per fold", value: perFold("labels", labelBytes), most: 1 },
    { name: "Fits per fold", value: jobs.trees.length / request.folds.length },
    { name: "Fits per group", value: jobs.trees.length / groups.length },
    ...waitCounts(calls),
    ...loopCounts(calls, groups.flat(), treeBatchesIn(calls), step, groups.length),
    { name: "Bytes of histograms read back", value: bytesOf(only(calls, "copy", "histograms")), most: 0 },
    { name: "Bytes moved, over the least", value: bytesMoved / leastBytes },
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
  boosting: (calls, { trees }) => treeTraffic(calls, trees),
  forest: (calls, { trees }) => treeTraffic(calls, trees),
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
  const jobs: Jobs = { trees: [], linear: [], neural: [] };
  const calls = await meter.measure(() => runLap(work, spiedOn(backend, jobs), signal));
  const kernelWork = KERNEL_WORK[work.kind]?.(calls, jobs);
  return {
    counts: COUNTS[work.kind](calls, work, jobs),
    kernels: kernelTimes(calls),
    tally: kernelWork && tallyOf(calls, kernelWork),
  };
}

/** Deep levels of five folds may take a few more batches of nodes. Without sharing, the figure would be 5. */
const MOST_FOLD_COST = 1.5;

/** What five folds take beside one, at each of `depths`. */
export async function auditFolds(
  size: Size,
  backend: Backend,
  meter: Meter,
  signal: AbortSignal,
  depths: readonly (typeof DEPTHS)[number][] = DEPTHS,
) {
  const audits: { name: string; counts: Count[] }[] = [];
  for (const setting of depths) {
    const runs: DeviceCall[][] = [];
    for (const work of await foldWorks(setting, size))
      runs.push(await meter.measure(() => runLap(work, backend, signal)));
    const [one, five] = runs.map((calls) => only(calls, "dispatch").length);
    const counts = [
      { name: "Dispatches for one fold", value: one },
      { name: "Dispatches for five", value: five, most: MOST_FOLD_COST * one },
      ...waitCounts(runs[1]),
    ];
    audits.push({
      name: `${FAMILIES[setting.kind].label}, depth ${setting.maxDepth}`,
      counts,
    });
  }
  return audits;
}

/** False also for a count that could not be taken. */
export const holds = ({ value, most = Infinity }: Count) => value <= most;
