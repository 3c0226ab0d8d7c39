/** What is counted of trees, and what a model makes of it. */
import { indices, total } from "../../src/base/arrays.ts";
import { LEAST_ROWS, type Size, type Work, workOf } from "../../src/benchmark/works.ts";
import type { BoostJob, ForestJob } from "../../src/compute/trees/jobs.ts";
import type { Tree } from "../../src/compute/trees/tree.ts";
import type { Gpu } from "../../src/compute/webgpu/gpu.ts";
import { submissionWork } from "../../src/compute/webgpu/session.ts";
import { type Shape, shapeOf } from "../../src/compute/webgpu/trees/fit.ts";
import { layOut, ROW_CELLS } from "../../src/compute/webgpu/trees/layout.ts";
import { structOf } from "../../src/compute/webgpu/trees/structs.ts";
import { partition } from "../../src/features/partition.ts";
import { resolveParams } from "../../src/models/catalogue.ts";
import type { Params } from "../../src/models/parameters.ts";
import type { DeviceCall } from "./meter.ts";
import type { Tally } from "./model.ts";
import { atomicAdds, leastBytes, movedBytes, treeWork } from "./traffic.ts";

export interface Grown {
  job: ForestJob | BoostJob;
  trees: Tree[];
}

const startsGroup = ({ kind, label }: DeviceCall) => kind === "upload" && label === "sizes";
const isPlant = ({ kind, label }: DeviceCall) => kind === "dispatch" && label === "trees plant";

/** Each group's calls, from its first tree to its last dispatch. */
export function steadyStates(calls: DeviceCall[]): DeviceCall[][] {
  const starts = calls.flatMap((call, at) => (startsGroup(call) ? at : []));
  return starts.map((start, group) => {
    const own = calls.slice(start, starts[group + 1]);
    return own.slice(own.findIndex(isPlant), 1 + own.findLastIndex(({ kind }) => kind === "dispatch"));
  });
}

export const treeBatchesIn = (calls: DeviceCall[]) => calls.filter(isPlant).length;

/** Of the trees that were grown, with the tiles of the first group. */
export function treeTraffic(calls: DeviceCall[], grown: readonly Grown[]) {
  const [sizes, { at }] = [calls.find(startsGroup)!.uniforms!, structOf("Sizes")];
  const tiling = { tileCount: sizes[at.tileCount], histogramRows: sizes[at.histogramRows] };
  const works = grown.flatMap(({ job, trees }) => {
    const shape = shapeOf(job);
    return trees.map((tree) => ({ work: treeWork(tree, shape), shape }));
  });
  return {
    bytesMoved: total(works.map(({ work, shape }) => movedBytes(work, shape, tiling))),
    atomicAdds: total(works.map(({ work, shape }) => atomicAdds(work, shape))),
    leastBytes: total(works.map(({ work, shape }) => leastBytes(work, shape))),
  };
}

/** Few enough that five folds' histograms fit a card together. */
const MOST_SHARED_CELLS = 280_000;
const FOLD_COUNT = 5;

/** Automatic mode's usual and greatest depths. */
export const DEPTHS = [
  { kind: "boosting", maxDepth: 6 },
  { kind: "boosting", maxDepth: 12 },
  { kind: "forest", maxDepth: 6 },
  { kind: "forest", maxDepth: 12 },
  { kind: "forest", maxDepth: 24 },
] as const;

/** A search of one trial on five folds, and on only the first of them. */
export async function foldWorks({ kind, maxDepth }: (typeof DEPTHS)[number], size: Size): Promise<Work[]> {
  const mostRows = Math.max(LEAST_ROWS, Math.floor(MOST_SHARED_CELLS / size.features));
  const work = await workOf(kind, { ...size, rows: Math.min(size.rows, mostRows) });
  const rows = indices(work.request.data.rowCount);
  const folds = Array.from({ length: FOLD_COUNT }, (_, fold) =>
    partition(rows, (row) => row % FOLD_COUNT === fold),
  );
  const lengths: Record<typeof kind, Params> = {
    boosting: { maxIter: size.rounds },
    forest: { numTrees: Math.min(8, 1 + size.rounds) },
  };
  const params = resolveParams(kind, { ...lengths[kind], maxDepth, minInstancesPerNode: 20 });
  const trials = [{ ...work.request.trials[0], params }];
  return [folds.slice(0, 1), folds].map((some) => ({
    ...work,
    request: { ...work.request, trials, folds: some },
  }));
}

/** An adapter as far as the layout asks, with a large card's limits. */
export const largeCard = (maxComputeWorkgroupStorageSize = 48 * 1024, bindingBytes = 2 ** 30) =>
  ({
    info: { description: "A graphics card" },
    bindingBytes,
    device: {
      limits: {
        maxComputeWorkgroupStorageSize,
        maxStorageBufferBindingSize: bindingBytes,
        maxBufferSize: bindingBytes,
      },
    },
  }) as unknown as Gpu;

/** Binary boosting on 255 bins. */
export function boostingShape({ rows: rowCount, features, rounds }: Size, maxDepth: number): Shape {
  const described = Array.from({ length: features }, () => ({ valueBins: 255, categorical: false }));
  return {
    rows: { rowCount, stride: 4 * Math.ceil(features / 4), features: described, bins: new Uint8Array() },
    fitCount: rowCount,
    scoredCount: rowCount,
    classCount: 0,
    treeCount: rounds,
    loss: "logistic",
    outputs: 1,
    featuresPerTree: features,
    featuresPerNode: features,
    thresholds: null,
    maxDepth,
    minRows: 1,
  };
}

/** Worked out from the layout, with no run, for full trees of even splits: the worst case. */
export function boostingTally(shape: Shape, gpu = largeCard()): Tally & { leastBytes: number } {
  const { fitCount: rows, treeCount: rounds, maxDepth, featuresPerNode } = shape;
  const { sizes, dispatches, readbackBytes } = layOut(gpu, [shape]);
  const work = {
    rows,
    summedRows: (rows * (maxDepth + 1)) / 2,
    movedRows: rows * (maxDepth - 1),
    routedRows: rows * maxDepth,
    searchedNodes: 2 ** maxDepth - 1,
    summedNodes: 2 ** (maxDepth - 1),
  };
  const cells = rows * (maxDepth + 1) * (featuresPerNode + ROW_CELLS);
  return {
    dispatches: rounds * dispatches,
    indirectDispatches: 0,
    // Two in a row have more than one's worth of work, unless a readback parts them.
    submissions: rounds * ((2 * cells) / submissionWork(gpu) + 2 / sizes.stretchLength),
    idleWaits: 2,
    bytesUploaded: rows * (shape.rows.stride + 8),
    bytesRead: (rounds * readbackBytes) / sizes.stretchLength,
    bytesMoved: rounds * movedBytes(work, shape, sizes),
    atomicAdds: rounds * atomicAdds(work, shape),
    flops: 0,
    leastBytes: rounds * leastBytes(work, shape),
  };
}
