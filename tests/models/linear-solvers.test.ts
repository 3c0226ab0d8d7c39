import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Passes } from "../../src/compute/cpu/linear/passes.ts";
import { lbfgs } from "../../src/compute/linear/lbfgs.ts";
import { minimiseQuadratic } from "../../src/compute/linear/quadratic.ts";
import { addScaled, dot, multiply } from "../../src/compute/linear/vectors.ts";
import {
  foldsOf,
  generatedData,
  jobFor,
  largestGap,
  LINEAR_TASKS,
  randomWeights,
} from "../support/linear-fits.ts";
import { naiveExpansion } from "../support/naive-linear.ts";
import { seeded } from "../support/random.ts";

describe.each(LINEAR_TASKS)("the SIMD kernels, for %s", (task) => {
  it.each([
    ["held in their memory", undefined],
    ["copied in a tile at a time", 0],
  ])("match the naive twin on a table %s", async (_, residentBytes) => {
    const data = generatedData(task, 700);
    const job = await jobFor(data, foldsOf(data, 3));
    const weights = randomWeights(job, 1);
    const expected = naiveExpansion(job, job.folds[1], weights);
    const passes = new Passes(job, job.folds[1], residentBytes);

    const hessian = task === "regression" ? passes.gram() : passes.expand(weights).hessian;
    const { loss, gradient } = passes.evaluate(weights);
    expect(loss).toBeCloseTo(expected.loss, 11);
    expect(largestGap(gradient, expected.gradient)).toBeLessThan(1e-12);
    expect(largestGap(hessian, expected.hessian)).toBeLessThan(1e-12);
  });
});

/** Least squares on random rows. The last column mirrors the first, as the two levels of a category do. */
function randomQuadratic(seed, size, rows) {
  const random = seeded(seed);
  const hessian = new Float64Array(size * size);
  const gradient = new Float64Array(size);
  for (let row = 0; row < rows; row++) {
    const x = Float64Array.from({ length: size }, random.normal);
    x[size - 1] = -x[0];
    addScaled(gradient, random.normal() / rows, x);
    x.forEach((value, index) =>
      addScaled(hessian.subarray(index * size, (index + 1) * size), value / rows, x),
    );
  }
  return { hessian, gradient };
}

describe("penalised quadratics", () => {
  const cases = [fc.nat(), fc.integer({ min: 2, max: 30 }), fc.integer({ min: 5, max: 60 })];
  const strengths = fc.constantFrom(0, 0.001, 0.03, 0.3);

  it("are solved to the conditions of optimality, from any start", () => {
    fc.assert(
      fc.property(...cases, strengths, (seed, size, rows, l1) => {
        const { hessian, gradient } = randomQuadratic(seed, size, rows);
        const random = seeded(seed + 1);
        // The first and last columns mirror each other, and have no bound.
        const signs = gradient.map((_, at) => (at % (size - 1) && seed % 2 ? random.integer(3) - 1 : 0));
        const point = signs.map((sign) => random.integer(2) * (sign || random.normal()));
        const slopeAt = (at) => addScaled(multiply(hessian, at), 1, gradient);
        const penalty = { l1: gradient.map(() => l1), l2: gradient.map(() => 1e-9), signs };
        const found = minimiseQuadratic({ point, hessian, gradient: slopeAt(point) }, penalty);

        const slopes = addScaled(slopeAt(found), 1e-9, found);
        const violations = slopes.map((slope, index) =>
          found[index] === 0
            ? (signs[index] ? -signs[index] * slope : Math.abs(slope)) - l1
            : Math.abs(slope + l1 * Math.sign(found[index])),
        );
        expect(Math.max(...violations)).toBeLessThan(1e-10);
        expect(found.filter((value, at) => value * signs[at] < 0)).toHaveLength(0);
        expect(found[size - 1]).toBeCloseTo(-found[0], 3);
      }),
      { seed: 1, numRuns: 200 },
    );
  });

  it("stay bounded when rounding has left the Hessian indefinite", () => {
    const hessian = Float64Array.of(1, 1 + 1e-8, 1, 1 + 1e-8, 1, 1 - 1e-8, 1, 1 - 1e-8, 1);
    const point = new Float64Array(3);
    const penalty = { l1: point, l2: point.map(() => 1e-11), signs: point };
    const found = minimiseQuadratic({ point, hessian, gradient: point.map(() => -3) }, penalty);
    expect(found[0] + found[1] + found[2]).toBeCloseTo(3, 5);
    expect(largestGap(found, [1, 1, 1])).toBeLessThan(0.2);
  });

  it("have the same minimum by L-BFGS, whose objective never rises", () => {
    fc.assert(
      fc.property(...cases, strengths, (seed, size, rows, l1) => {
        const { hessian, gradient } = randomQuadratic(seed, size, rows);
        const initial = new Float64Array(size);
        const losses = [];
        const signs = initial.map((_, at) => (seed % 2) * ((at % 3) - 1));
        const basis = { initial, signs, curvatures: [1], penaltyScales: initial.map(() => 1) };
        const descent = lbfgs(basis, { l1, l2: 0.02, maxIter: 500, tol: 1e-10 }, (loss) => losses.push(loss));
        let state = descent.next();
        while (!state.done) {
          const { point } = state.value;
          const bent = multiply(hessian, point);
          const loss = 5 + dot(point, gradient) + dot(point, bent) / 2;
          state = descent.next({ loss, gradient: addScaled(bent, 1, gradient) });
        }
        const penalty = { l1: initial.map(() => l1), l2: initial.map(() => 0.02), signs };
        const exact = minimiseQuadratic({ point: initial, gradient, hessian }, penalty);
        expect(state.value.converged).toBe(true);
        expect(largestGap(state.value.coefficients, exact)).toBeLessThan(1e-3);
        expect(losses.filter((loss, step) => loss > losses[step - 1] + 1e-12)).toEqual([]);
      }),
      { seed: 2, numRuns: 60 },
    );
  });
});
