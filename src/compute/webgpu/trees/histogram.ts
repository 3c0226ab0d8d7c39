import { slotCount } from "../../../features/binned-rows.ts";
import type { HistogramJob } from "../../trees/jobs.ts";
import { MOST_REPEATS } from "../../trees/sampling.ts";
import type { Gpu } from "../gpu.ts";
import { Session, upload } from "../session.ts";
import { histogramBuilder } from "./grower.ts";
import { channelCount, NONE, ROW_BITS } from "./kernels.ts";
import { pack } from "./structs.ts";
import { addendsOf, type Request, withWorkspace, type Workspace } from "./workspace.ts";

/** One root over every feature. */
function requestOf({ rows, classCount }: HistogramJob): Request {
  const shape = {
    rows,
    classCount,
    fitCount: rows.rowCount,
    scoredCount: rows.rowCount,
    treeCount: 1,
    outputs: null,
    featuresPerNode: rows.features.length,
    mostRepeats: MOST_REPEATS,
    maxDepth: 1,
    minRows: 1,
  };
  return { shape, rules: { featuresPerTree: rows.features.length }, thresholds: null };
}

/** Leaves the device as the plant and sample kernels would, had the root drawn the job's members. */
function queueRoot({ session: { gpu }, buffers, shards }: Workspace, job: HistogramJob): void {
  const ranges = shards.map((shard) => {
    const { firstRow, fitted } = shard;
    const members = job.members.filter((row) => row >= firstRow && row < firstRow + fitted);
    const entries = members.map((row) => (job.repeats[row] << ROW_BITS) | (row - firstRow));
    upload(gpu, shard.buffers.entries, entries);
    upload(gpu, shard.buffers.addends, addendsOf(shard, job.values, job.weights));
    return { count: members.length };
  });
  upload(gpu, buffers.ranges, pack("Range", ranges));
  upload(gpu, buffers.nodes, pack("Node", [{ smaller: NONE }]));
  upload(gpu, buffers.queued, Uint32Array.of(1));
  // The batch that follows takes the first half of the histogram buffer.
  upload(gpu, buffers.batch, pack("Batch", [{ half: 1 }]));
}

/** One node's histogram by the grower's own kernels, laid out [feature][slot][channel]. */
export function gpuHistogram(gpu: Gpu, job: HistogramJob): Promise<BigInt64Array> {
  return Session.run(gpu, undefined, (session) =>
    withWorkspace(session, requestOf(job), async (space) => {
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
    }),
  );
}
