/** Least squares from a fold's Gram matrix, with no further pass over the rows. */
import type { DesignMatrix } from "../../features/design-matrix.ts";
import { lossNamed } from "../../losses/catalogue.ts";
import { penaltyAt, penaltyOf, project, projectSymmetric } from "./basis.ts";
import type { Basis, LinearJob, Update } from "./jobs.ts";
import { FLOAT64_RIDGE, minimiseQuadratic } from "./quadratic.ts";
import { dot, multiply } from "./vectors.ts";

/** The longest side of a dense matrix that is formed and factored. Wider fits use L-BFGS. */
export const DENSE_LIMIT = 400;

export function solvesFromGram({ loss, table }: { loss: LinearJob["loss"]; table: DesignMatrix }): boolean {
  return lossNamed(loss).residualPower === 2 && table.sparse.length === 0 && table.slotCount <= DENSE_LIMIT;
}

function quadraticOf(basis: Basis, gram: Float64Array) {
  const slopes = multiply(gram, basis.offset);
  return {
    point: new Float64Array(basis.initial.length),
    loss: dot(slopes, basis.offset) / 2,
    gradient: project(basis, slopes),
    hessian: projectSymmetric(basis, gram, 1),
  };
}

/** Every problem of the fold but SGD's. `gram` is the weighted mean of slot × slot. */
export function* solveFromGram(
  { bases, problems }: Pick<LinearJob, "bases" | "problems">,
  fold: number,
  gram: Float64Array,
): Generator<Update> {
  const quadratics = new Map<Basis, ReturnType<typeof quadraticOf>>();
  for (const [index, problem] of problems.entries()) {
    const basis = bases[problem.basis];
    if (basis.fold !== fold || problem.stepping) continue;
    const quadratic = quadratics.get(basis) ?? quadraticOf(basis, gram);
    quadratics.set(basis, quadratic);
    const coefficients = minimiseQuadratic(quadratic, penaltyOf(basis, problem, FLOAT64_RIDGE));
    const bend = dot(coefficients, multiply(quadratic.hessian, coefficients)) / 2;
    const loss = Math.max(quadratic.loss + dot(quadratic.gradient, coefficients) + bend, 0);
    const losses = [loss + penaltyAt(penaltyOf(basis, problem), coefficients)];
    yield { problem: index, losses, solution: { coefficients, converged: true } };
  }
}
