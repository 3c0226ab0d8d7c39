import { describe, expect, test } from "vitest";
import { ModelRun } from "../../src/experiment/run/model-run.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { threadedPools } from "../support/pools.ts";
import { seeded } from "../support/random.ts";
import {
  ALL_ROWS,
  csvOf,
  hostOf,
  MIXED_FEATURES,
  MIXED_TARGETS,
  mixedCsv,
  planOf,
  runner,
  scoreWith,
  withoutTimes,
} from "../support/runs.ts";

const poolOf = await threadedPools();
const hardware = new Hardware(hostOf(poolOf(2)));
const run = runner(hardware);
const mixed = mixedCsv(600);
const won = { target: "won", features: MIXED_FEATURES };

describe("a cell that shares a fit scores as it would alone", () => {
  test.each([
    ["tree", {}, { maxDepth: [0, 2, 30], maxBins: [4, 32] }],
    ["forest", {}, { numTrees: [1, 3, 8], maxDepth: [2, 6] }],
    ["boosting", { subsamplingRate: 0.7, colsampleByTree: 0.5 }, { maxIter: [1, 4, 9], maxDepth: [2, 3] }],
    ["boosting", { earlyStoppingRounds: 3, stepSize: 0.6 }, { maxIter: [2, 7, 60] }],
    ["boosting", { update: "gradient" }, { maxIter: [1, 6] }],
  ])("%s %j", async (kind, params, grid) => {
    for (const target of Object.values(MIXED_TARGETS)) {
      const keys = { target, features: MIXED_FEATURES, validation: { folds: 2 } };
      const [shared] = (await run(mixed, { ...keys, models: [{ name: "all", kind, params, grid }] })).report
        .models;
      const models = shared.grid.map((cell, at) => ({
        name: `cell ${at}`,
        kind,
        params: { ...params, ...cell.params },
      }));
      const separate = (await run(mixed, { ...keys, models })).report.models;
      expect(shared.grid).toHaveLength(shared.cellCount);
      expect(shared.grid.map(({ folds }) => folds)).toEqual(
        separate.map(({ validation }) => validation.folds),
      );
      expect(shared.test).toEqual(
        separate.find(({ validation }) => validation.mean === shared.validation.mean).test,
      );
    }
  });
});

test("a forest grid grows one forest for each fold, and one for the refit", async () => {
  const counting = new Hardware(hostOf(poolOf(1)));
  const { trees } = counting.cpu;
  const grown = [];
  counting.cpu.trees = {
    ...trees,
    growForest: (job, control) => (grown.push(job.treeCount), trees.growForest(job, control)),
  };
  const grid = { numTrees: [2, 4, 6], maxDepth: [1, 2, 3] };
  const { report } = await runner(counting)(mixed, { ...won, models: [{ name: "f", kind: "forest", grid }] });
  expect(grown).toEqual([6, 6, 6, 6, 6, report.models[0].best.numTrees]);
});

test("the seed changes the split and the model, and nothing else does", async () => {
  const withSeed = async (seed) =>
    withoutTimes((await run(mixed, { ...won, seed, models: [{ name: "f", kind: "forest" }] })).report);
  expect(await withSeed(7)).toEqual(await withSeed(7));
  expect((await withSeed(7)).models[0].test).not.toEqual((await withSeed(8)).models[0].test);
});

test("the test rows change neither a validation score nor a model", async () => {
  const variant = (spoil) => {
    const random = seeded(4);
    const rows = Array.from({ length: 300 }, (_, row) => {
      const [x, level] = [random.normal(), random.pick(["p", "q", "r"])];
      const y = x + (level === "p") + random.normal();
      if (row >= 60) return [row, row % 9 ? x : null, level, y];
      return spoil ? [row, 1000 * x, row % 2 ? "new" : "r", -50 * y] : [row, x, level, y];
    });
    return run(csvOf(["n", "x", "level", "y"], rows), {
      target: "y",
      exclude: ["n"],
      effort: "quick",
      split: { testWhere: "n < 60" },
    });
  };
  const [clean, spoilt] = [await variant(false), await variant(true)];
  expect(spoilt.report.models.map(({ grid }) => grid)).toEqual(clean.report.models.map(({ grid }) => grid));
  expect(spoilt.report.models[0].test.rmse).toBeGreaterThan(10 * clean.report.models[0].test.rmse);
  const probe = "x,level\n,p\n0.3,new\n-1,r\n";
  for (const name of clean.trained.keys()) {
    expect((await scoreWith(spoilt, probe, name)).rows).toEqual((await scoreWith(clean, probe, name)).rows);
  }
});

test("the baseline predicts the training rows' mean", async () => {
  const csv = "x,y\n1,1.5\n2,2.5\n3,8\n4,7\n";
  const { report } = await run(csv, { target: "y", split: { testWhere: "x = 4" }, validation: "none" });
  expect(report.baseline.test).toEqual({
    rmse: 3,
    mae: 3,
    r2: null,
    mape: 3 / 7,
    rmsle: expect.closeTo(Math.log(8 / 5), 12),
  });
  expect(report.winner).toBe(report.models[0].name);
});

test("Spark's gradient boosting matches a hand calculation", async () => {
  const models = [{ name: "gbt", kind: "boosting", params: { update: "gradient", maxIter: 2, maxDepth: 1 } }];
  const regression = await run("x,y\n1,0.5\n2,2.5\n3,10.5\n", { target: "y", ...ALL_ROWS, models });
  // Tree 0 gives 1.5, 1.5, 10.5. Tree 1 fits 2(y − F) = −2, 2, 0 as −2, 1, 1, with weight 0.1.
  const values = (await scoreWith(regression, "x\n1\n2\n3\n")).rows.map(({ prediction }) =>
    Number(prediction),
  );
  expect(values).toEqual([1.3, 1.6, 10.6].map((value) => expect.closeTo(value, 6)));
  const binary = await run("x,y\n1,0\n2,1\n", { target: "y", ...ALL_ROWS, models });
  const score = 1 + 0.4 / (1 + Math.exp(2));
  expect(Number((await scoreWith(binary, "x\n2\n")).rows[0].probability_1)).toBeCloseTo(
    1 / (1 + Math.exp(-2 * score)),
    6,
  );
});

test("early stopping keeps the rounds up to the least watched loss", async () => {
  const params = { maxIter: 500, stepSize: 0.5, earlyStoppingRounds: 5 };
  const { report, trained } = await run(mixed, {
    ...won,
    ...ALL_ROWS,
    models: [{ name: "b", kind: "boosting", params }],
  });
  const losses = report.models[0].history.map(({ validation }) => validation);
  const kept = losses.indexOf(Math.min(...losses)) + 1;
  expect(losses).toHaveLength(kept + 5);
  expect(trained.get("b").pipeline.model.trees).toHaveLength(kept);
});

test("importances put the noise column last", async () => {
  const { report } = await run(mixed, { target: "amount", features: MIXED_FEATURES, ...ALL_ROWS });
  for (const { importances } of report.models) {
    expect([importances[0].column, importances.at(-1).column]).toEqual(["a", "noise"]);
    expect(importances.reduce((sum, { value }) => sum + value, 0)).toBeCloseTo(1, 9);
  }
});

test("a stop keeps finished models and cells, and the engine can run again", async () => {
  const stop = new AbortController();
  const models = [
    { name: "quick", kind: "tree" },
    {
      name: "slow",
      kind: "boosting",
      grid: { maxDepth: [0, 8] },
      params: { maxIter: 20_000, stepSize: 0.0001 },
    },
    { name: "never", kind: "linear" },
  ];
  const onEvent = (event) =>
    event.type === "report" && event.report.models[1].grid.length > 0 && stop.abort();
  const stopped = await run(
    mixed,
    { ...won, validation: { folds: 2 }, models },
    { signal: stop.signal, onEvent },
  );
  expect(stopped.report).toMatchObject({
    stopped: true,
    winner: "quick",
    models: [
      { status: "done" },
      { status: "stopped", grid: [{ params: { maxDepth: 0 } }] },
      { status: "stopped", grid: [] },
    ],
  });
  expect((await scoreWith(stopped, mixed)).rows).toHaveLength(600);
  expect((await run(mixed, { ...won, models: [models[2]] })).report.winner).toBe("never");
});

test("a stopped forest sweep keeps its cells' scores on the folds that were done", async () => {
  const models = [{ name: "forest", kind: "forest", grid: { numTrees: [2, 4] } }];
  const keys = { ...won, validation: { folds: 10 }, models };
  const [plan, stop] = [await planOf(mixed, keys), new AbortController()];
  const onProgress = (fraction) => fraction > 0.6 && stop.abort();
  const control = { hardware, backend: "cpu", signal: stop.signal, onChange() {}, onLoss() {}, onProgress };
  const stopped = new ModelRun(plan, plan.models[0], control);
  await stopped.finish();
  const { grid } = (await run(mixed, keys)).report.models[0];
  expect(stopped.report).toMatchObject({
    status: "stopped",
    grid: [],
    unfinished: grid.map(({ params }) => ({ params })),
  });
  stopped.report.unfinished.forEach(({ folds }, cell) => {
    expect(folds.filter((score) => score !== null).length).toBeGreaterThan(2);
    expect(folds).toEqual(grid[cell].folds.map((score, fold) => (folds[fold] === null ? null : score)));
  });
});
