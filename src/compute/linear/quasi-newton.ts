/**
 * Proximal BFGS, for few coefficients and a back end that has no Hessians. Its dense model starts from the Gram
 * matrix, so correlated columns cost no iterations, and each step solves the L1 term exactly.
 */
import { penaltyAt, penaltyOf, projectSymmetric } from "./basis.ts";
import type { Basis, Descent, Problem } from "./jobs.ts";
import { improvement, visit } from "./position.ts";
import { FLOAT64_RIDGE, minimiseQuadratic } from "./quadratic.ts";
import { addScaled, difference, dot, multiply } from "./vectors.ts";

/** A step factors a matrix with this side, which above it costs more than the passes that it saves. */
export const QUASI_NEWTON_LIMIT = 160;

/** Keeps a float32 gradient's rounding from sliding a fit along collinear columns. */
const DAMPING = 1e-4;
const SUFFICIENT_DECREASE = 1e-4;
const MOST_BACKTRACKS = 20;
/** The model may overstate a curvature, and so understate what is left to gain. */
const TOLERANCE_SHARE = 1e-4;
/** The most that one step lowers the model's curvature along it (Powell's damping). */
const LEAST_BEND = 0.05;

/** The loss's Hessian where only the intercepts are fitted. */
function firstHessian(basis: Basis, gram: Float64Array): Float64Array {
  const { curvatures } = basis;
  const moments = projectSymmetric(basis, gram, 1);
  const directions = basis.penaltyScales.length;
  const size = basis.initial.length;
  const hessian = new Float64Array(size * size);
  const total = curvatures.reduce((sum, curvature) => sum + curvature);
  for (let row = 0; row < size; row++) {
    const output = Math.floor(row / directions);
    const first = (row % directions) * directions;
    curvatures.forEach((other, otherOutput) => {
      // A shift common to all classes changes no probability.
      const common = curvatures.length > 1 ? other / total : 0;
      const block = hessian.subarray(row * size + otherOutput * directions).subarray(0, directions);
      addScaled(block, curvatures[output] * (+(output === otherOutput) - common), moments.subarray(first));
    });
    hessian[row * size + row] += DAMPING * curvatures[output];
  }
  return hessian;
}

/** Makes the model agree with the change of gradient over a step. */
function learn(hessian: Float64Array, step: Float64Array, change: Float64Array): void {
  const expected = multiply(hessian, step);
  const expectedBend = dot(step, expected);
  if (!(expectedBend > 0)) return;
  const shortfall = LEAST_BEND * expectedBend - dot(step, change);
  if (shortfall > 0)
    addScaled(change, shortfall / (expectedBend - dot(step, change)), difference(expected, change));
  const bend = dot(step, change);
  for (let row = 0; row < step.length; row++) {
    const entries = hessian.subarray(row * step.length, (row + 1) * step.length);
    addScaled(addScaled(entries, change[row] / bend, change), -expected[row] / expectedBend, expected);
  }
}

export function* quasiNewton(
  basis: Basis,
  problem: Problem,
  gram: Float64Array,
  onLoss: (loss: number) => void,
): Descent {
  const penalty = penaltyOf(basis, problem, FLOAT64_RIDGE);
  const hessian = firstHessian(basis, gram);
  let at = yield* visit(basis.initial, penalty);
  for (let iteration = 0; iteration < problem.maxIter; iteration++) {
    const { point, gradient } = at;
    const target = minimiseQuadratic({ point, gradient, hessian }, penalty);
    let step = difference(target, point);
    let promised = penaltyAt(penalty, point) - penaltyAt(penalty, target) - dot(gradient, step);
    if (!Number.isFinite(promised)) return { coefficients: point.map(() => NaN), converged: false };
    if (promised <= problem.tol * TOLERANCE_SHARE) {
      onLoss(at.objective);
      return { coefficients: target, converged: true };
    }

    let next = yield* visit(target, penalty);
    for (let tries = 0; !(improvement(at, next, step, penalty) >= SUFFICIENT_DECREASE * promised); tries++) {
      // The arithmetic's precision is used up.
      if (tries === MOST_BACKTRACKS) return { coefficients: point, converged: true };
      step = step.map((value) => value / 3);
      promised /= 3;
      next = yield* visit(addScaled(point.slice(), 1, step), penalty);
    }
    learn(hessian, step, difference(next.gradient, gradient));
    at = next;
    onLoss(at.objective);
  }
  return { coefficients: at.point, converged: false };
}
