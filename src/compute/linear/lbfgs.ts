/** L-BFGS, and with an L1 term or bounds at 0, OWL-QN (Andrew and Gao, 2007). */
import { gather, indicesWhere } from "../../base/arrays.ts";
import { penaltyOf, pullFromZero, sticksAtZero, type Penalty } from "./basis.ts";
import type { Basis, Descent, Problem } from "./jobs.ts";
import { improvement, visit, type Position } from "./position.ts";
import { addScaled, difference, dot } from "./vectors.ts";

/** A past step, and the change of gradient over it. */
interface Pair {
  step: Float64Array;
  change: Float64Array;
  /** Their dot product. */
  bend: number;
}

const pairOf = (step: Float64Array, change: Float64Array): Pair => ({
  step,
  change,
  bend: dot(step, change),
});

export const REMEMBERED_STEPS = 20;
/** Over so many coefficients a long memory costs more than the passes that it saves, unless there is an L1 term. */
const [MANY_COEFFICIENTS, FEW_STEPS] = [10_000, 5];
/** One short step proves nothing, so improvement is judged over this many. */
const JUDGED_STEPS = 10;
/** An objective starts near 1. Far more is an outlier's absolute error, which no step will lessen. */
const MOST_OBJECTIVE = 10;
const SUFFICIENT_DECREASE = 1e-4;
const MOST_BACKTRACKS = 20;

/** The objective's slope on the downhill side of each coordinate; 0 where it is held at zero. */
function pseudoGradient({ point, slope }: Position, penalty: Penalty): Float64Array {
  const pseudo = new Float64Array(point.length);
  for (let index = 0; index < point.length; index++) {
    const value = slope[index];
    if (point[index] !== 0) pseudo[index] = value + penalty.l1[index] * Math.sign(point[index]);
    else pseudo[index] = Math.sign(value) * Math.max(pullFromZero(penalty, index, value), 0);
  }
  return pseudo;
}

/** With no history, a step is at most 1 long. */
function firstStepScale(pseudo: Float64Array, diagonal: Float64Array): number {
  const step = pseudo.map((slope, index) => slope / diagonal[index]);
  return 1 / Math.max(1, Math.sqrt(dot(step, step)));
}

/** Over the coordinates that are free to move, which may be a few of thousands. */
function searchDirection(
  point: Float64Array,
  pseudo: Float64Array,
  history: Pair[],
  penalty: Penalty,
  diagonal: Float64Array,
) {
  const free = indicesWhere(
    point.length,
    (index) => !sticksAtZero(penalty, index) || point[index] !== 0 || pseudo[index] !== 0,
  );
  if (free.length === point.length) return twoLoops(pseudo, history, diagonal);
  const pairs = history.map(({ step, change }) => pairOf(gather(step, free), gather(change, free)));
  const ofFree = twoLoops(gather(pseudo, free), pairs, gather(diagonal, free));
  const direction = new Float64Array(point.length);
  for (let place = 0; place < free.length; place++) direction[free[place]] = ofFree[place];
  return direction;
}

/** The two-loop recursion. `diagonal` is a guess at the Hessian's. */
function twoLoops(pseudo: Float64Array, history: Pair[], diagonal: Float64Array): Float64Array {
  const pairs = history.filter(({ bend }) => bend > 0).map((pair) => ({ ...pair, share: 0 }));
  const direction = addScaled(new Float64Array(pseudo.length), -1, pseudo);
  for (const pair of pairs.toReversed()) {
    pair.share = dot(pair.step, direction) / pair.bend;
    addScaled(direction, -pair.share, pair.change);
  }
  const last = pairs.at(-1);
  let spread = 0;
  for (let index = 0; last && index < pseudo.length; index++) {
    spread += (last.change[index] * last.change[index]) / diagonal[index];
  }
  const scale = last ? last.bend / spread : firstStepScale(pseudo, diagonal);
  for (let index = 0; index < pseudo.length; index++) direction[index] *= scale / diagonal[index];
  for (const { step, change, bend, share } of pairs) {
    addScaled(direction, share - dot(change, direction) / bend, step);
  }
  return direction;
}

/** A coordinate with an L1 term or a bound stops at zero, and leaves zero only downhill. */
function advance(point: Float64Array, move: Float64Array, pseudo: Float64Array, penalty: Penalty) {
  const next = addScaled(point.slice(), 1, move);
  for (let index = 0; index < point.length; index++) {
    if (sticksAtZero(penalty, index) && next[index] * (point[index] || -pseudo[index]) <= 0) next[index] = 0;
  }
  return next;
}

function* lineSearch(from: Position, direction: Float64Array, pseudo: Float64Array, penalty: Penalty) {
  let move = direction;
  for (let attempt = 0; attempt < MOST_BACKTRACKS; attempt++) {
    const to = yield* visit(advance(from.point, move, pseudo, penalty), penalty);
    const step = difference(to.point, from.point);
    const gain = improvement(from, to, step, penalty);
    const promised = -dot(pseudo, step);
    if (gain > 0 && gain >= SUFFICIENT_DECREASE * promised) return { to, step, gain };
    // The minimum of the parabola through what is known, kept within bounds.
    const shrink = Math.min(Math.max(promised / (2 * (promised - gain)) || 0, 0.1), 0.5);
    move = move.map((value) => value * shrink);
  }
  return undefined;
}

export function* lbfgs(basis: Basis, problem: Problem, onLoss: (loss: number) => void): Descent {
  const { maxIter, tol } = problem;
  const penalty = penaltyOf(basis, problem);
  const directions = basis.penaltyScales.length;
  const diagonal = penalty.l2.map((l2, index) => l2 + basis.curvatures[Math.floor(index / directions)]);
  let at = yield* visit(basis.initial, penalty);
  const history: Pair[] = [];
  const remembered = problem.l1 === 0 && diagonal.length > MANY_COEFFICIENTS ? FEW_STEPS : REMEMBERED_STEPS;
  const isSmooth = problem.l1 === 0 && basis.signs.every((sign) => sign === 0);
  const gains: number[] = [];
  for (;;) {
    const pseudo = isSmooth ? at.slope : pseudoGradient(at, penalty);
    const steepness = Math.sqrt(dot(pseudo, pseudo));
    if (!Number.isFinite(steepness)) return { coefficients: at.point.map(() => NaN), converged: false };
    const recentGain = gains.slice(-JUDGED_STEPS).reduce((sum, gain) => sum + gain, 0);
    const isSettled =
      gains.length >= JUDGED_STEPS && recentGain <= tol * Math.min(at.objective, MOST_OBJECTIVE);
    const converged = steepness <= tol || isSettled;
    if (converged || gains.length >= maxIter) return { coefficients: at.point, converged };

    const direction = searchDirection(at.point, pseudo, history, penalty, diagonal);
    const found = yield* lineSearch(at, direction, pseudo, penalty);
    if (!found) {
      // When even the steepest descent finds nothing lower, the arithmetic's precision is used up.
      if (history.splice(0).length === 0) return { coefficients: at.point, converged: true };
      continue;
    }
    history.push(pairOf(found.step, difference(found.to.slope, at.slope)));
    if (history.length > remembered) history.shift();
    gains.push(found.gain);
    at = found.to;
    onLoss(at.objective);
  }
}
