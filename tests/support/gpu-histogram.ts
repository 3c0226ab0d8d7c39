import { slotCount } from "../../src/features/binned-rows.ts";
import { MOST_REPEATS } from "../../src/compute/trees/sampling.ts";
import type { Gpu } from "../../src/compute/webgpu/gpu.ts";
import { Session } from "../../src/compute/webgpu/session.ts";
import { identityOf } from "../../src/compute/webgpu/store.ts";
import { histogramBuilder } from "../../src/compute/webgpu/trees/grower.ts";
import { channelCount, NONE, ROW_BITS } from "../../src/compute/webgpu/trees/kernels.ts";
import { pack } from "../../src/compute/webgpu/trees/structs.ts";
import { type Request, type Workspace, workspaceFor } from "../../src/compute/webgpu/trees/workspace.ts";

/** One root over every feature. */
function requestOf({ rows, classCount, values, weights }): Request {
  const shape = {
    rows,
    classCount,
    fitCount: rows.rowCount,
    scoredCount: rows.rowCount,
    treeCount: 1,
    outputs: null,
    featuresPerTree: rows.features.length,
    featuresPerNode: rows.features.length,
    mostRepeats: MOST_REPEATS,
    maxDepth: 1,
    minRows: 1,
  };
  const addends = { key: [values, weights].map(identityOf).join(), values, weights };
  return { shape, rules: {}, thresholds: null, addends };
}

/** Leaves the device as the plant and sample kernels would, had the root drawn the job's members. */
function queueRoot({ session, buffers, shards }: Workspace, job): void {
  const ranges = shards.map((shard) => {
    const { firstRow, fitted } = shard;
    const members = job.members.filter((row) => row >= firstRow && row < firstRow + fitted);
    const entries = members.map((row) => (job.repeats[row] << ROW_BITS) | (row - firstRow));
    session.write(shard.buffers.entries, entries);
    return { count: members.length };
  });
  session.write(buffers.ranges, pack("Range", ranges));
  session.write(buffers.nodes, pack("Node", [{ smaller: NONE }]));
  session.write(buffers.queued, Uint32Array.of(1));
  // The batch that follows takes the first half of the histogram buffer.
  session.write(buffers.batch, pack("Batch", [{ half: 1 }]));
}

/** One node's histogram by the grower's own kernels, laid out [feature][slot][channel]. */
export function gpuHistogram(gpu: Gpu, job): Promise<BigInt64Array> {
  return Session.run(gpu, undefined, async (session) => {
    const space = await workspaceFor(session, requestOf(job));
    queueRoot(space, job);
    const buildHistograms = await histogramBuilder(space);
    await buildHistograms(1);
    const { features } = job.rows;
    const channels = channelCount(job.classCount);
    const pitch = space.layout.slots * channels;
    const words = await session.read(space.buffers.histograms, 2 * features.length * pitch);
    await session.settle();
    const padded = new BigInt64Array(words.buffer);
    return padded.filter((_, at) => at % pitch < slotCount(features[Math.floor(at / pitch)]) * channels);
  });
}
