/** Counts, amounts and quantiles, against Tabfit's own results on the same rows. */
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { total } from "../../src/base/arrays.ts";
import { seeded } from "../support/random.ts";
import { csvOf, scoreWith } from "../support/runs.ts";
import { lacksShared, sharedPath } from "../support/shared.ts";
import { both, scoredRows } from "./both.ts";
import { workspace } from "./submit.ts";

const HEADER = ["id", "age", "zone", "years", "claims", "cost", "price"];

function policies(rowCount) {
  const random = seeded(6);
  return Array.from({ length: rowCount }, (_, row) => {
    const [age, zone, years] = [
      random.normal(),
      random.integer(3),
      row % 50 ? 0.2 + 2 * random.uniform() : 0,
    ];
    const risk = Math.exp(0.4 * zone - 0.6 * age);
    const claims = total([1, 2, 3, 4].map(() => Number(random.uniform() < 0.03 * risk * years)));
    const [cost, price] = [claims * 5000, 300 * risk].map((usual) => usual * Math.exp(0.5 * random.normal()));
    return [row, age, `zone ${zone}`, years, claims, cost, price].map(String);
  });
}

const CSV = csvOf(HEADER, policies(1500));
const SHARED = { features: ["age", "zone"], split: { testWhere: "id % 3 = 0" }, validation: "none" };
const linear = (params) => ({
  name: "linear",
  kind: "linear",
  params: { standardization: false, ...params },
});
const boosting = { name: "boosting", kind: "boosting", params: { maxIter: 25, maxDepth: 2, stepSize: 0.2 } };

/** Each test metric is within this share of Tabfit's, but R², which may be near 0. */
function expectNear(spark, tabfit, share) {
  expect(spark.error).toBeUndefined();
  expect(Object.keys(spark.test)).toEqual(Object.keys(tabfit.test));
  for (const [metric, value] of Object.entries(tabfit.test).filter(([name]) => name !== "r2"))
    expect.soft(Math.abs(spark.test[metric] / value - 1), `${tabfit.name} ${metric}`).toBeLessThan(share);
}

test("quick: a Poisson model with an exposure, saved and scored", async () => {
  const space = workspace();
  const fresh = "age,zone,years\n0.5,zone 1,2\n0.5,zone 1,\n-1,zone 9,1\n0,zone 0,-1\n";
  space.write("new.csv", fresh);
  const keys = {
    target: "claims",
    loss: "poisson",
    exposureColumn: "years",
    models: [linear({ regParam: 0.01 })],
  };
  const args = ["--save", "model", "--score", "new.csv", "--out", "scored.csv"];
  const { run, spark, tabfit } = await both(space, CSV, { ...SHARED, ...keys }, args);
  expect(spark).toMatchObject({ metric: "poissonDeviance", rows: { train: tabfit.rows.train } });
  expectNear(spark.baseline, tabfit.baseline, 1e-9);
  expectNear(spark.models[0], tabfit.models[0], 1e-4);
  expect(spark.models[0].coefficientScale).toBe("log");
  expect(spark.models[0].intercept).toBeCloseTo(tabfit.models[0].intercept, 3);
  const wanted = (await scoreWith(run, fresh)).rows.map(({ prediction }) =>
    expect.closeTo(Number(prediction), 4),
  );
  expect((await scoredRows(space, "scored.csv")).map(({ prediction }) => Number(prediction))).toEqual(wanted);
});

test.each([
  ["Tweedie's loss", { target: "cost", loss: "tweedie", exposureColumn: "years" }, {}],
  ["the gamma loss", { target: "price", loss: "gamma" }, { regParam: 0.1 }],
  ["a log target", { target: "price", targetTransform: "log" }, {}],
  ["the floor at 0", { target: "cost" }, {}],
])("%s", async (_, keys, params) => {
  const { spark, tabfit } = await both(workspace(), CSV, {
    ...SHARED,
    ...keys,
    models: [linear(params), boosting],
  });
  expectNear(spark.baseline, tabfit.baseline, 1e-9);
  expectNear(spark.models[0], tabfit.models[0], 1e-3);
  expect(spark.models[0].coefficientScale).toBe(tabfit.models[0].coefficientScale);
  expectNear(spark.models[1], tabfit.models[1], 0.05);
});

test.each([
  ["absolute", 0.01],
  // Spark's linear model has the median's slopes.
  [{ quantile: 0.8 }, 0.2],
])("the loss %o", async (loss, share) => {
  // XGBoost nears a quantile in more rounds.
  const models = [linear(), { ...boosting, params: { ...boosting.params, maxIter: 100 } }];
  const { spark, tabfit } = await both(workspace(), CSV, { ...SHARED, target: "price", loss, models });
  const gap = (pick) => Math.abs(pick(spark).test[tabfit.metric] / pick(tabfit).test[tabfit.metric] - 1);
  expect(gap(({ baseline }) => baseline)).toBeLessThan(1e-3);
  expect(gap(({ models }) => models[0])).toBeLessThan(share);
  expect(gap(({ models }) => models[1])).toBeLessThan(0.05);
});

test("boosting keeps a constraint that runs against the data, in a loaded model", async () => {
  const space = workspace();
  const keys = { target: "claims", loss: "poisson", exposureColumn: "years", monotone: { age: 1 } };
  const { script, spark, tabfit } = await both(space, CSV, { ...SHARED, ...keys, models: [boosting] }, [
    "--save",
    "model",
  ]);
  expectNear(spark.models[0], tabfit.models[0], 0.05);
  space.write("new.csv", "age,zone,years\n-2,zone 1,1\n0,zone 1,1\n2,zone 1,1\n2,zone 1,5\n");
  await space.submit(script, ["--load", "model", "--score", "new.csv", "--out", "scored.csv"]);
  const found = (await scoredRows(space, "scored.csv")).map(({ prediction }) => Number(prediction));
  expect(found).toEqual(found.toSorted((a, b) => a - b));
  expect(found[3] / found[2]).toBeCloseTo(5, 6);
});

test.skipIf(lacksShared("claims on Spark")).each([{}, { exposureColumn: "exposure" }])(
  "an automatic run on claims, with %o",
  async (keys) => {
    const csv = readFileSync(sharedPath("data/jobs/claims.csv.gz"));
    const experiment = { target: "claims", exclude: ["cost"], split: { testWhere: "age % 4 = 0" }, ...keys };
    const { spark, tabfit } = await both(workspace(), gunzipSync(csv), experiment);
    const [model] = spark.models;
    expect(model.test.poissonDeviance).toBeLessThan(0.95 * spark.baseline.test.poissonDeviance);
    expectNear(
      model,
      tabfit.models.find(({ name }) => name === model.name),
      0.03,
    );
  },
);
