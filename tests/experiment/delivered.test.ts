/** What a user gets: the saved model's error on new rows, beside the error that was claimed. */
import { describe, expect, test } from "vitest";
import { deliver } from "../../src/experiment/run/deliver.ts";
import { runFromFile, runToFile } from "../../src/experiment/stored/run-file.ts";
import { planAgain } from "../../src/experiment/stored/stored-plan.ts";
import { modelToText } from "../../src/pipeline/model-file.ts";
import { membersOf } from "../../src/pipeline/pipeline.ts";
import { scoreFile } from "../support/score-file.ts";
import { csvFrom, depots, generated, people } from "../support/structured.ts";
import {
  events,
  expectConsistent,
  hardware,
  mean,
  realError,
  saved,
  scored,
  shops,
  summary,
  train,
  winnerOf,
} from "./delivered.ts";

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

test("shops with a few rows each get one score as new shops and one as known shops, and the saved model knows them", async () => {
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

test("rare events are found at the default threshold, which a number overrules", async () => {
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
