/** A group's buffers, each under the name that the kernels bind it by. */
import { total } from "../../../base/arrays.ts";
import { pause } from "../../../base/pause.ts";
import { slotCount } from "../../../features/binned-rows.ts";
import { MOST_REPEATS } from "../../trees/sampling.ts";
import type { Buffers, Session } from "../session.ts";
import { identityOf } from "../store.ts";
import type { Fit } from "./fit.ts";
import { channelCount, type KernelName, MOST_JOBS, NONE, treeKernel } from "./kernels.ts";
import { type Layout, ROW_BYTES } from "./layout.ts";
import { pack, structOf } from "./structs.ts";
import { tuningOf } from "./tuning.ts";

export interface Shard {
  firstRow: number;
  buffers: Record<"shard" | "bins" | "labels" | "entries" | "addends" | "scores", GPUBuffer>;
}

/** A fit's place in its group. */
export interface Member extends Fit {
  batchTrees: number;
  firstRoot: number;
  /** Early stopping lowers it. */
  treeCount: number;
  /** In the shard's bins and labels. Only a group of one has several shards. */
  firstBinWord: number;
  firstLabel: number;
}

export interface Workspace {
  session: Session;
  layout: Layout;
  members: Member[];
  buffers: ReturnType<typeof sharedBuffers>;
  /** Those with fitted rows come first: `sizes.shardCount` of them. */
  shards: Shard[];
}

/** Workgroups for a pass over this many rows. */
export const groupsFor = ({ gpu }: Session, rowCount: number) =>
  Math.ceil(rowCount / tuningOf(gpu).chunkRows);

/** How many of a fit's first `count` rows are in the shard that starts at `firstRow`. */
export const rowsIn = ({ sizes }: Layout, firstRow: number, count: number) =>
  Math.max(0, Math.min(sizes.shardRows, count - firstRow));

/** The `Job` records of structs.wgsl. */
export function jobRecords({ sizes }: Layout, members: readonly Member[]): Uint32Array {
  const jobs = members.map(
    ({ shape, rules, treeCount, batchTrees, firstRoot, firstBinWord, firstLabel }, job) => {
      const { rows, fitCount, scoredCount, outputs, featuresPerTree, featuresPerNode, maxDepth, minRows } =
        shape;
      return {
        ...{ treeCount, batchTrees, firstRoot, firstBinWord, firstLabel },
        ...{ fitCount, scoredCount, outputs, featuresPerTree, featuresPerNode, maxDepth, minRows },
        firstFeature: total(members.slice(0, job).map((other) => other.shape.rows.features.length)),
        firstAddend: sizes.isBoosted ? firstRoot * sizes.shardRows : firstLabel,
        thresholdCount: shape.thresholds?.length ?? NONE,
        featureCount: rows.features.length,
        rowWords: rows.stride / 4,
        ...rules,
      };
    },
  );
  return pack("Job", jobs, MOST_JOBS);
}

function sharedBuffers(session: Session, layout: Layout, members: readonly Member[]) {
  const { sizes } = layout;
  const { rootCount, batchNodes, shardCount, mostPerNode } = sizes;
  const channels = channelCount(layout.classCount);
  const { STORAGE, UNIFORM } = GPUBufferUsage;
  const arrayOf = (name: Parameters<typeof structOf>[0], length: number, usage?: number) =>
    session.buffer(`${name.toLowerCase()} records`, 4 * structOf(name, channels).words * length, usage);
  const features = members
    .flatMap(({ shape }) => shape.rows.features)
    .map((one) => ({
      valueBins: one.valueBins,
      slots: slotCount(one),
      categorical: Number(one.categorical),
      // Boosting steps against the mean of its gradients.
      direction: (one.monotone ?? 0) * (sizes.isBoosted ? -1 : 1),
    }));
  const thresholds = new Uint32Array(members.length * MOST_REPEATS);
  members.forEach(({ shape }, job) => thresholds.set(shape.thresholds ?? [], job * MOST_REPEATS));
  return {
    sizes: session.bufferOf("sizes", pack("Sizes", [sizes]), UNIFORM),
    jobs: session.bufferOf("jobs", jobRecords(layout, members), UNIFORM),
    features: session.bufferOf("features", pack("Feature", features)),
    thresholds: session.bufferOf("thresholds", thresholds),
    batch: arrayOf("Batch", 1, STORAGE | UNIFORM),
    queued: session.bufferOf("queue length", Uint32Array.of(rootCount)),
    ends: session.buffer("ends", 4 * sizes.stretchLength),
    nodes: session.uncleared("node records", 4 * structOf("Node", channels).words * layout.nodeRecords),
    ranges: arrayOf("Range", sizes.nodeCapacity * shardCount),
    chunks: arrayOf("Chunk", sizes.chunkCapacity * shardCount),
    chunkCounts: session.buffer("chunk counts", 8 * shardCount),
    candidates: arrayOf("Candidate", batchNodes * mostPerNode),
    treeFeatures: session.buffer("trees' features", 4 * rootCount * sizes.mostPerTree),
    nodeFeatures: session.buffer("nodes' features", 4 * batchNodes * mostPerNode),
    histograms: session.uncleared("histograms", 2 * batchNodes * mostPerNode * sizes.slots * channels * 8),
    largest: session.buffer("largest gradients", 8 * rootCount),
    losses: session.buffer("losses", 8 * sizes.stretchLength * sizes.jobCount * sizes.lossCount),
  };
}

/** The fits' bins and labels in one shard. A fold's are uploaded once, whichever groups it is in. */
async function uploadRows(session: Session, layout: Layout, fits: readonly Fit[], firstRow: number) {
  const [bins, labels]: GPUBuffer[][] = [[], []];
  for (const fit of fits) {
    const { rows, scoredCount } = fit.shape;
    const end = firstRow + rowsIn(layout, firstRow, rows.rowCount);
    const own = rows.bins.subarray(firstRow * rows.stride, end * rows.stride);
    bins.push(session.resident("bins", identityOf(own), own.length, () => own));
    const count = rowsIn(layout, firstRow, scoredCount);
    const key = [fit.labels.key, firstRow, count].join();
    labels.push(session.resident("labels", key, ROW_BYTES * count, () => fit.labels.of(firstRow, count)));
    await pause(session.signal);
  }
  return { bins: session.joined("group's bins", bins), labels: session.joined("group's labels", labels) };
}

export async function workspaceFor(
  session: Session,
  layout: Layout,
  fits: readonly Fit[],
): Promise<Workspace> {
  const { rootCount, shardRows, shardCount, isBoosted } = layout.sizes;
  const members = fits.map((fit, job) => ({
    ...fit,
    batchTrees: layout.batchTrees[job],
    firstRoot: total(layout.batchTrees.slice(0, job)),
    treeCount: fit.shape.treeCount,
    firstBinWord: 0,
    firstLabel: 0,
  }));
  const shards: Shard[] = [];
  for (let index = 0; index < layout.scoredShards; index++) {
    const firstRow = index * shardRows;
    const { bins, labels } = await uploadRows(session, layout, fits, firstRow);
    members.forEach((member, job) => {
      member.firstBinWord = bins.offsets[job] / 4;
      member.firstLabel = labels.offsets[job] / ROW_BYTES;
    });
    const place = pack("Shard", [{ index, firstRow, firstLoss: index * groupsFor(session, shardRows) }]);
    const bytes = index < shardCount ? ROW_BYTES * shardRows * rootCount : 0;
    const buffers = {
      shard: session.bufferOf("shard", place, GPUBufferUsage.UNIFORM),
      bins: bins.buffer,
      labels: labels.buffer,
      entries: session.buffer("row index entries", bytes),
      // Every tree of a forest sums its labels.
      addends: isBoosted ? session.buffer("addends", bytes) : labels.buffer,
      scores: session.buffer("scores", isBoosted ? 4 * shardRows * rootCount : 0),
    };
    shards.push({ firstRow, buffers });
  }
  return { session, layout, members, shards, buffers: sharedBuffers(session, layout, members) };
}

export async function bindKernel(space: Workspace, name: KernelName, more: Buffers = {}, source?: string) {
  const { session, layout, buffers } = space;
  const kernel = await treeKernel(session.gpu, name, layout.classCount, layout.tileWords, source);
  return session.bind(kernel, { ...buffers, ...more });
}

/** The kernel bound to each shard that has fitted rows. */
export function bindToShards(space: Workspace, name: KernelName, more: Buffers = {}) {
  const fitted = space.shards.slice(0, space.layout.sizes.shardCount);
  return Promise.all(fitted.map((shard) => bindKernel(space, name, { ...shard.buffers, ...more })));
}
