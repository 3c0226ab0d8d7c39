import { tooLarge } from "../../../base/limits.ts";
import { byteSize, count } from "../../../base/words.ts";
import { memoryBudget } from "../../../platform/memory.ts";
import type { PoolTask } from "../../../platform/pool.ts";
import type { ForestJob } from "../../trees/jobs.ts";
import { quantiseLabels } from "../../trees/quantise.ts";
import type { Tree } from "../../trees/tree.ts";
import { batches } from "../batches.ts";
import { emptyArena } from "./arena.ts";
import { binaryGiniCriterion, classCriterion, meanCriterion, type Criterion } from "./criteria.ts";
import { Grower } from "./grower.ts";
import { shardOf } from "./shard.ts";
import { Team } from "./team.ts";
import { Workspace } from "./workspace.ts";

const JUDGED_TREES = 2;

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

/** How large trees grow shows only once some have. The forest is held three times while it is scored. */
function requireRoomForForest({ treeCount, fitCount }: ForestJob, grown: readonly Tree[]): void {
  const arrays = grown.flatMap((tree) => Object.values(tree).filter(ArrayBuffer.isView));
  const bytes = (3 * treeCount * arrays.reduce((sum, array) => sum + array.byteLength, 0)) / grown.length;
  const budget = memoryBudget();
  if (bytes <= budget.bytes) return;
  throw tooLarge(
    `${count(treeCount, "tree")} this deep need ${byteSize(bytes)} of memory, and ${budget.holder} can hold ${byteSize(budget.bytes)}. Fewer or shallower trees need less.`,
    (fitCount * budget.bytes) / bytes / 2,
  );
}

/** Grows a range of a forest's trees. Its progress is the number grown since the last report. */
export const forestTask: PoolTask<{ job: ForestJob; first: number; end: number }, Tree[], number> = {
  name: "growForest",
  run({ job, first, end }, report) {
    const team = new Team();
    const { space, criterion } = prepare(job, team);
    const grower = new Grower(space, job, team);
    const progress = batches<number>((grown) => report(grown.length));
    const trees: Tree[] = [];
    for (let tree = first; tree < end; tree++) {
      trees.push(grower.grow({ tree, sample: tree, criterion }).copy());
      if (trees.length === JUDGED_TREES) requireRoomForForest(job, trees);
      progress.add(tree);
    }
    progress.flush();
    return trees;
  },
};
