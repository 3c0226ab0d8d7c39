/** Counts and amounts, from the experiment's keys to a saved model's predictions of new rows. */
import { describe, expect, test } from "vitest";
import { assessFile } from "../../src/experiment/results/assessment.ts";
import { importanceOf } from "../../src/experiment/results/explanations.ts";
import { summaryOf } from "../../src/experiment/results/summary.ts";
import { deliver } from "../../src/experiment/run/deliver.ts";
import { runFromFile, runToFile } from "../../src/experiment/stored/run-file.ts";
import { planAgain } from "../../src/experiment/stored/stored-plan.ts";
import { contributionsOf } from "../../src/explain/contributions.ts";
import { viewTree } from "../../src/explain/tree-view.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { modelFromText, modelToText } from "../../src/pipeline/model-file.ts";
import { predictPrepared } from "../../src/pipeline/predict.ts";
import { expectSamePredictions } from "../support/onnx.ts";
import { threadedPools } from "../support/pools.ts";
import { hostOf, planOf, rowsOf, runner } from "../support/runs.ts";
import { scoreFile } from "../support/score-file.ts";
import { csvFrom, generated } from "../support/structured.ts";

const hardware = new Hardware(hostOf((await threadedPools())(1)));
const train = (rows, keys) => runner(hardware)(csvFrom(rows), { validation: { folds: 3 }, ...keys });
const sum = (values) => values.reduce((total, value) => total + Number(value), 0);
const codesOf = ({ notices }) => notices.map(({ code }) => code);
const saved = async (run, name = run.report.winner) =>
  modelFromText(modelToText(await deliver(run, name, { hardware })));

async function scored(run, rows, name?) {
  const { table, notices } = await scoreFile(await saved(run, name), new Blob([csvFrom(rows)]), {
    interval: 0.9,
  });
  const all = rowsOf(table);
  return { all, notices, predictions: all.map(({ prediction }) => Number(prediction)) };
}

function poisson(random, expected) {
  let count = 0;
  for (let left = expected + Math.log(random.uniform()); left > 0; left += Math.log(random.uniform()))
    count++;
  return count;
}

const policies = (count, seed) =>
  generated(
    count,
    (random) => {
      const [x, z, years] = [random.normal(), random.normal(), 0.1 + 2 * random.uniform()];
      const n = poisson(random, 0.12 * years * Math.exp(0.8 * x));
      const spread = Math.exp(x + random.normal());
      return { x, z, years, n, cost: n * 500 * Math.exp(random.normal()), price: 100 * spread };
    },
    seed,
  );
const [ROWS, FRESH] = [policies(2400, 1), policies(2000, 2)];
const LINEAR = { name: "linear", kind: "linear" };
const BOOSTING = { name: "boosting", kind: "boosting", params: { maxIter: 30, maxDepth: 2, stepSize: 0.2 } };
const FOREST = { name: "forest", kind: "forest", params: { numTrees: 5, maxDepth: 3 } };
const COUNT = { target: "n", features: ["x", "z"] };

describe("whole numbers as a target", () => {
  const taskOf = async (name, draw, count = 600) => {
    const rows = generated(count, (random) => ({ x: random.normal(), [name]: draw(random) }));
    return (await planOf(csvFrom(rows), { target: name, models: [LINEAR] })).target.task;
  };
  const among =
    (...values) =>
    (random) =>
      random.pick(values);

  test.each([
    ["y", "regression", (random) => poisson(random, 0.15)],
    ["y", "regression", (random) => poisson(random, 1.5)],
    ["num_children", "regression", among(0, 1, 2, 3)],
    ["claims", "binary", among(0, 0, 0, 1)],
    ["y", "multiclass", among(0, 1, 2)],
    ["y", "multiclass", among(0, 0, 0, 0, 0, 0, 0, 1, 1, 2)],
    ["y", "multiclass", (random) => 1 + Math.min(4, poisson(random, 0.6))],
    ["severity", "multiclass", (random) => poisson(random, 0.3)],
  ])("%s (case %#) is %s", async (name, task, draw) => expect(await taskOf(name, draw)).toBe(task));

  test("a capped count is told from dwindling classes, given rows enough", async () => {
    expect(await taskOf("y", (random) => Math.min(3, poisson(random, 0.9)), 3000)).toBe("regression");
    expect(await taskOf("y", among(0, 0, 0, 0, 0, 0, 1, 1, 2, 3), 3000)).toBe("multiclass");
  });
});

test("a rare count needs only its target, and its saved run is planned alike", async () => {
  const run = await train(ROWS.slice(0, 1200), { target: "n", exclude: ["cost", "price"], effort: "quick" });
  const { report, plan } = run;
  expect(report).toMatchObject({ task: "regression", metric: "poissonDeviance" });
  const eventsIn = (rows) => rows.filter((row) => plan.target.labels[row] > 0).length;
  expect(Math.abs(eventsIn(plan.split.train) - 3 * eventsIn(plan.split.holdout))).toBeLessThan(4);
  expect(report.models[0].best.loss).toBe("poisson");
  expect(report.notices.find(({ code }) => code === "possible-exposure").column).toBe("years");
  const { all, predictions } = await scored(run, FRESH);
  expect(sum(predictions) / sum(FRESH.map(({ n }) => n))).toBeCloseTo(1, 0.5);
  expect(new Set(all.map((row) => row.prediction_low))).toEqual(new Set(["0"]));
  expect(all.filter((row) => +row.n <= +row.prediction_high).length).toBeGreaterThan(0.9 * all.length);
  expect((await summaryOf(plan, run.trained.get(report.winner), report)).verdict).toBe(
    "Better than guessing.",
  );
  const again = await planAgain(plan.source, await runFromFile(await runToFile(run)), {});
  expect([again.metric, again.data.response]).toEqual([plan.metric, plan.data.response]);
});

test("a cost and a count give each other away", async () => {
  for (const [target, leak] of [
    ["n", "cost"],
    ["cost", "n"],
  ]) {
    const { notices } = await planOf(csvFrom(ROWS), { target, models: [LINEAR] });
    expect(notices.filter(({ serious }) => serious).map(({ column }) => column)).toEqual([leak]);
  }
});

describe("with an exposure", async () => {
  const rows = ROWS.map((row, at) => (at < 2 ? { ...row, years: [0, null][at] } : row));
  const models = [LINEAR, BOOSTING, FOREST];
  const run = await train(rows, { ...COUNT, exposureColumn: "years", loss: "poisson", models });

  test("it is no feature, and rows without it are left out", async () => {
    expect(run.report.features).toEqual(["x", "z"]);
    expect(run.report.rows.train + run.report.rows.test).toBe(rows.length - 2);
    expect(codesOf(run.report)).toEqual(expect.arrayContaining(["zero-exposure", "loss-unused"]));
    const { columns } = await importanceOf(run.plan, run.trained.get("boosting"));
    expect(columns.map(({ column }) => column)).toEqual(["x", "z"]);
    expect((await runFromFile(await runToFile(run))).trained.size).toBe(3);
  });

  test("the linear model finds the true rate", () => {
    const { coefficients, intercept } = run.report.models[0];
    expect(Math.abs(coefficients[0].value - 0.8)).toBeLessThan(0.15);
    expect(Math.abs(intercept - Math.log(0.12))).toBeLessThan(0.2);
  });

  test.each(models)("$name predicts in proportion, as it was tested and is explained", async ({ name }) => {
    const varied = [1, 3, 0, -1, null].map((years) => ({ x: 1, z: 0, years }));
    const { all, predictions, notices } = await scored(run, varied, name);
    expect(all.map((row) => +row.prediction_high > 0)).toEqual([true, true, false, false, true]);
    const usual = sum(rows.map(({ years }) => years)) / (rows.length - 2);
    expect(predictions.map((value) => value / predictions[0])).toEqual(
      [1, 3, 0, 0, usual].map((ratio) => expect.closeTo(ratio, 4)),
    );
    expect(notices.find(({ code }) => code === "odd-exposure").rowCount).toBe(2);
    const { pipeline, predicted } = run.trained.get(name);
    const row = run.plan.table.take(predicted.rows.subarray(0, 1));
    const { base, values } = await contributionsOf(pipeline, row);
    expect(predictPrepared(pipeline, row).predictions[0]).toBeCloseTo(predicted.predictions[0], 9);
    expect(base + sum(values)).toBeCloseTo(predicted.predictions[0], 9);
  });

  test("the baseline of a scored file is the common rate times the exposure", async () => {
    const rate = sum(rows.slice(2).map(({ n }) => n)) / sum(rows.map(({ years }) => years));
    const file = new Blob([csvFrom([...FRESH, { ...FRESH[0], years: 0, n: 1 }])]);
    const { baseline, rows: judged } = await assessFile(await saved(run), file);
    expect(judged).toBe(FRESH.length);
    expect(baseline.mae).toBeCloseTo(
      sum(FRESH.map(({ n, years }) => Math.abs(n - rate * years))) / judged,
      4,
    );
  });
});

test.each([
  ["a floor at 0", "n", {}],
  ["a logarithm", "price", { targetTransform: "log" }],
  ["a logarithm of zeros", "cost", { targetTransform: "log" }],
])("%s leaves no negative number, and the total unbiased", async (_, target, keys) => {
  for (const validation of [{ folds: 3 }, "none"]) {
    const run = await train(ROWS, {
      ...COUNT,
      target,
      ...keys,
      validation,
      split: { testFraction: 0 },
      models: [LINEAR],
    });
    const { predictions } = predictPrepared(await saved(run), run.plan.table);
    expect(Math.min(...predictions)).toBeGreaterThanOrEqual(0);
    expect(Math.abs(sum(predictions) / sum(ROWS.map((row) => row[target])) - 1)).toBeLessThan(0.015);
  }
});

test("a far-out row does not blow up under a logarithm, in the ONNX graph either", async () => {
  const rows = [...ROWS.slice(0, 300), { ...ROWS[0], x: 30 }];
  const keys = { target: "price", targetTransform: "log", split: { testWhere: "x > 2" }, models: [LINEAR] };
  const { plan, trained } = await train(rows, { ...COUNT, ...keys });
  const { pipeline, predicted } = trained.get("linear");
  expect(Math.max(...predicted.predictions)).toBeLessThan(4 * Math.max(...rows.map(({ price }) => price)));
  expect(predictPrepared(pipeline, plan.table).predictions.at(-1)).toBeCloseTo(
    predicted.predictions.at(-1),
    6,
  );
  await expectSamePredictions(pipeline, plan.table);
});

test("gradient boosting of absolute errors is not scaled up to the mean", async () => {
  const models = [{ ...BOOSTING, params: { ...BOOSTING.params, update: "gradient", lossType: "absolute" } }];
  const run = await train(ROWS.slice(0, 600), { ...COUNT, target: "price", targetTransform: "log", models });
  const { all } = await scored(run, FRESH);
  expect(all.filter((row) => +row.price <= +row.prediction).length / all.length).toBeCloseTo(0.5, 1);
});

test("the floor is off where asked, and for named models on given test rows unless the target is a count", async () => {
  const isFloored = async (keys) =>
    Boolean(
      (await planOf(csvFrom(ROWS.slice(0, 200)), { ...COUNT, models: [LINEAR], ...keys })).data.response,
    );
  const given = { split: { testWhere: "z > 1" } };
  const price = { ...given, target: "price" };
  const cases = [
    { nonNegative: false },
    price,
    given,
    { ...price, nonNegative: true },
    { ...price, models: undefined },
  ];
  expect(await Promise.all(cases.map(isFloored))).toEqual([false, false, true, true, true]);
});

test("known entities multiply a count, in its explanation and its ONNX graph too", async () => {
  const rows = generated(800, (random, row) => {
    const [x, site] = [random.normal(), row % 20];
    return { x, site: `s${site}`, n: poisson(random, (site % 2 ? 0.8 : 0.1) * Math.exp(x / 2)) };
  });
  const { plan, trained } = await train(rows, { target: "n", predictFor: { new: "site" }, effort: "quick" });
  const { pipeline } = trained.get("Linear");
  const table = plan.table.take(plan.split.train);
  const { predictions } = predictPrepared(pipeline, table);
  const totalOf = (parity) => sum(predictions.filter((_, at) => plan.split.train[at] % 2 === parity));
  expect(totalOf(1) / totalOf(0)).toBeGreaterThan(4);
  expect(Math.min(...predictions)).toBeGreaterThan(0);
  const { base, values } = await contributionsOf(pipeline, table.take(Int32Array.of(0)));
  expect(base + sum(values)).toBeCloseTo(predictions[0], 9);
  await expectSamePredictions(pipeline, table);
});

test("automatic mode's Tweedie models get the total right", async () => {
  const { plan, report, trained } = await train(ROWS.slice(0, 600), {
    ...COUNT,
    target: "cost",
    effort: "quick",
  });
  expect(report.metric).toBe("tweedieDeviance");
  for (const name of ["Linear", "Boosting"]) {
    const { rows, predictions } = trained.get(name).validation;
    expect(sum(predictions) / sum([...rows].map((row) => plan.target.labels[row]))).toBeCloseTo(1, 2);
  }
});

test.each([undefined, "log"])("a quantile stays one, with the transform %s", async (targetTransform) => {
  const keys = { target: "price", loss: { quantile: 0.9 }, targetTransform, models: [BOOSTING] };
  const run = await train(ROWS, { ...COUNT, ...keys });
  const { all } = await scored(run, FRESH);
  expect(run.report).toMatchObject({ metric: "pinball", baseline: { quantile: 0.9 } });
  expect(Math.abs(all.filter((row) => +row.price <= +row.prediction).length / all.length - 0.9)).toBeLessThan(
    0.03,
  );
  expect(Math.min(...all.map((row) => +row.prediction_low))).toBeGreaterThanOrEqual(0);
});

test("every model of automatic mode keeps to a constraint that the data denies", async () => {
  const rows = generated(300, (random) => {
    const [x, z] = [random.integer(8), random.normal()];
    return { x, z, y: 3 * Math.sin(x) + x * z + x / 2 + random.normal() };
  });
  const run = await train(rows, {
    target: "y",
    monotone: { x: 1 },
    encoding: { maxCategories: 10 },
    effort: "quick",
  });
  expect(run.trained.size).toBeGreaterThan(2);
  for (const name of run.trained.keys()) {
    const sweep = [-2, 0, 2].flatMap((z) => Array.from({ length: 10 }, (_, x) => ({ x: x - 1, z })));
    const { predictions } = await scored(run, sweep, name);
    expect(
      predictions.filter((value, at) => at % 10 > 0 && value < predictions[at - 1]),
      name,
    ).toEqual([]);
  }
});

test.each([
  [
    { loss: "gamma" },
    /gamma loss needs a target above 0, but "n" is 0 or less in [\d,]+ rows, such as 0 in row \d/,
  ],
  [{ target: "z", features: ["x"], loss: "poisson" }, /never negative, but "z" is negative/],
  [{ target: "z", features: ["x"], targetTransform: "log" }, /^targetTransform/],
  [{ loss: "poisson", targetTransform: "log" }, /logarithms already/],
  [{ loss: { quantile: 0.9 }, models: [FOREST] }, /cannot take the quantile loss/],
  [{ metric: "pinball" }, /Set loss/],
  [{ metric: "mape" }, /above 0/],
  [{ task: "multiclass", loss: "poisson" }, /^loss is for predicting a number/],
  [{ exposureColumn: "z" }, /an exposure cannot be negative/],
  [{ exposureColumn: "n" }, /is the target/],
  [{ task: "multiclass", monotone: { x: 1 } }, /no one direction/],
  [{ monotone: { years: 1 } }, /is not a feature/],
  [{ monotone: { x: 1 }, categorical: ["x"] }, /is a category/],
  [{ monotone: { x: 1 }, encoding: { buckets: { x: 4 } } }, /buckets/],
  [{ monotone: { x: 1 }, models: [{ name: "net", kind: "neural" }] }, /cannot keep to monotone/],
  [{ monotone: { x: 1 }, prepare: [{ step: "derive", column: "z", expression: "x * x" }] }, /through "z"/],
])("refuses %j", (keys, message) =>
  expect(planOf(csvFrom(ROWS.slice(0, 200)), { ...COUNT, models: [LINEAR], ...keys })).rejects.toThrow(
    message,
  ),
);

test.each([
  [
    { loss: "poisson", exposureColumn: "years" },
    { isLogarithm: true, exposure: "years" },
  ],
  [
    { target: "price", targetTransform: "log" },
    { isLogarithm: true, exposure: undefined },
  ],
  [{ loss: "absolute" }, { isLogarithm: false, exposure: undefined }],
])("with %j, the tree viewer knows what the trees' values are of", async (keys, wanted) => {
  const run = await train(ROWS.slice(0, 400), { ...COUNT, models: [BOOSTING], ...keys });
  expect(viewTree(run.trained.get("boosting").pipeline, { tree: 0, depth: 1 })).toMatchObject(wanted);
});
