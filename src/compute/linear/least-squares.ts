/** Least squares from a fold's Gram matrix, with no further pass over the rows. */
import type { SlotTable } from "../../features/slots.ts";
import { penaltyAt, penaltyOf, project, projectSymmetric } from "./basis.ts";
import type { Basis, LinearJob, Update } from "./jobs.ts";
import { minimiseQuadratic } from "./quadratic.ts";
import { dot, multiply } from "./vectors.ts";

/** The longest side of a dense matrix that is formed and factored. Wider fits use L-BFGS. */
export const DENSE_LIMIT = 400;

export function solvesFromGram({ loss, table }: { loss: LinearJob["loss"]; table: SlotTable }): boolean {
  return loss === "squared" && table.slotCount <= DENSE_LIMIT;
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

/** Every problem of the fold. `gram` is the weighted mean of slot × slot; `leastRidge` must exceed its rounding. */
export function* solveFromGram(
  { bases, problems }: Pick<LinearJob, "bases" | "problems">,
  fold: number,
  gram: Float64Array,
  leastRidge: number,
): Generator<Update> {
  for (const [basisIndex, basis] of bases.entries()) {
    if (basis.fold !== fold) continue;
    const quadratic = quadraticOf(basis, gram);
    for (const [index, problem] of problems.entries()) {
      if (problem.basis !== basisIndex) continue;
      const coefficients = minimiseQuadratic(quadratic, penaltyOf(basis, problem, leastRidge));
      const bend = dot(coefficients, multiply(quadratic.hessian, coefficients)) / 2;
      const loss = Math.max(quadratic.loss + dot(quadratic.gradient, coefficients) + bend, 0);
      const losses = [loss + penaltyAt(penaltyOf(basis, problem), coefficients)];
      yield { problem: index, losses, solution: { coefficients, converged: true } };
    }
  }
}
