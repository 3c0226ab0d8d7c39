/**
 * The exact minimum of a quadratic with an elastic-net penalty and bounds at 0, by an active-set method. Coordinate descent would
 * crawl here, because one-hot columns are collinear.
 */
import { pullFromZero, sticksAtZero, type Penalty } from "./basis.ts";
import { Cholesky } from "./cholesky.ts";
import { addScaled, difference, multiply } from "./vectors.ts";

/** gradient·d + ½ d·hessian·d, where d is the step from `point`. */
export interface Quadratic {
  point: Float64Array;
  gradient: Float64Array;
  hessian: Float64Array;
}

/** Far above float64's rounding in a Hessian of unit scale, and far below any curvature that matters. */
export const FLOAT64_RIDGE = 1e-11;
/** A slope must pass its L1 term by more than rounding to free a coordinate. */
const SLACK = 1e-14;
const MOST_ROUNDS = 200;

/** Every L2 term must be above 0. Where rounding has left the Hessian indefinite, the step is damped until it is not. */
export function minimiseQuadratic(quadratic: Quadratic, penalty: Penalty): Float64Array {
  const size = quadratic.point.length;
  let minimum = minimiseIfDefinite(quadratic, penalty);
  for (let damping = 10 * FLOAT64_RIDGE; !minimum && damping < 1; damping *= 10) {
    const hessian = quadratic.hessian.slice();
    for (let index = 0; index < size; index++) hessian[index * size + index] += damping;
    minimum = minimiseIfDefinite({ ...quadratic, hessian }, penalty);
  }
  return minimum ?? quadratic.point.map(() => NaN);
}

function minimiseIfDefinite({ point, gradient, hessian }: Quadratic, penalty: Penalty) {
  const { l1, l2 } = penalty;
  const current = point.slice();
  const signs = point.map(Math.sign);
  const factor = new Cholesky(hessian, l2);
  const { members } = factor;
  const slopes = () => {
    const smooth = addScaled(multiply(hessian, difference(current, point)), 1, gradient);
    return smooth.map((slope, index) => slope + l2[index] * current[index]);
  };

  /** Moves to the minimum over the members, dropping each that reaches 0 on the way. */
  function descend(slope: Float64Array): void {
    const downhill = slope.map((value, index) => -value - l1[index] * signs[index]);
    while (factor.isSound) {
      const step = new Float64Array(members.length);
      members.forEach((index, place) => (step[place] = downhill[index]));
      factor.solve(step);
      let [share, blocker] = [1, -1];
      members.forEach((index, place) => {
        if (!sticksAtZero(penalty, index) || step[place] * signs[index] >= 0) return;
        const reach = -current[index] / step[place];
        if (reach < share) [share, blocker] = [reach, place];
      });
      members.forEach((index, place) => {
        current[index] += share * step[place];
        downhill[index] *= 1 - share;
      });
      if (blocker < 0) return;
      current[members[blocker]] = signs[members[blocker]] = 0;
      factor.removeAt(blocker);
    }
  }

  for (let index = 0; index < point.length; index++)
    if (!sticksAtZero(penalty, index) || point[index] !== 0) factor.add(index);
  descend(slopes());
  for (let round = 0; factor.isSound && round < MOST_ROUNDS; round++) {
    const slope = slopes();
    const excess = (index: number) => pullFromZero(penalty, index, slope[index]);
    const entering = [...point.keys()]
      .filter((index) => sticksAtZero(penalty, index) && signs[index] === 0 && excess(index) > SLACK)
      .sort((a, b) => excess(b) - excess(a))
      .slice(0, Math.max(members.length, 8));
    for (const index of entering) {
      signs[index] = -Math.sign(slope[index]);
      factor.add(index);
    }
    if (entering.length > 0) descend(slope);
    if (entering.every((index) => signs[index] === 0)) break;
  }
  return factor.isSound ? current : undefined;
}
