/** A job's buffers, each under the name that the kernels bind it by. */
import { slotCount } from "../../../features/binned-rows.ts";
import type { BoundKernel, Buffers, Session } from "../session.ts";
import { channelCount, type KernelName, LAUNCHES, SHARD_LAUNCHES, treeKernel } from "./kernels.ts";
import { type Layout, layOut, ROW_BYTES, type Shape } from "./layout.ts";
import { dropBins, residentBins } from "./resident-bins.ts";
import { pack, structOf } from "./structs.ts";
import { tuningOf } from "./tuning.ts";

export interface Shard {
  index: number;
  firstRow: number;
  fitted: number;
  scored: number;
  buffers: Record<"shard" | "bins" | "entries" | "addends", GPUBuffer>;
}

export interface Workspace {
  session: Session;
  shape: Shape;
  layout: Layout;
  buffers: ReturnType<typeof sharedBuffers>;
  /** Those with fitted rows come first: `layout.shardCount` of them. */
  shards: Shard[];
}

/** What a job asks for. `rules` are the fields of `Job` in structs.wgsl that do not follow from the shape. */
export interface Request {
  shape: Shape;
  rules: Record<string, number>;
  thresholds: Uint32Array | null;
}

/** Workgroups for a pass over this many rows. */
export const groupsFor = ({ gpu }: Session, rowCount: number) =>
  Math.ceil(rowCount / tuningOf(gpu).chunkRows);

function sharedBuffers(session: Session, { shape, rules, thresholds }: Request, layout: Layout) {
  const { rows, treeCount, featuresPerNode, maxDepth, minRows } = shape;
  const { batchNodes, shardCount, nodeCapacity } = layout;
  const channels = channelCount(shape.classCount);
  const outputs = shape.outputs ?? 1;
  const { STORAGE, UNIFORM, INDIRECT } = GPUBufferUsage;
  const arrayOf = (name: Parameters<typeof structOf>[0], length: number, usage?: number) =>
    session.buffer(`${name.toLowerCase()} records`, 4 * structOf(name, channels).words * length, usage);
  const job = {
    ...layout,
    ...rules,
    treeCount,
    outputs,
    featuresPerNode,
    maxDepth,
    minRows,
    featureCount: rows.features.length,
    rowWords: rows.stride / 4,
  };
  const features = rows.features.map((feature) => ({
    valueBins: feature.valueBins,
    slots: slotCount(feature),
    categorical: Number(feature.categorical),
  }));
  return {
    job: session.bufferOf("settings", pack("Job", [job]), UNIFORM),
    features: session.bufferOf("features", pack("Feature", features)),
    thresholds: session.bufferOf("thresholds", thresholds ?? new Uint32Array(1)),
    batch: arrayOf("Batch", 1),
    queued: session.buffer("queue length", 4),
    nodes: arrayOf("Node", nodeCapacity),
    ranges: arrayOf("Range", nodeCapacity * shardCount),
    chunks: arrayOf("Chunk", layout.chunkCapacity * shardCount),
    launches: arrayOf("Launch", LAUNCHES.HISTOGRAM_LAUNCH + SHARD_LAUNCHES * shardCount, STORAGE | INDIRECT),
    candidates: arrayOf("Candidate", batchNodes * featuresPerNode),
    nodeFeatures: session.buffer("drawn features", 4 * batchNodes * featuresPerNode),
    histograms: session.buffer("histograms", 2 * batchNodes * featuresPerNode * layout.slots * channels * 8),
    largest: session.buffer("largest gradients", 8 * outputs),
  };
}

async function shardsOf(session: Session, shape: Shape, { shardRows, groveTrees }: Layout): Promise<Shard[]> {
  const bins = await residentBins(session, shape.rows, shardRows);
  return bins.slice(0, Math.ceil(shape.scoredCount / shardRows)).map((shardBins, index) => {
    const firstRow = index * shardRows;
    const within = (count: number) => Math.max(0, Math.min(shardRows, count - firstRow));
    const place = { index, firstRow, fitted: within(shape.fitCount), scored: within(shape.scoredCount) };
    const uniform = pack("Shard", [{ ...place, firstLoss: index * groupsFor(session, shardRows) }]);
    const bytes = place.fitted > 0 ? ROW_BYTES * shardRows : 0;
    const buffers = {
      shard: session.bufferOf("shard", uniform, GPUBufferUsage.UNIFORM),
      bins: shardBins,
      entries: session.buffer("row index entries", bytes * groveTrees),
      addends: session.buffer("addends", bytes * (shape.outputs ?? 1)),
    };
    return { ...place, buffers };
  });
}

/** Only the bins outlive the session, and only when `work` succeeds. */
export async function withWorkspace<T>(
  session: Session,
  request: Request,
  work: (space: Workspace) => Promise<T>,
): Promise<T> {
  try {
    const { shape } = request;
    const layout = layOut(session.gpu, shape);
    const shards = await shardsOf(session, shape, layout);
    return await work({ session, shape, layout, shards, buffers: sharedBuffers(session, request, layout) });
  } catch (error) {
    dropBins(session.gpu);
    throw error;
  }
}

export async function bindKernel(
  space: Workspace,
  name: KernelName,
  more: Buffers = {},
): Promise<BoundKernel> {
  const kernel = await treeKernel(space.session.gpu, name, space.shape.classCount);
  return space.session.bind(kernel, { ...space.buffers, ...more });
}

/** The kernel bound to each shard that has fitted rows. */
export function bindToShards(space: Workspace, name: KernelName) {
  const fitted = space.shards.slice(0, space.layout.shardCount);
  return Promise.all(
    fitted.map(async (shard) => ({ shard, kernel: await bindKernel(space, name, shard.buffers) })),
  );
}

/** A shard's values and weights, side by side as the histogram kernel reads them. */
export function addendsOf({ firstRow, fitted }: Shard, values: Int32Array, weights: Int32Array): Int32Array {
  const addends = new Int32Array(2 * fitted);
  for (let row = 0; row < fitted; row++) {
    addends[2 * row] = values[firstRow + row];
    addends[2 * row + 1] = weights[firstRow + row];
  }
  return addends;
}
