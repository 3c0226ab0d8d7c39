/** Queues the dispatches of a tree batch: trees whose nodes share one queue on the device. */
import { total } from "../../../base/arrays.ts";
import { lossNamed } from "../../../losses/catalogue.ts";
import { nodeBatchBounds } from "./bounds.ts";
import { channelCount, lossSource } from "./kernels.ts";
import { ROW_CELLS, SEARCH_CELLS } from "./layout.ts";
import { quantileSetter } from "./quantiles.ts";
import { structOf } from "./structs.ts";
import { tuningOf } from "./tuning.ts";
import { bindKernel, bindToShards, groupsFor, type Member, rowsIn, type Workspace } from "./workspace.ts";

/** A bound of very many node batches is seldom reached, so after each this many the host looks whether the queue is empty. */
const BATCHES_BETWEEN_LOOKS = 128;

/** Bins in the histograms of this many nodes, times their channels. */
function sumsOf({ layout: { sizes, classCount } }: Workspace, nodeCount: number): number {
  return nodeCount * sizes.mostPerNode * sizes.slots * channelCount(classCount);
}

/** The most rows of one shard that this many nodes can have, and the most chunks of `chunkRows` that those make. */
function rowsOf({ layout: { sizes } }: Workspace, treeCount: number, nodeCount: number, chunkRows: number) {
  const rows = Math.min(treeCount, nodeCount) * sizes.shardRows;
  return { rows, chunks: nodeCount + Math.floor(rows / chunkRows) };
}

const treesOf = (growing: readonly Member[]) => total(growing.map(({ batchTrees }) => batchTrees));

/** Returns a function that takes the next batch, of no more than `nodeCount` nodes, and builds its histograms. */
export async function histogramBuilder(space: Workspace) {
  const { session } = space;
  const { tileCount, histogramRows, shardRows, mostPerNode } = space.layout.sizes;
  const { workgroups, histogramWorkgroups } = tuningOf(session.gpu);
  const [advance, open, histograms] = await Promise.all([
    bindKernel(space, "advance"),
    bindKernel(space, "open"),
    bindToShards(space, "histogram"),
  ]);
  return async (growing: readonly Member[], nodeCount: number): Promise<void> => {
    const { rows, chunks } = rowsOf(space, treesOf(growing), nodeCount, histogramRows);
    const columns = total(growing.map(({ batchTrees, shape }) => batchTrees * shape.featuresPerNode));
    const cells = Math.min(rows * mostPerNode, shardRows * columns) + sumsOf(space, nodeCount);
    await session.dispatch(advance, [1]);
    await session.dispatch(open, [Math.min(workgroups, nodeCount * tileCount)], sumsOf(space, nodeCount));
    for (const histogram of histograms) {
      await session.dispatch(histogram, [Math.min(histogramWorkgroups, chunks * tileCount)], cells);
    }
  };
}

async function nodeBatchRunner(space: Workspace) {
  const { session, layout } = space;
  const { workgroups, chunkRows } = tuningOf(session.gpu);
  const [buildHistograms, search, choose, partitions] = await Promise.all([
    histogramBuilder(space),
    bindKernel(space, "search"),
    bindKernel(space, "choose"),
    bindToShards(space, "partition"),
  ]);
  return async (growing: readonly Member[], nodeCount: number, isLast: boolean): Promise<void> => {
    const pairs = nodeCount * layout.sizes.mostPerNode;
    await buildHistograms(growing, nodeCount);
    await session.dispatch(search, [Math.min(workgroups, pairs)], SEARCH_CELLS * sumsOf(space, nodeCount));
    await session.dispatch(choose, [Math.min(workgroups, nodeCount)], pairs);
    if (isLast) return;
    const { rows, chunks } = rowsOf(space, treesOf(growing), nodeCount, chunkRows);
    for (const partition of partitions) {
      await session.dispatch(partition, [Math.min(workgroups, chunks)], ROW_CELLS * rows);
    }
  };
}

/** Returns a function that gives boosting's rows their next scores and gradients. For a forest it does nothing. */
async function scorer(space: Workspace) {
  const { session, layout, members, shards } = space;
  const { loss } = members[0].shape;
  if (!loss) return async () => {};
  const starts = session.bufferOf(
    "first scores",
    Float32Array.from(members.flatMap((member) => member.starts)),
  );
  const kernels = await Promise.all(
    shards.map(({ buffers }) =>
      bindKernel(space, "score", { ...buffers, starts }, lossSource(lossNamed(loss))),
    ),
  );
  const scoredCount = Math.max(...members.map(({ shape }) => shape.scoredCount));
  return async (growing: readonly Member[]): Promise<void> => {
    const steps = total(growing.map(({ shape }) => shape.outputs * (shape.maxDepth + 1)));
    for (const [index, { firstRow }] of shards.entries()) {
      const rows = rowsIn(layout, firstRow, scoredCount);
      await session.dispatch(kernels[index], [groupsFor(session, rows), members.length], rows * steps);
    }
  };
}

/** Returns a function that queues the next tree batch, in which the other members take no part. */
export async function treeBatchGrower(space: Workspace) {
  const { session, layout, members, buffers } = space;
  const { rootCount, batchNodes, shardRows } = layout.sizes;
  const [runBatch, setQuantiles, score, plant, samples, close] = await Promise.all([
    nodeBatchRunner(space),
    quantileSetter(space),
    scorer(space),
    bindKernel(space, "plant"),
    bindToShards(space, "sample"),
    bindKernel(space, "close"),
  ]);
  const { words, at } = structOf("Batch");

  async function runBatches(growing: readonly Member[]): Promise<void> {
    const bounds = nodeBatchBounds(growing, rootCount, batchNodes);
    let seen: Uint32Array | undefined;
    for (const [index, nodeCount] of bounds.entries()) {
      if (index > 0 && index % BATCHES_BETWEEN_LOOKS === 0) {
        // What arrives is the look before, with the batches since then queued behind it.
        await session.arrival();
        if (seen && seen[at.first] === seen[at.end]) return;
        seen = await session.read(buffers.batch, words);
        await session.send();
      }
      await runBatch(growing, nodeCount, index === bounds.length - 1);
    }
  }

  await score(members);
  return async (growing: readonly Member[]): Promise<void> => {
    await session.dispatch(plant, [Math.max(...layout.batchTrees), members.length]);
    for (const sample of samples) {
      await session.dispatch(
        sample,
        [groupsFor(session, shardRows), rootCount],
        ROW_CELLS * shardRows * treesOf(growing),
      );
    }
    await runBatches(growing);
    await setQuantiles();
    await session.dispatch(close, [1]);
    await score(growing);
  };
}
