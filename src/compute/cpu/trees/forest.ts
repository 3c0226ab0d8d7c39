import { indices } from "../../../base/arrays.ts";
import type { PoolTask } from "../../../platform/pool.ts";
import type { ForestJob } from "../../trees/jobs.ts";
import { quantiseLabels } from "../../trees/quantise.ts";
import type { Tree } from "../../trees/tree.ts";
import { emptyArena } from "./arena.ts";
import { batches } from "./batches.ts";
import { binaryGiniCriterion, classCriterion, meanCriterion, type Criterion } from "./criteria.ts";
import { Grower } from "./grower.ts";
import { shardOf } from "./shard.ts";
import { Team } from "./team.ts";
import { Workspace } from "./workspace.ts";

function prepare(job: ForestJob, team: Team): { space: Workspace; criterion: Criterion } {
  const { classCount, impurity, minInfoGain } = job;
  const arena = emptyArena();
  const { values, weights, centre, valueScale, weightScale } = quantiseLabels(job);
  const binaryGini = classCount === 2 && impurity === "gini";
  const space = new Workspace(arena, job.rows, shardOf(job.fitCount, 0, team), binaryGini ? 0 : classCount);
  if (binaryGini) for (let row = 0; row < values.length; row++) values[row] *= weights[row];
  space.setRecords(values, weights);
  if (classCount > 0) {
    const options = { classCount, entropy: impurity === "entropy", weightScale, minInfoGain };
    return { space, criterion: (binaryGini ? binaryGiniCriterion : classCriterion)(arena, options) };
  }
  const plainMean = { offset: centre, factor: 1, smoothing: 0, roundedWeights: false };
  return { space, criterion: meanCriterion(arena, { ...plainMean, valueScale, weightScale, minInfoGain }) };
}

/** Grows a range of a forest's trees. Its progress is the number grown since the last report. */
export const forestTask: PoolTask<{ job: ForestJob; first: number; end: number }, Tree[], number> = {
  name: "growForest",
  run({ job, first, end }, report) {
    const team = new Team();
    const { space, criterion } = prepare(job, team);
    const grower = new Grower(space, job, team);
    const features = indices(job.rows.features.length);
    const progress = batches<number>((grown) => report(grown.length));
    const trees: Tree[] = [];
    for (let tree = first; tree < end; tree++) {
      trees.push(grower.grow({ tree, sample: tree, features, criterion }));
      progress.add(tree);
    }
    progress.flush();
    return trees;
  },
};
