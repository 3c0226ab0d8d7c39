import { afterAll, describe, expect, it } from "vitest";
import { cpuLinear } from "../../src/compute/cpu/linear/index.ts";
import { Gpu } from "../../src/compute/webgpu/gpu.ts";
import { gpuLinear } from "../../src/compute/webgpu/linear/index.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import spark from "../fixtures/linear/spark-sgd.json";
import {
  datasetOf,
  detailsOf,
  fitLinear,
  foldsOf,
  generatedData,
  largestGap,
  LINEAR_TASKS,
  predictionsOf,
} from "../support/linear-fits.ts";
import { naiveSgd } from "../support/naive-sgd.ts";

const [pool, onePool] = [browserPool(2), browserPool(1)];
// Small enough that the rows span several buffers.
const gpu = await Gpu.open(await navigator.gpu.requestAdapter(), { bindingBytes: 2 ** 15 });
const backends = { cpu: cpuLinear(pool), webgpu: gpuLinear(gpu) };
afterAll(() => [pool, onePool, gpu].forEach((resource) => resource.close()));

const SGD = {
  solver: "sgd",
  regParam: 0.02,
  elasticNetParam: 0.4,
  maxIter: 8,
  tol: 0,
  standardization: true,
};
const BATCHED = [
  { ...SGD, stepSize: 0.5, miniBatchFraction: 0.6 },
  { ...SGD, stepSize: 0.002, miniBatchFraction: 0.24, standardization: false },
  // Some of these batches are empty.
  { ...SGD, stepSize: 0.05, miniBatchFraction: 0.002 },
];

describe.each(Object.entries(backends))("SGD on %s", (_, linear) => {
  it.each(["regression", "binary"])("takes MLlib's steps for %s, and stops where it does", async (task) => {
    const data = datasetOf(task, spark.columns, spark.labels[task]);
    const cases = spark.cases.filter((other) => other.task === task);
    const outcomes = await fitLinear(
      linear,
      data,
      cases.map(({ params }) => ({ ...params, solver: "sgd" })),
    );
    expect(cases).toHaveLength(5);
    cases.forEach((expected, cell) => {
      const [fit] = outcomes[cell];
      const { coefficients, intercept } = detailsOf(data, fit);
      const found = [intercept, ...coefficients.map(({ value }) => value)];
      const name = JSON.stringify(expected.params);
      expect(largestGap(found, [expected.intercept, ...expected.coefficients]), name).toBeLessThan(1e-5);
      expect(fit.notices?.[0].code, name).toBe(expected.params.tol > 0 ? undefined : "not-converged");
    });
  });

  it.each(LINEAR_TASKS)("matches the naive twin on %s mini-batches", async (task) => {
    const data = generatedData(task, 1300);
    // Rows that no fold trains on must not shift the others' draws.
    const folds = foldsOf(data, 4)
      .slice(0, 2)
      .map(({ train, holdout }) => ({ train: train.slice(20), holdout }));
    const expected = BATCHED.flatMap((cell) => folds.flatMap((fold) => naiveSgd(data, fold, cell, 1)));
    expect(largestGap(predictionsOf(await fitLinear(linear, data, BATCHED, folds)), expected)).toBeLessThan(
      2e-5,
    );
  });

  it.each(LINEAR_TASKS)("reaches the other solvers' %s answer, in one grid with them", async (task) => {
    const cells = ["auto", "l-bfgs", "normal", "sgd"].map((solver) => ({
      solver,
      regParam: 0.2,
      elasticNetParam: 0.1,
      stepSize: 2.5,
      maxIter: 2000,
      tol: 1e-5,
    }));
    const [[auto], [lbfgs], [normal], [stepped]] = await fitLinear(linear, generatedData(task, 200), cells);
    for (const { predictions } of [lbfgs, normal])
      expect(largestGap(predictions, auto.predictions)).toBeLessThan(1e-6);
    expect(stepped.history.length).toBeGreaterThan(auto.history.length);
    expect(largestGap(stepped.predictions, auto.predictions)).toBeLessThan(5e-4);
  });

  it.each(LINEAR_TASKS)("fails only the %s cells that diverge or draw no rows", async (task) => {
    const cells = [
      { stepSize: 1e4, standardization: false },
      { stepSize: 1e300, maxIter: 1e6 },
      { miniBatchFraction: 1e-9 },
      {},
    ];
    const outcomes = await fitLinear(
      linear,
      generatedData(task, 200),
      cells.map((cell) => ({ solver: "sgd", maxIter: 10, ...cell })),
    );
    expect(outcomes.map(([{ error }]) => error)).toEqual([
      expect.stringMatching(/diverged with stepSize 10000.*Lower stepSize.*standardization.*auto/),
      expect.stringMatching(/diverged with stepSize 1e\+300/),
      expect.stringMatching(/no rows with miniBatchFraction 1e-9/),
      undefined,
    ]);
  });
});

it("SGD repeats itself exactly, on any number of threads", async () => {
  const data = generatedData("multiclass", 600);
  const fit = (linear) => fitLinear(linear, data, BATCHED, foldsOf(data, 2));
  expect(await fit(cpuLinear(onePool))).toEqual(await fit(backends.cpu));
  expect(await fit(backends.webgpu)).toEqual(await fit(backends.webgpu));
});
