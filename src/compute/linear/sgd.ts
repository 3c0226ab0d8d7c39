/** Mini-batch gradient descent with the steps and the stopping rule of Spark MLlib's `GradientDescent`. */
import { penaltyAt, penaltyOf, type Penalty } from "./basis.ts";
import { miniBatchOf } from "./batches.ts";
import type { Basis, Descent, Problem, Stepping, Evaluation } from "./jobs.ts";
import { difference, dot } from "./vectors.ts";

/** Times the first loss. The steps shrink, so a smaller overshoot often comes back. */
const BLOWN_UP = 1e6;
/** Times the first loss, over all rows at the end. A log loss grows too slowly to blow up. */
const ENDED_ADRIFT = 10;
/** Of a standardised target. Only a constant one starts lower. */
const LEAST_FIRST_LOSS = 0.5;

/** The L2 term shrinks, the gradient moves, and the L1 term then pulls towards zero without crossing it. */
function stepFrom(point: Float64Array, { gradient }: Evaluation, { l1, l2, signs }: Penalty, rate: number) {
  return point.map((value, index) => {
    const moved = value * (1 - rate * l2[index]) - rate * gradient[index];
    if (moved * signs[index] < 0) return 0;
    return Math.sign(moved) * Math.max(Math.abs(moved) - rate * l1[index], 0);
  });
}

const lengthOf = (vector: Float64Array) => Math.sqrt(dot(vector, vector));

export function* sgd(
  basis: Basis,
  problem: Problem,
  { stepSize, fraction, key, unit }: Stepping,
  onLoss: (loss: number) => void,
): Descent {
  const penalty = penaltyOf(basis, problem);
  let point: Float64Array = new Float64Array(basis.initial.length);
  const firstLoss = Math.max((yield { point }).loss, LEAST_FIRST_LOSS);
  let converged = false;
  let steps = 0;
  for (let iteration = 1; iteration <= problem.maxIter && !converged; iteration++) {
    const batch = fraction < 1 ? miniBatchOf(key, iteration, fraction) : undefined;
    const evaluation = yield { point, batch };
    if (evaluation.isEmpty) continue;
    const objective = evaluation.loss + penaltyAt(penalty, point);
    if (!(objective <= BLOWN_UP * firstLoss)) return { coefficients: point, converged, failure: "diverged" };
    onLoss(objective);
    const next = stepFrom(point, evaluation, penalty, stepSize / Math.sqrt(iteration));
    const moved = lengthOf(difference(next, point));
    converged = ++steps > 1 && moved < problem.tol * Math.max(lengthOf(next), 1 / unit);
    point = next;
  }
  if (steps === 0 && problem.maxIter > 0) return { coefficients: point, converged, failure: "no-rows" };
  const isSound = (yield { point }).loss + penaltyAt(penalty, point) <= ENDED_ADRIFT * firstLoss;
  return { coefficients: point, converged, ...(!isSound && { failure: "diverged" }) };
}
