/** The optimisers that need only gradients, over the table's slots as a back end sees them. */
import { evaluationOver, slotWeights } from "./basis.ts";
import type { MiniBatch } from "./batches.ts";
import { stagesOf, type Stage } from "./corners.ts";
import type { LinearJob, Solution, Evaluation } from "./jobs.ts";
import { lbfgs } from "./lbfgs.ts";
import { quasiNewton } from "./quasi-newton.ts";
import { sgd } from "./sgd.ts";

export interface Query {
  fold: number;
  /** Output × slot. */
  weights: Float64Array;
  /** Absent for all of the fold's rows. */
  batch?: MiniBatch;
}

function* descendStage(
  { basis, problem, onLoss }: Stage,
  outputs: number,
  gram?: Float64Array,
): Generator<Query, Solution, Evaluation> {
  const descent = problem.stepping
    ? sgd(basis, problem, problem.stepping, onLoss)
    : gram
      ? quasiNewton(basis, problem, gram, onLoss)
      : lbfgs(basis, problem, onLoss);
  let state = descent.next();
  while (!state.done) {
    const { point, batch } = state.value;
    const found = yield { fold: basis.fold, weights: slotWeights(basis, point, outputs), batch };
    state = descent.next(evaluationOver(basis, found));
  }
  return state.value;
}

/** `gram` is the fold's Gram matrix, where the back end has it. */
export function* descend(
  job: LinearJob,
  index: number,
  onLoss: (loss: number) => void,
  gram?: Float64Array,
): Generator<Query, Solution, Evaluation> {
  const problem = job.problems[index];
  const stages = stagesOf(job, { basis: job.bases[problem.basis], problem, onLoss });
  let stage = stages.next();
  while (!stage.done) stage = stages.next(yield* descendStage(stage.value, job.outputs, gram));
  return stage.value;
}
