/**
 * Absolute and quantile losses have a corner, which the kernels round. A fit is solved with the corner ten times narrower
 * each time, from where it last ended, until the rounding is negligible against its residuals.
 */
import { lossNamed } from "../../losses/catalogue.ts";
import type { Basis, LinearJob, Problem, Solution } from "./jobs.ts";

export interface Stage {
  basis: Basis;
  problem: Problem;
  onLoss(loss: number): void;
}

/** In the target's spread. Float32 cannot tell a narrower corner from a sharp one. */
const LEAST_WIDTH = 1e-6;
/** SGD takes one path, which needs no curvature. */
const STEPPED_WIDTH = 1e-3;

export const hasCorner = ({ loss }: Pick<LinearJob, "loss">) => lossNamed(loss).residualPower === 1;

/** The smooth problems to solve in turn. Any other loss has one. */
export function* stagesOf(job: LinearJob, whole: Stage): Generator<Stage, Solution, Solution> {
  const { basis, problem } = whole;
  if (!hasCorner(job)) return yield whole;
  if (problem.stepping) return yield { ...whole, basis: { ...basis, width: STEPPED_WIDTH } };
  let { initial } = basis;
  // About the size of the residuals. An outlier raises the objective, but not the target's spread, which is 1.
  let size = 1;
  const onLoss = (loss: number) => {
    size = Math.min(1, loss);
    whole.onLoss(loss);
  };
  for (let width = 0.1; ; width /= 10) {
    // Rounding moves the objective by about the square of the width, so no stage need be solved closer than that.
    const error = (width / size) ** 2;
    const isLast = error <= 2 * problem.tol || width < 2 * LEAST_WIDTH;
    const solution = yield {
      basis: { ...basis, width, initial, curvatures: Float64Array.of(1 / size) },
      problem: isLast ? problem : { ...problem, tol: Math.max(problem.tol, width ** 2) },
      onLoss,
    };
    if (isLast || !solution.coefficients.every(Number.isFinite)) return solution;
    initial = solution.coefficients;
  }
}
