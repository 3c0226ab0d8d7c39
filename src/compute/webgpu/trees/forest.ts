import { pause } from "../../../base/pause.ts";
import type { ForestJob, JobControl } from "../../trees/jobs.ts";
import { quantiseLabels, VALUE_LIMIT, WEIGHT_LIMIT } from "../../trees/quantise.ts";
import type { Tree } from "../../trees/tree.ts";
import type { Gpu } from "../gpu.ts";
import { Session, upload } from "../session.ts";
import { classCriterion, meanCriterion } from "./criteria.ts";
import { decodeTree } from "./decode.ts";
import { groveGrower, growthRequest } from "./grower.ts";
import { addendsOf, withWorkspace } from "./workspace.ts";

/** The labels arrive quantised, and these "largest gradients" make the device's own scales 1. */
const ALREADY_SCALED = Float32Array.of(VALUE_LIMIT / 2, WEIGHT_LIMIT / 2);

export function growForest(gpu: Gpu, job: ForestJob, { signal, onProgress }: JobControl): Promise<Tree[]> {
  return Session.run(gpu, signal, (session) => {
    const { classCount, treeCount } = job;
    const { values, weights, centre, valueScale, weightScale } = quantiseLabels(job);
    const entropy = job.impurity === "entropy";
    const criterion =
      classCount > 0
        ? classCriterion(classCount, entropy, weightScale)
        : meanCriterion({ valueScale, weightScale, l2: 0, offset: centre, factor: 1 });
    const labelScale = classCount > 0 ? 1 : valueScale / weightScale;
    const request = growthRequest(
      job,
      { scoredCount: job.fitCount, classCount, treeCount, outputs: null },
      { entropy: Number(entropy), gainPerWeight: 1, minGain: job.minInfoGain * labelScale * labelScale },
    );

    return withWorkspace(session, request, async (space) => {
      upload(gpu, space.buffers.largest, ALREADY_SCALED);
      for (const shard of space.shards) upload(gpu, shard.buffers.addends, addendsOf(shard, values, weights));
      const grow = await groveGrower(space);
      const trees: Tree[] = [];
      while (trees.length < treeCount) {
        const size = Math.min(space.layout.groveTrees, treeCount - trees.length);
        const records = await grow(size);
        await session.settle();
        for (let root = 0; root < size; root++) {
          trees.push(decodeTree(records, root, job.rows.features, criterion));
          await pause(signal);
        }
        onProgress?.(trees.length / treeCount);
      }
      return trees;
    });
  });
}
