import { expect, test, vi } from "vitest";
import { indices } from "../../src/base/arrays.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { mean } from "../../src/metrics/regression.ts";
import { networkFold } from "../../src/models/neural/fold.ts";
import { inputRows } from "../../src/models/neural/inputs.ts";
import { modelToText } from "../../src/pipeline/model-file.ts";
import { threadedPools } from "../support/pools.ts";
import { seeded } from "../support/random.ts";
import { ALL_ROWS, csvOf, hostOf, runner, scoreWith } from "../support/runs.ts";

const poolOf = await threadedPools();
const run = runner(new Hardware(hostOf(poolOf(2))));
const SMALL = { numNetworks: 2, width: 32, maxIter: 30 };
const keysFor = (params, keys) => ({
  target: "y",
  task: "regression",
  predictFor: "similar",
  validation: "none",
  models: [{ name: "net", kind: "neural", params: { ...SMALL, ...params } }],
  ...keys,
});

function table(rowCount, header, rowOf) {
  const random = seeded(9);
  return csvOf(
    header,
    Array.from({ length: rowCount }, (_, row) =>
      rowOf(random, row).map((cell) => (cell === null ? null : `${cell}`)),
    ),
  );
}
const netOf = async (csv, params, keys) => (await run(csv, keysFor(params, keys))).report.models[0];

test("it learns a product, a level's effect and that a value is missing, down to the noise", async () => {
  const csv = table(3000, ["a", "b", "gaps", "shop", "idle", "y"], ({ normal, integer }) => {
    const [a, b, shop, isMissing] = [normal(), normal(), integer(20), integer(4) === 0];
    return [
      a,
      b,
      isMissing ? null : normal(),
      `s${shop}`,
      normal(),
      Math.tanh(a) * b + (shop % 3) + isMissing + 0.2 * normal(),
    ];
  });
  const { test: scores, importances } = await netOf(csv);
  expect(scores.rmse).toBeLessThan(0.25);
  expect(importances.at(-1)).toMatchObject({ column: "idle", value: expect.closeTo(0, 2) });
});

test.each([1e-60, 1e9, 1e60])(
  "numbers in units of %d, with a wild one, are learnt as well as plain ones",
  async (unit) => {
    const csv = table(600, ["x", "same", "y"], ({ normal }, row) => {
      const x = normal();
      return [unit * (row === 5 ? 1e12 : 1000 + x), 7, unit * (x + 0.1 * normal())];
    });
    expect((await netOf(csv)).test.r2).toBeGreaterThan(0.95);
  },
);

test.each([
  ["poisson", 1, { precision: "int16" }],
  ["gamma", 1e-30, {}],
  ["tweedie", 1e30, { variancePower: 1.7 }],
])("the %s loss learns a factor, in units of %d, and keeps the total", async (loss, unit, params) => {
  const csv = table(1500, ["x", "y"], ({ normal, uniform }, row) => {
    const noise = loss === "gamma" ? 0.5 + uniform() : 3 * Number(row % 3 === 0);
    return [(row % 2) + 0.1 * normal(), unit * (row % 2 ? 4 : 1) * noise];
  });
  const result = await run(csv, keysFor({ loss, maxIter: 10, dropout: 0.4, ...params }, ALL_ROWS));
  const { rows } = await scoreWith(result, csv);
  const meanOf = (group) =>
    mean(rows.filter((_, row) => row % 2 === group).map((own) => own.prediction / unit));
  expect(meanOf(1) / meanOf(0)).toBeGreaterThan(3);
  expect((meanOf(0) + meanOf(1)) / 2).toBeCloseTo(2.5, 1);
});

test.each([
  [0.5, { loss: "absolute" }],
  [0.9, { loss: "quantile", quantile: 0.9, precision: "int16" }],
])("a share of %d lies below its predictions, whether the noise is small or large", async (share, params) => {
  const csv = table(2000, ["x", "y"], ({ normal }, row) => [
    (row % 2) + 0.1 * normal(),
    row === 7 ? 1e4 : 5 + (row % 2 ? 4 : 1) * Math.exp(normal()),
  ]);
  async function belowWith(dropout) {
    const keys = keysFor({ maxIter: 15, earlyStoppingRounds: 0, dropout, ...params }, ALL_ROWS);
    const { rows } = await scoreWith(await run(csv, keys), csv);
    return rows.map(({ y, prediction }) => Number(y - prediction <= 0));
  }
  const below = await belowWith(0);
  for (const group of [0, 1]) expect(mean(below.filter((_, row) => row % 2 === group))).toBeCloseTo(share, 1);
  // Dropout's noise in training would widen it.
  expect(mean(await belowWith(0.4))).toBeCloseTo(share, 2);
});

test("rows count by their weights", async () => {
  const csv = table(800, ["x", "w", "y"], ({ normal }, row) => [
    normal(),
    row % 2 ? 9e-6 : 1e-6,
    row % 2 ? 10 : 0,
  ]);
  const result = await run(csv, keysFor({}, { weightColumn: "w" }));
  const { rows } = await scoreWith(result, "x\n0\n");
  expect(Math.abs(rows[0].prediction - 9)).toBeLessThan(0.5);
});

test("early stopping keeps the best epoch, and so does not learn noise", async () => {
  const csv = table(400, [..."abcdefgh", "y"], ({ normal }) => Array.from({ length: 9 }, normal));
  const params = { maxIter: 100, numNetworks: 1, dropout: 0 };
  const [stopped, unstopped] = [
    await netOf(csv, { ...params, earlyStoppingRounds: 30 }),
    await netOf(csv, { ...params, earlyStoppingRounds: 0 }),
  ];
  const losses = stopped.history.map(({ validation }) => validation);
  expect(losses.length).toBe(losses.indexOf(Math.min(...losses)) + 1 + 30);
  expect(unstopped.history).toHaveLength(100);
  expect(stopped.test.r2).toBeGreaterThan(-0.1);
  expect(unstopped.test.r2).toBeLessThan(-0.4);
});

test("every network is judged on its share of a rare class", async () => {
  const hardware = new Hardware(hostOf(poolOf(1)));
  const train = vi.spyOn(hardware.cpu.neural, "train");
  const csv = table(500, ["x", "y"], ({ normal }, row) => [normal(), row % 50 ? "no" : "yes"]);
  const keys = { task: "binary", positive: "yes", split: { testFraction: 0 } };
  await runner(hardware)(csv, keysFor({ numNetworks: 8, maxIter: 1 }, keys));
  const [[{ folds, networks }]] = train.mock.calls;
  const positivesIn = (rows) => rows.reduce((sum, row) => sum + folds[0].labels[row], 0);
  expect(networks.map(({ evaluationRows }) => positivesIn(evaluationRows))).toEqual(Array(8).fill(1));
  expect(new Set(networks.map(({ evaluationRows }) => `${evaluationRows}`)).size).toBe(8);
});

test("a large fold is made ready in slices, which a stop can come between", async () => {
  const rows = indices(60_000);
  const stop = new AbortController();
  const values = Float64Array.from(rows, (row) => (row % 7 ? Math.sin(row) : NaN));
  const number = { kind: "number", name: "x", values };
  const category = {
    kind: "category",
    name: "c",
    levels: ["a", "b"],
    codes: rows.map((row) => (row % 3) - 1),
  };
  const features = [number, ...Array(39).fill(category)];
  const data = { features, target: { task: "regression", classes: [], labels: new Float64Array(rows) } };
  const fold = await networkFold(data, rows, { embeds: true, loss: { loss: "squared" } }, 1, stop.signal);
  const whole = inputRows(fold.columns, features, rows);
  for (const part of ["numbers", "codes"])
    expect(fold.rows[part].findIndex((value, at) => value !== whole[part][at])).toBe(-1);

  // The labels are read once the columns are fitted.
  const stopping = {
    features,
    get target() {
      stop.abort();
      return data.target;
    },
  };
  await expect(
    networkFold(stopping, rows, { embeds: true, loss: { loss: "squared" } }, 1, stop.signal),
  ).rejects.toThrow("aborted");
});

test("a rare level, an unseen one and a blank predict alike, and only the unseen is counted", async () => {
  const csv = table(300, ["shop", "y"], ({ normal }, row) => [
    row < 20 ? `rare${row >> 1}` : `s${row % 3}`,
    (row % 3) + normal(),
  ]);
  const result = await run(csv, keysFor({}, { split: { testFraction: 0 } }));
  const { rows, notices } = await scoreWith(result, "shop,other\nrare0,1\nnew,1\n,1\ns2,1\n");
  expect(new Set(rows.slice(0, 3).map(({ prediction }) => prediction)).size).toBe(1);
  expect(rows[3].prediction).not.toBe(rows[0].prediction);
  expect(notices.filter(({ code }) => code === "unseen-level").map(({ message }) => message)).toEqual([
    expect.stringContaining("new"),
  ]);
});

test("it is the same on any number of threads, and foldNetworks changes only its validation", async () => {
  const csv = table(200, ["x", "y"], ({ normal }) => [normal(), normal()]);
  const validated = { validation: { folds: 2 } };
  const [two, one, fewer] = [
    await run(csv, keysFor({}, validated)),
    await runner(new Hardware(hostOf(poolOf(1))))(csv, keysFor({}, validated)),
    await run(csv, keysFor({ foldNetworks: 1 }, validated)),
  ];
  expect(modelToText(one.trained.get("net").pipeline)).toBe(modelToText(two.trained.get("net").pipeline));
  expect(fewer.report.models[0].test).toEqual(two.report.models[0].test);
  expect(fewer.report.models[0].validation).toEqual(
    (await netOf(csv, { numNetworks: 1 }, validated)).validation,
  );
});

test("networks past the limit are refused at once, with the way on", async () => {
  const csv = table(50, ["x", "y"], ({ normal }) => [normal(), normal()]);
  expect((await netOf(csv, { width: 1024, numLayers: 6, numNetworks: 64 })).error).toMatch(
    /the most is 20,000,000\. Lower width/,
  );
});
