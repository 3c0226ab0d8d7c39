import { lossNamed } from "../../../losses/catalogue.ts";
import type { PoolTask } from "../../../platform/pool.ts";
import { settleLeaves } from "../../trees/constraints.ts";
import type { Boosted, BoostJob, RoundLoss } from "../../trees/jobs.ts";
import type { Tree } from "../../trees/tree.ts";
import { batches } from "../batches.ts";
import { emptyArena } from "./arena.ts";
import { meanCriterion } from "./criteria.ts";
import { Grower } from "./grower.ts";
import { Objective } from "./objective.ts";
import { leafQuantiles } from "./quantiles.ts";
import { shardOf } from "./shard.ts";
import { Team, type TeamPlan } from "./team.ts";
import { Workspace } from "./workspace.ts";

function createBooster(job: BoostJob, team: Team, keepsSums: boolean) {
  const { rows, l2, minChildWeight, minInfoGain } = job;
  const arena = emptyArena();
  const [rowTeam, outputTeam] = [team.dividing("rows"), team.dividing("outputs")];
  const space = new Workspace(arena, rows, shardOf(job.fitCount, job.evalCount, rowTeam), 0);
  const objective = new Objective(space, job, rowTeam, keepsSums);
  const grower = new Grower(space, job, team);
  const outputs = job.baseScores.length;
  const { leafUpdate, quantileLevel } = lossNamed(job.loss);
  const { isNewton, fitsLabelsFirst, mostStep } = leafUpdate;
  const level = quantileLevel?.(job.lossParameter);
  const newton = isNewton ? { l2, minChildWeight } : undefined;
  const share = Math.ceil(outputs / outputTeam.size);
  const first = share * outputTeam.member;
  objective.measure();

  /** Grows a round's trees and gives the loss after them. */
  function boostRound(round: number, trees: Tree[] | undefined): RoundLoss {
    const factor = fitsLabelsFirst && round === 0 ? -1 : -job.stepSize;
    for (let output = first; output < Math.min(outputs, first + share); output++) {
      const { valueScale, weightScale } = objective.quantise(round, output);
      const criterion = meanCriterion(arena, {
        valueScale,
        weightScale,
        minInfoGain,
        newton,
        smoothing: job.categorySmoothing,
        roundedWeights: job.weights !== null,
        offset: 0,
        factor,
        mostStep,
      });
      const tree = round * outputs + output;
      const grown = grower.grow({ tree, sample: round, criterion, leaves: objective.leaves });
      if (level !== undefined) {
        const quantiles = leafQuantiles(space, objective, rowTeam, grown.size, level);
        grown.nodes.value.set(quantiles.map((quantile) => job.stepSize * quantile));
        settleLeaves(grown.nodes, grown.size, rows.features);
      }
      objective.addTree(grown.nodes.value.subarray(0, grown.size), output);
      if (trees) trees[tree] = grown.copy();
    }
    if (outputTeam.size > 1) objective.swapScores(outputTeam, share);
    return objective.measure();
  }
  return { objective, boostRound };
}

/** One member's part in a fit. All reach the same losses, which the first reports, and each tree is returned by one. */
export const boostTask: PoolTask<{ job: BoostJob; plan?: TeamPlan; member: number }, Boosted, RoundLoss[]> = {
  name: "boost",
  handsOver: ({ sums = [] }) => sums.map(({ buffer }) => buffer as ArrayBuffer),
  run({ job, plan, member }, report) {
    const outputs = job.baseScores.length;
    // Small trees cost as much to send and score as to grow. But a team's members each have only a part.
    const checkpoints = plan ? undefined : job.checkpoints;
    const sums = checkpoints?.map(() => new Float64Array(job.evalCount * outputs));
    const { objective, boostRound } = createBooster(job, new Team(plan, member), sums !== undefined);
    const progress = batches(report);
    const stopsEarly = job.patience > 0 && job.evalCount > 0;
    const keepsTrees = !sums && (member === 0 || plan?.division === "outputs");
    const trees: Tree[] = [];
    const losses: RoundLoss[] = [];
    let bestRound = 0;
    for (let round = 0; round < job.rounds; round++) {
      losses.push(boostRound(round, keepsTrees ? trees : undefined));
      if (member === 0) progress.add(losses[round]);
      if (losses[round].validation < losses[bestRound].validation) bestRound = round;
      checkpoints?.forEach((rounds, place) => {
        if (stopsEarly ? round === bestRound && round < rounds : round + 1 === rounds)
          objective.copySums(sums![place]);
      });
      if (stopsEarly && round - bestRound >= job.patience) break;
    }
    progress.flush();
    if (sums) return { trees: [], losses, sums };
    return { trees: stopsEarly ? trees.slice(0, (bestRound + 1) * outputs) : trees, losses };
  },
};
