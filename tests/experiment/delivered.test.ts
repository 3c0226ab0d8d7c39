/** What a user gets: the saved model's error on new rows, beside the error that was claimed. */
import { describe, expect, test } from "vitest";
import { deliver } from "../../src/experiment/run/deliver.ts";
import { runFromFile, runToFile } from "../../src/experiment/stored/run-file.ts";
import { planAgain } from "../../src/experiment/stored/stored-plan.ts";
import { summaryOf } from "../../src/experiment/results/summary.ts";
import { contributionsOf } from "../../src/explain/contributions.ts";
import { predictVariants } from "../../src/explain/variants.ts";
import { modelFromText, modelToText } from "../../src/pipeline/model-file.ts";
import { membersOf } from "../../src/pipeline/pipeline.ts";
import { columnsFor, predictPrepared } from "../../src/pipeline/predict.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { expectSamePredictions } from "../support/onnx.ts";
import { threadedPools } from "../support/pools.ts";
import { hostOf, rowsOf, runner } from "../support/runs.ts";
import { scoreFile } from "../support/score-file.ts";
import { csvFrom, day, depots, generated, people, rmse } from "../support/structured.ts";

const hardware = new Hardware(hostOf((await threadedPools())(2)));
const train = (rows, keys) => runner(hardware)(csvFrom(rows), { effort: "quick", ...keys });
const winnerOf = ({ report }) => report.models.find(({ name }) => name === report.winner);
const summary = (run) => summaryOf(run.plan, run.trained.get(run.report.winner), run.report);
const mean = (values) => values.reduce((sum, value) => sum + Number(value), 0) / values.length;
const sigmoid = (value) => 1 / (1 + Math.exp(-value));

const saved = async (run) => modelFromText(modelToText(await deliver(run, run.report.winner, { hardware })));

async function scored(run, rows, control) {
  return rowsOf((await scoreFile(await saved(run), new Blob([csvFrom(rows)]), control)).table);
}

async function realError(run, rows) {
  const { target } = run.report;
  const all = await scored(run, rows, { interval: 0.9 });
  return {
    error: rmse(all.map((row) => row[target] - row.prediction)),
    coverage: mean(
      all.map((row) => +row[target] >= +row.prediction_low && +row[target] <= +row.prediction_high),
    ),
  };
}

/** Each model's ONNX graph, shuffled predictions and contributions must agree with its predictions. */
async function expectConsistent({ plan, trained }) {
  const table = plan.table.take(
    Int32Array.from([...plan.split.train.slice(0, 6), ...plan.split.holdout.slice(-6)]),
  );
  for (const { pipeline } of trained.values()) {
    await expectSamePredictions(pipeline, table);
    const { predictions } = predictPrepared(pipeline, table);
    const [unchanged] = await predictVariants(pipeline, columnsFor(pipeline, table), [], table.rowCount);
    expect([...unchanged]).toEqual(Array.from(predictions, (value) => expect.closeTo(value, 8)));
    const width = predictions.length / table.rowCount;
    for (const row of pipeline.kind === "blend" ? [] : [0, 11]) {
      const raw = await Promise.all(
        Array.from({ length: width }, (_, output) =>
          contributionsOf(pipeline, table.take(Int32Array.of(row)), output),
        ),
      );
      const sums = raw.map(({ base, values }) => values.reduce((sum, value) => sum + value, base));
      const linked = {
        logOdds: sums.map(sigmoid),
        score: sums.map((sum) => 1 / sums.reduce((total, other) => total + Math.exp(other - sum), 0)),
      };
      const own = Array.from(predictions.subarray(row * width, (row + 1) * width), (value) =>
        expect.closeTo(value, 8),
      );
      expect(linked[raw[0].scale] ?? sums).toEqual(own);
    }
  }
}

describe("for later dates", async () => {
  const run = await train(depots(0, 100), { target: "load" });

  test("a trend is followed, to within twice the noise, and the claim holds", async () => {
    expect(run.report.split).toEqual({ kind: "time", column: "date", folds: "time" });
    const { error, coverage } = await realError(run, depots(100, 115));
    expect(error).toBeLessThan(Math.min(12, 1.5 * winnerOf(run).test.rmse));
    expect(coverage).toBeGreaterThanOrEqual(0.75);
  });

  test("the summary gives the score for that use first, then a random split's, and says once that it refits", async () => {
    const text = (await summary(run)).sentences.join(" ");
    expect(text).toMatch(/later by "date".*Its test RMSE.*the last known value.*A random split gives/);
    expect(text.match(/fitted again on all 400 rows/g)).toHaveLength(1);
  });

  test("a saved run opens with its own plan and the same refitted model", async () => {
    run.delivered.set(run.report.winner, deliver(run, run.report.winner, { hardware }));
    const stored = await runFromFile(await runToFile(run));
    const plan = await planAgain(run.plan.source, stored, {});
    expect([plan.split, plan.folds, plan.choices]).toEqual([
      run.plan.split,
      run.plan.folds,
      run.plan.choices,
    ]);
    expect(modelToText(await stored.delivered.get(run.report.winner))).toBe(modelToText(await saved(run)));
  });

  test.each(["add", "multiply", "compound"])(
    "a trend that is to %s is exported and explained",
    async (trend) => {
      const params = { "encoding.trend": trend, "encoding.dates": "seasons", maxIter: 10 };
      const own = await train(depots(0, 70), {
        target: "load",
        models: [{ name: "m", kind: "boosting", params }],
      });
      expect(own.trained.get("m").pipeline.trend).toMatchObject({
        kind: trend,
        levels: expect.arrayContaining(["west"]),
      });
      await expectConsistent(own);
    },
  );
});

test("growth that has levelled off is not carried on", async () => {
  const curve = (from, to) =>
    generated(to - from, (random, step) => {
      const x = random.normal();
      return {
        date: day(from + step),
        x,
        y: 50 + 500 * sigmoid((from + step - 250) / 60) + 8 * x + 5 * random.normal(),
      };
    });
  // A line through the whole curve would be 200 too high.
  expect((await realError(await train(curve(0, 800), { target: "y" }), curve(800, 950))).error).toBeLessThan(
    20,
  );
});

test("months are read in any spelling when scoring, and a column that cannot be is named as serious", async () => {
  const months = (from, to, spell) =>
    depots(from, to, (period) => ({ month: spell(2015 + Math.floor(period / 12), period % 12) }));
  const iso = (year, month) => `${year}-${String(month + 1).padStart(2, "0")}`;
  const run = await train(months(0, 48, iso), { target: "load", models: [{ name: "m", kind: "linear" }] });
  const predictions = async (spell) =>
    (await scored(run, months(48, 54, spell))).map(({ prediction }) => prediction);
  expect(await predictions((year, month) => `${month + 1}/${year}`)).toEqual(await predictions(iso));
  const { notices } = await scoreFile(
    await saved(run),
    new Blob([csvFrom(months(48, 54, (_, month) => `m${month}`))]),
  );
  expect(notices[0]).toMatchObject({ code: "emptied-column", column: "month", serious: true });
});

test("for new people, the claim and the intervals hold, and a random split would have flattered", async () => {
  const run = await train(people(0, 80), { target: "y" });
  const { error, coverage } = await realError(run, people(80, 160));
  expect(run.report.split).toEqual({ kind: "group", column: "person", folds: "group" });
  expect(error).toBeLessThan(1.3 * winnerOf(run).test.rmse);
  expect(coverage).toBeGreaterThanOrEqual(0.8);
  expect(winnerOf(run).randomSplit.rmse).toBeLessThan(0.3 * winnerOf(run).test.rmse);
});

test("a label that is a coin toss for each person is no better than guessing", async () => {
  const coins = generated(60, (random) => random.pick(["ill", "well"]));
  const rows = people(0, 60).map(({ y, ...row }, at) => ({ ...row, state: coins[Math.floor(at / 10)] }));
  expect((await summary(await train(rows, { target: "state" }))).verdict).toMatch(/^(Not clearly|Worse)/);
});

describe("shops with a few rows each", () => {
  const shops = (seed, labelOf) =>
    generated(
      1500,
      (random) => {
        const [shop, x] = [random.integer(300), random.normal()];
        return { shop: `s${shop}`, x, y: labelOf(x + 3 * Math.sin(shop * shop) + 0.3 * random.normal()) };
      },
      seed,
    );

  test("get one score as new shops and one as known shops, and the saved model knows them", async () => {
    const run = await train(
      shops(1, (y) => y),
      { target: "y" },
    );
    const { test: unseen, randomSplit: known } = winnerOf(run);
    expect(run.report.features).toEqual(["shop", "x"]);
    // The shops' own deviation is 3 / √2.
    expect(unseen.rmse).toBeCloseTo(2.15, 0);
    expect(known.rmse).toBeLessThan(0.8);
    expect(
      (
        await realError(
          run,
          shops(2, (y) => y),
        )
      ).error,
    ).toBeLessThan(1.2 * known.rmse);
    await expectConsistent(run);
  });

  test.each([
    ["two classes", (y) => (y > 0 ? "high" : "low")],
    ["three", (y) => (y > 1.5 ? "high" : y > -1.5 ? "mid" : "low")],
  ])("are known with %s too", async (_, labelOf) => {
    const run = await train(shops(1, labelOf), { target: "y" });
    const right = mean((await scored(run, shops(2, labelOf))).map(({ y, prediction }) => y === prediction));
    expect(right).toBeGreaterThan(winnerOf(run).test.accuracy + 0.15);
    await expectConsistent(run);
  });
});

describe("the refit", () => {
  const rows = generated(200, (random, row) => ({ part: row % 4, x: random.normal(), y: random.normal() }));
  const keys = { target: "y", features: ["x"], models: [{ name: "m", kind: "linear" }] };
  const atZero = async (more) =>
    Number((await scored(await train(rows, { ...keys, ...more }), [{ x: 0 }]))[0].prediction);
  function intercept(some) {
    const [x, y] = ["x", "y"].map((key) => some.map((row) => Number(row[key].toFixed(4))));
    const slope =
      (mean(x.map((value, at) => value * y[at])) - mean(x) * mean(y)) /
      (mean(x.map((value) => value ** 2)) - mean(x) ** 2);
    return mean(y) - slope * mean(x);
  }

  test("is least squares on every row, unless the test rows are the user's own or it is turned off", async () => {
    const split = { testWhere: "part = 0" };
    expect(await atZero({})).toBeCloseTo(intercept(rows), 8);
    expect(await atZero({ split, refit: true })).toBeCloseTo(intercept(rows), 8);
    expect(await atZero({ split })).toBeCloseTo(intercept(rows.filter(({ part }) => part > 0)), 8);
    const { plan } = await train(rows, keys);
    expect(await atZero({ refit: false })).toBeCloseTo(
      intercept(Array.from(plan.split.train, (row) => rows[row])),
      8,
    );
  });

  test("learns from the latest rows, which early stopping had set aside", async () => {
    const steps = generated(300, (random, t) => ({
      t,
      x: random.normal(),
      y: 100 * Number(t >= 280) + t / 30,
    }));
    const models = [{ name: "m", kind: "boosting", params: { maxIter: 60, earlyStoppingRounds: 20 } }];
    const run = await train(steps, { target: "y", validation: { timeColumn: "t" }, models });
    expect(Number((await scored(run, [{ t: 300, x: 0 }]))[0].prediction)).toBeGreaterThan(80);
  });
});

describe("rare events", () => {
  const chanceOf = ({ x, z }) => sigmoid(-5.2 + 1.3 * x + 0.5 * z);
  const events = (count, seed) =>
    generated(
      count,
      (random) => {
        const row = { x: random.normal(), z: random.normal() };
        return { ...row, y: Number(random.uniform() < chanceOf(row)) };
      },
      seed,
    );

  test("are found at the default threshold, which a number overrules", async () => {
    const keys = { target: "y", models: [{ name: "m", kind: "linear" }] };
    const [run, fresh] = [await train(events(5000, 1), keys), events(5000, 2)];
    expect(winnerOf(run).threshold).toMatchObject({ isDefault: true });
    const flagged = (await scored(run, fresh)).filter(({ prediction }) => prediction === "1");
    expect(flagged.filter(({ y }) => y === "1").length).toBeGreaterThan(
      0.15 * fresh.filter(({ y }) => y).length,
    );
    expect((await saved(await train(events(5000, 1), { ...keys, threshold: 0.5 }))).threshold).toBe(0.5);
    expect((await summary(run)).sentences.join(" ")).not.toMatch(/always guessing/);
  });

  test.each(["areaUnderROC", "accuracy"])(
    "get probabilities near the true ones when tuned by %s",
    async (metric) => {
      const fresh = events(3000, 2);
      const all = await scored(await train(events(5000, 1), { target: "y", metric }), fresh);
      const lossOf = (guess) =>
        mean(
          fresh.map(
            (row, at) => -chanceOf(row) * Math.log(guess(at)) - (1 - chanceOf(row)) * Math.log(1 - guess(at)),
          ),
        );
      expect(lossOf((at) => Number(all[at].probability_1))).toBeLessThan(
        1.05 * lossOf((at) => chanceOf(fresh[at])),
      );
    },
  );
});

test.each([2, 3])(
  "timid models of %i classes are calibrated, also in ONNX and in their explanations",
  async (classes) => {
    const rows = generated(900, (random) => {
      const x = random.normal();
      return {
        x,
        z: random.normal(),
        y: "abc"[Math.min(classes - 1, Math.floor(Math.max(0, x + 0.3 * random.normal() + 1)))],
      };
    });
    const models = [
      { name: "linear", kind: "linear", params: { regParam: 1 } },
      { name: "boosting", kind: "boosting", params: { maxIter: 3 } },
      { name: "forest", kind: "forest", params: { maxDepth: 2, featureSubsetStrategy: "1" } },
    ];
    const [plain, run] = [
      await train(rows, { target: "y", models }),
      await train(rows, { target: "y", models, calibrate: true }),
    ];
    run.report.models.forEach(({ name, test: scores }, at) => {
      expect(membersOf(run.trained.get(name).pipeline)[0].pipeline.calibration.slope).toBeGreaterThan(1);
      expect(scores.logLoss).toBeLessThan(plain.report.models[at].test.logLoss);
    });
    await expectConsistent(run);
  },
);

test("one wild value leaves the model sound on the rest", async () => {
  const line = (seed) =>
    generated(300, (random) => ((x) => ({ x, y: 5 * x + random.normal() }))(random.normal()), seed);
  const run = await train(line(1).with(40, { x: 0.1, y: 4e7 }), { target: "y" });
  expect((await realError(run, line(2))).error).toBeLessThan(1.2);
});

test("the verdict is never better than guessing beside a warning that it is not", async () => {
  const seen = new Set();
  for (let seed = 1; seed <= 12; seed++) {
    const rows = generated(
      800,
      (random) => {
        const x = random.normal();
        return {
          x,
          y: random.uniform() < 0.1 * Math.exp((x * seed) / 12) ? 100 * Math.exp(random.normal()) : 0,
        };
      },
      seed,
    );
    const run = await train(rows, { target: "y", models: [{ name: "m", kind: "linear" }] });
    const isWarned = run.report.notices.some(({ code }) => code === "no-better-than-baseline");
    seen.add(`${isWarned} ${(await summary(run)).verdict.startsWith("Better")}`);
  }
  expect([...seen]).toContain("true false");
  expect([...seen]).not.toContain("true true");
});
