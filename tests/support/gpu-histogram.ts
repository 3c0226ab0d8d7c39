import { slotCount } from "../../src/features/binned-rows.ts";
import { MOST_REPEATS } from "../../src/compute/trees/sampling.ts";
import type { Gpu } from "../../src/compute/webgpu/gpu.ts";
import { Session } from "../../src/compute/webgpu/session.ts";
import { identityOf } from "../../src/compute/webgpu/store.ts";
import { shapeOf } from "../../src/compute/webgpu/trees/fit.ts";
import { addendsOf } from "../../src/compute/webgpu/trees/forest.ts";
import { histogramBuilder } from "../../src/compute/webgpu/trees/grower.ts";
import { channelCount, NONE, ROW_BITS } from "../../src/compute/webgpu/trees/kernels.ts";
import { layOut } from "../../src/compute/webgpu/trees/layout.ts";
import { pack } from "../../src/compute/webgpu/trees/structs.ts";
import { type Workspace, workspaceFor } from "../../src/compute/webgpu/trees/workspace.ts";

/** One root over every feature. */
function fitOf({ rows, classCount, values, weights }) {
  const shape = shapeOf({
    rows,
    classCount,
    fitCount: rows.rowCount,
    treeCount: 1,
    featuresPerNode: Infinity,
    repeatThresholds: new Uint32Array(MOST_REPEATS),
    maxDepth: 1,
    minInstancesPerNode: 1,
  });
  return { shape, rules: {}, labels: addendsOf([values, weights].map(identityOf).join(), values, weights) };
}

/** Leaves the device as the plant and sample kernels would, had the root drawn the job's members. */
function queueRoot({ session, layout, buffers, shards }: Workspace, job): void {
  const ranges = shards.map(({ firstRow, buffers: own }) => {
    const members = job.members.filter((row) => row >= firstRow && row < firstRow + layout.sizes.shardRows);
    const entries = members.map((row) => (job.repeats[row] << ROW_BITS) | (row - firstRow));
    session.write(own.entries, entries);
    return { count: members.length };
  });
  session.write(buffers.ranges, pack("Range", ranges));
  session.write(buffers.nodes, pack("Node", [{ smaller: NONE }]));
  // The batch that follows takes the first half of the histogram buffer.
  session.write(buffers.batch, pack("Batch", [{ half: 1 }]));
}

/** One node's histogram by the grower's own kernels, laid out [feature][slot][channel]. */
export function gpuHistogram(gpu: Gpu, job): Promise<BigInt64Array> {
  return Session.run(gpu, undefined, async (session) => {
    const fit = fitOf(job);
    const space = await workspaceFor(session, layOut(gpu, [fit.shape]), [fit]);
    queueRoot(space, job);
    const buildHistograms = await histogramBuilder(space);
    await buildHistograms(space.members, 1);
    const { features } = job.rows;
    const channels = channelCount(job.classCount);
    const pitch = space.layout.sizes.slots * channels;
    const words = await session.read(space.buffers.histograms, 2 * features.length * pitch);
    await session.settle();
    const padded = new BigInt64Array(words.buffer);
    return padded.filter((_, at) => at % pitch < slotCount(features[Math.floor(at / pitch)]) * channels);
  });
}
