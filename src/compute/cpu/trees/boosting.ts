import { lossNamed } from "../../../losses/catalogue.ts";
import type { PoolTask } from "../../../platform/pool.ts";
import type { Boosted, BoostJob, RoundLoss } from "../../trees/jobs.ts";
import type { Tree } from "../../trees/tree.ts";
import { batches } from "../batches.ts";
import { emptyArena } from "./arena.ts";
import { meanCriterion } from "./criteria.ts";
import { Grower } from "./grower.ts";
import { Objective } from "./objective.ts";
import { shardOf } from "./shard.ts";
import { Team, type TeamPlan } from "./team.ts";
import { Workspace } from "./workspace.ts";

/** Each call grows a round's trees and gives the loss after them. */
function createBooster(job: BoostJob, team: Team): (round: number, trees: Tree[]) => RoundLoss {
  const { rows, l2, minChildWeight, minInfoGain } = job;
  const arena = emptyArena();
  const space = new Workspace(arena, rows, shardOf(job.fitCount, job.evalCount, team), 0);
  const objective = new Objective(space, job, team);
  const grower = new Grower(space, job, team);
  const outputs = job.baseScores.length;
  const { isNewton, fitsLabelsFirst } = lossNamed(job.loss).leafUpdate;
  const rules = {
    minInfoGain,
    newton: isNewton ? { l2, minChildWeight } : undefined,
    smoothing: job.categorySmoothing,
    roundedWeights: job.weights !== null,
  };
  objective.measure();
  return (round, trees) => {
    const factor = fitsLabelsFirst && round === 0 ? -1 : -job.stepSize;
    for (let output = 0; output < outputs; output++) {
      const tree = round * outputs + output;
      const criterion = meanCriterion(arena, {
        ...rules,
        ...objective.quantise(round, output),
        offset: 0,
        factor,
      });
      trees.push(grower.grow({ tree, sample: round, criterion, leaves: objective.leaves }));
      objective.addTree(trees[tree], output);
    }
    return objective.measure();
  };
}

/** One member's part in a fit. All members reach the same result, so only the first reports and returns it. */
export const boostTask: PoolTask<{ job: BoostJob; plan?: TeamPlan; member: number }, Boosted, RoundLoss[]> = {
  name: "boost",
  run({ job, plan, member }, report) {
    const boostRound = createBooster(job, new Team(plan, member));
    const progress = batches(report);
    const stopsEarly = job.patience > 0 && job.evalCount > 0;
    const trees: Tree[] = [];
    const losses: RoundLoss[] = [];
    let bestRound = 0;
    for (let round = 0; round < job.rounds; round++) {
      losses.push(boostRound(round, trees));
      if (member === 0) progress.add(losses[round]);
      if (losses[round].validation < losses[bestRound].validation) bestRound = round;
      if (stopsEarly && round - bestRound >= job.patience) break;
    }
    progress.flush();
    if (member > 0) return { trees: [], losses: [] };
    return { trees: stopsEarly ? trees.slice(0, (bestRound + 1) * job.baseScores.length) : trees, losses };
  },
};
