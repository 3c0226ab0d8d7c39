import type { AnyPoolTask, PoolTask } from "../../../platform/pool.ts";
import { evaluationOver, projectSymmetric, slotWeights } from "../../linear/basis.ts";
import type { LinearJob, Solution, Update } from "../../linear/jobs.ts";
import { hasCorner, stagesOf, type Stage } from "../../linear/corners.ts";
import { descend } from "../../linear/descent.ts";
import { solveFromGram } from "../../linear/least-squares.ts";
import { newton, type Expansion } from "../../linear/newton.ts";
import { scaled } from "../../linear/vectors.ts";
import { batches } from "../batches.ts";
import { Passes } from "./passes.ts";

/** Each takes a job of one fold, and reports its problems as they advance. */
export type LinearTask = PoolTask<LinearJob, void, Update>;

/** Solves the problems in turn, and sends their losses in batches. */
function solveEach(
  job: LinearJob,
  report: (update: Update) => void,
  solve: (problem: number, onLoss: (loss: number) => void) => Solution,
): void {
  for (const problem of job.problems.keys()) {
    const progress = batches<number>((losses) => report({ problem, losses }));
    const solution = solve(problem, progress.add);
    report({ problem, losses: progress.take(), solution });
  }
}

export const gramTask: LinearTask = {
  name: "linear.gram",
  run(job, report) {
    const gram = new Passes(job, job.folds[0]).gram();
    for (const update of solveFromGram(job, 0, gram)) report(update);
  },
};

/** The problems have one basis. Each starts where the one before it converged. */
export const newtonTask: LinearTask = {
  name: "linear.newton",
  run(job, report) {
    const passes = new Passes(job, job.folds[0]);
    let warm: Expansion | undefined;
    function solveStage({ basis, problem, onLoss }: Stage): Solution {
      const expand = (point: Float64Array): Expansion => {
        const found = passes.expand(slotWeights(basis, point, job.outputs));
        const hessian = projectSymmetric(basis, found.hessian, job.outputs);
        return {
          point,
          ...evaluationOver(basis, found),
          hessian: scaled(hessian, basis.lossFactor / basis.width),
        };
      };
      const { solution, last } = newton(basis, problem, warm ?? expand(basis.initial), expand, onLoss);
      // The next stage rounds a corner otherwise, and so has another expansion.
      warm = solution.converged && !hasCorner(job) ? last : undefined;
      return solution;
    }
    solveEach(job, report, (index, onLoss) => {
      const stages = stagesOf(job, { basis: job.bases[0], problem: job.problems[index], onLoss });
      let stage = stages.next();
      while (!stage.done) stage = stages.next(solveStage(stage.value));
      return stage.value;
    });
  },
};

/** With `isPath` the problems have one basis, and each starts where the one before it converged. */
const descents = (name: string, isPath: boolean): LinearTask => ({
  name,
  run(job, report) {
    const passes = new Passes(job, job.folds[0]);
    let { bases } = job;
    solveEach(job, report, (index, onLoss) => {
      const descent = descend({ ...job, bases }, index, onLoss);
      let state = descent.next();
      while (!state.done) state = descent.next(passes.evaluate(state.value.weights, state.value.batch));
      const { coefficients, converged } = state.value;
      if (isPath && converged) bases = [{ ...bases[0], initial: coefficients }];
      return state.value;
    });
  },
});

export const descentTask = descents("linear.descent", false);
export const pathTask = descents("linear.path", true);

export const linearTasks: AnyPoolTask[] = [gramTask, newtonTask, descentTask, pathTask];
