import { describe, expect, test } from "vitest";
import { chooseThreshold, countsOf } from "../../src/experiment/run/decisions.ts";
import { chosenRows, errorsBy } from "../../src/experiment/results/error-rows.ts";
import { evaluationOf, runFromFile, runToFile } from "../../src/experiment/stored/run-file.ts";
import { summaryOf } from "../../src/experiment/results/summary.ts";
import { predictionTable } from "../../src/experiment/results/prediction-table.ts";
import { bootstrapMean, bootstrapRocArea } from "../../src/explain/bootstrap.ts";
import { calibrationOf } from "../../src/explain/calibration.ts";
import { bestThreshold } from "../../src/explain/threshold.ts";
import { rank, rocArea } from "../../src/metrics/ranking.ts";
import { boundsAt, coverageOf, fitIntervals } from "../../src/pipeline/intervals.ts";
import { modelFromText, modelToText } from "../../src/pipeline/model-file.ts";
import { Hardware } from "../../src/hardware/hardware.ts";

import { threadedPools } from "../support/pools.ts";
import { seeded } from "../support/random.ts";
import { csvOf, hostOf, rowsOf, runner, scoreWith } from "../support/runs.ts";
import { scoreFile } from "../support/score-file.ts";

const hardware = new Hardware(hostOf((await threadedPools())(1)));
const run = runner(hardware);
const floats = (length, make) => Float64Array.from({ length }, (_, at) => make(at));
const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test("the best threshold is as good as any that an exhaustive search finds", () => {
  const random = seeded(1);
  for (let trial = 0; trial < 150; trial++) {
    const steps = random.pick([1, 4, 20, 1e6]);
    const chances = floats(1 + (trial % 40), () => Math.round(random.uniform() ** 2 * steps) / steps);
    const labels = chances.map((chance) => Number(random.uniform() < 0.1 + 0.7 * chance));
    for (const rule of ["f1", { falseAlarm: 1, miss: 7 }, { falseAlarm: 50, miss: 1 }]) {
      const merit = (threshold) => {
        const cell = (label, called) =>
          labels.filter((own, row) => own === label && chances[row] > threshold === called).length;
        const [found, alarms, misses] = [cell(1, true), cell(0, true), cell(1, false)];
        if (rule === "f1") return found && (2 * found) / (2 * found + alarms + misses);
        return 1 - rule.falseAlarm * alarms - rule.miss * misses;
      };
      const best = bestThreshold(rank(labels, chances, 1), rule);
      expect(best >= 0 && best <= 1).toBe(true);
      expect(merit(best)).toBe(Math.max(...[0, ...chances].map(merit)));
    }
  }
});

test("a threshold is a short number in its gap, and 0.5 where that is as good", () => {
  const between = (low, high) =>
    bestThreshold({ positives: Float64Array.of(high), negatives: Float64Array.of(low) }, "f1");
  expect([between(0.1, 0.3), between(0.0011, 0.0014), between(0.45, 0.9)]).toEqual([
    0.2,
    expect.closeTo(0.00125, 3),
    0.5,
  ]);
});

test("calibration matches a hand calculation", () => {
  const binary = {
    labels: Float64Array.of(0, 1, 0, 1),
    predictions: Float64Array.of(0.125, 0.1875, 0.125, 1),
  };
  expect(calibrationOf(rank(binary.labels, binary.predictions, 1))).toEqual([
    { from: 0.1, to: 0.2, rows: 3, predicted: 0.4375 / 3, observed: 1 / 3 },
    { from: 0.9, to: 1, rows: 1, predicted: 1, observed: 1 },
  ]);
  const three = { labels: Float64Array.of(2, 0), predictions: Float64Array.of(0, 0.25, 0.75, 0.25, 0, 0.75) };
  expect(calibrationOf(rank(three.labels, three.predictions, 2))).toEqual([
    { from: 0.7, to: 0.8, rows: 2, predicted: 0.75, observed: 0.5 },
  ]);
});

describe("the bootstrap", () => {
  const errorOf = ({ low, high }) => (high - low) / (2 * 1.96);

  test.each([400, 40_000])("finds the standard error of a share of %i rows", async (rows) => {
    const estimate = await bootstrapMean(
      floats(rows, (row) => Number(row % 4 === 0)),
      1,
    );
    expect(estimate.value).toBeCloseTo(0.25, 12);
    expect(Math.abs(errorOf(estimate) / Math.sqrt((0.25 * 0.75) / rows) - 1)).toBeLessThan(0.1);
  });

  test("finds Mann and Whitney's standard error for a useless ranking, and follows its seed", async () => {
    const ranking = {
      positives: floats(60, (at) => (at + 0.5) / 60),
      negatives: floats(3000, (at) => at / 3000),
    };
    const estimate = await bootstrapRocArea(ranking, 1);
    expect(estimate.value).toBeCloseTo(rocArea(ranking), 12);
    expect(Math.abs(errorOf(estimate) / Math.sqrt(3061 / (12 * 60 * 3000)) - 1)).toBeLessThan(0.1);
    expect(await bootstrapRocArea(ranking, 1)).toEqual(estimate);
    expect(await bootstrapRocArea(ranking, 2)).not.toEqual(estimate);
  });
});

describe("prediction intervals", () => {
  test("take the error of rank ⌈(n + 1) × level⌉, and refuse a level that the rows cannot support", () => {
    const intervals = fitIntervals(
      floats(19, (at) => (at + 1) * (-1) ** at),
      new Float64Array(19),
    );
    expect([0.5, 0.55, 0.9, 0.901, 0.95].map((level) => boundsAt(intervals, level)(7)[1] - 7)).toEqual([
      10, 11, 18, 19, 19,
    ]);
    expect(() => boundsAt(intervals, 0.96)).toThrow(/from 0.5 to 0.95.*more validation rows/);
    expect(() => boundsAt(undefined, 0.9)).toThrow(/no prediction intervals/);
  });

  test("cover what they promise, for small and large predictions alike", () => {
    const random = seeded(2);
    const sample = (rows, from, to) => {
      const predictions = floats(rows, () => from + (to - from) * random.uniform());
      return [predictions.map((value) => value * (1 + 0.2 * random.normal())), predictions];
    };
    const intervals = fitIntervals(...sample(9000, 20, 100));
    for (const level of [0.5, 0.9, 0.99])
      expect(
        Math.abs(coverageOf(intervals, level, ...sample(20_000, 20, 100)).coverage - level),
      ).toBeLessThan(0.02);
    for (const from of [20, 90])
      expect(
        Math.abs(coverageOf(intervals, 0.9, ...sample(5000, from, from + 10)).coverage - 0.9),
      ).toBeLessThan(0.04);
  });
});

/** `spoil` changes the targets of the test rows alone. */
function shops(spoil = false) {
  const random = seeded(3);
  const rows = Array.from({ length: 600 }, (_, id) => {
    const [x, noise] = [random.normal(), random.normal()];
    const amount = (spoil && id >= 450 ? -1 : 1) * (3 * x + random.normal() - 1);
    const size = amount < -2 ? "small" : amount < 1 ? "medium" : "large";
    const shop = id % 50 === 0 ? null : id % 3 === 0 ? "north" : "south";
    return [id, x, noise, shop, amount, amount > 0 ? "yes" : "no", size].map((cell) => cell?.toString());
  });
  return csvOf(["id", "x", "noise", "__proto__", "amount", "won", "size"], rows);
}

async function trainedOn(target, keys = {}, csv = shops()) {
  const result = await run(csv, {
    target,
    features: ["x", "noise"],
    split: { testWhere: "id >= 450" },
    validation: { folds: 3 },
    models: [{ name: "Linear", kind: "linear" }],
    ...keys,
  });
  const model = result.trained.get(result.report.winner);
  const own = result.report.models.find(({ name }) => name === result.report.winner);
  return { ...result, result, model, own, rows: rowsOf(predictionTable(result.plan, model)) };
}

describe("a run", () => {
  test("picks its threshold without the test rows, and saves it", async () => {
    const threshold = { falseAlarm: 1, miss: 9 };
    const { plan, model, own, rows, result } = await trainedOn("won", { threshold });
    const spoilt = (await trainedOn("won", { threshold }, shops(true))).own.threshold;
    const { value, test: counts } = own.threshold;
    expect(value).toBeLessThan(0.4);
    expect(spoilt.value).toBe(value);
    expect(spoilt.test).not.toEqual(counts);
    expect(chooseThreshold(plan, model, threshold)).toEqual(own.threshold);
    expect(counts.falsePositives).toBe(
      rows.filter((row) => row.won === "no" && row.probability_yes > value).length,
    );
    for (const row of (await scoreWith(result, shops())).rows)
      expect(row.prediction).toBe(row.probability_yes > value ? "yes" : "no");
    expect((await runFromFile(await runToFile(result))).report.models[0].threshold).toEqual(own.threshold);
  });

  test("gives a blend a threshold of its own", async () => {
    const { plan, report, trained } = await trainedOn("won", {
      threshold: "f1",
      models: undefined,
      effort: "quick",
    });
    const { pipeline } = trained.get("Blend");
    const { value } = chooseThreshold(plan, trained.get("Blend"), "f1");
    expect(modelFromText(modelToText(pipeline)).threshold).toBe(value);
    expect(report.models.at(-1).threshold).toMatchObject({ value, rule: "f1" });
  });

  test("says when it cannot pick a threshold", async () => {
    const { report, model, plan } = await trainedOn("won", { threshold: "f1", validation: "none" });
    expect(report.notices.map(({ code }) => code)).toContain("threshold-unused");
    expect(model.pipeline.threshold).toBe(0.5);
    expect(() => chooseThreshold(plan, model, "f1")).toThrow(/validation/);
    await expect(trainedOn("won", { threshold: { falseAlarm: 0, miss: 1 } })).rejects.toThrow(/threshold/);
  });

  test("fits intervals without the test rows, and a loaded model gives the reported coverage", async () => {
    const { model, own } = await trainedOn("amount");
    expect((await trainedOn("amount", {}, shops(true))).model.pipeline.intervals).toEqual(
      model.pipeline.intervals,
    );
    const loaded = modelFromText(modelToText(model.pipeline));
    const { table } = await scoreFile(loaded, new Blob([shops()]), { interval: 0.9 });
    const inside = rowsOf(table)
      .slice(450)
      .filter((row) => +row.prediction_low <= +row.amount && +row.amount <= +row.prediction_high);
    expect(own.intervals.find(({ level }) => level === 0.9).test.coverage).toBe(inside.length / 150);
    expect(Math.abs(inside.length / 150 - 0.9)).toBeLessThan(0.07);
    expect((await scoreFile(loaded, new Blob([shops()]))).table.names.at(-1)).toBe("prediction");
    const falling = { ...loaded, intervals: { ...loaded.intervals, factors: [2, 1] } };
    expect(() => modelFromText(modelToText(falling))).toThrow(/intervals/);
  });

  test.each(["won", "size"])("has exactly a cell's rows behind each cell of %s", async (target) => {
    const { plan, model, report } = await trainedOn(target);
    for (const threshold of target === "won" ? [0, 0.137, model.predicted.predictions[0], 1] : [undefined]) {
      const at = threshold === undefined ? undefined : countsOf(plan, model.predicted, threshold);
      const matrix = at
        ? [
            [at.trueNegatives, at.falsePositives],
            [at.falseNegatives, at.truePositives],
          ]
        : evaluationOf(plan, model).confusion;
      for (const [actual, counts] of matrix.entries()) {
        for (const [predicted, count] of counts.entries()) {
          const rows = rowsOf(chosenRows(plan, model, { actual, predicted }, threshold).table);
          expect(rows.map((row) => [row[target], row.prediction])).toEqual(
            Array(count).fill([report.classes[actual], report.classes[predicted]]),
          );
        }
      }
    }
  });

  test("has a point's own row behind it, with the columns that are not features", async () => {
    const { plan, model } = await trainedOn("amount", { split: { testFraction: 0 } });
    const { points } = evaluationOf(plan, model);
    const [row] = rowsOf(chosenRows(plan, model, { points: [333] }).table);
    expect([+row.amount, +row.prediction]).toEqual([points.actual[333], points.predicted[333]]);
    expect(shops().split("\n")[+row.id + 1]).toContain(row.amount);
  });

  test.each(["amount", "won"])(
    "breaks the errors of %s down by columns that are not features",
    async (target) => {
      const { plan, model } = await trainedOn(target);
      for (const column of ["__proto__", "id"]) {
        const { groups } = errorsBy(plan, model, column);
        expect(groups.reduce((sum, { rows }) => sum + rows, 0)).toBe(150);
        for (const group of groups) {
          const rows = rowsOf(chosenRows(plan, model, { column, group: group.group }).table);
          const wrong = rows.filter((row) => row.won !== row.prediction);
          const error =
            target === "won"
              ? wrong.length / rows.length
              : average(rows.map((row) => Math.abs(row.residual)));
          expect(group).toMatchObject({ rows: rows.length, error: expect.closeTo(error, 12) });
          if (target === "won") expect(group.misses).toBe(wrong.filter(({ won }) => won === "yes").length);
          else expect(group.bias).toBeCloseTo(average(rows.map((row) => +row.residual)), 12);
        }
      }
      const { groups } = errorsBy(plan, model, "__proto__");
      expect(groups.at(-1)).toMatchObject({ label: "(missing)", rows: 3, small: true, worst: false });
      expect(groups.find(({ label }) => label === "north").rows).toBe(49);
      expect(groups[0].error).toBeGreaterThanOrEqual(groups[1].error);
    },
  );

  test("is credited for its probabilities where one class is always the likeliest", async () => {
    const random = seeded(5);
    const rows = Array.from({ length: 1500 }, (_, id) => {
      const [x, noise] = [id % 2, random.normal()];
      return [id, x, noise, random.uniform() < 0.7 ? "none" : x ? "left" : "right"].map(String);
    });
    const verdictFrom = async (column) => {
      const csv = csvOf(["id", "x", "noise", "fault"], rows);
      const { plan, model, report } = await trainedOn("fault", { features: [column] }, csv);
      return (await summaryOf(plan, model, report)).verdict;
    };
    expect(await verdictFrom("x")).toMatch(/^Its probabilities are better than guessing/);
    expect(await verdictFrom("noise")).toMatch(/^Not clearly/);
  });

  test("is not called better than guessing when its own metric is worse", async () => {
    const random = seeded(7);
    const rows = Array.from({ length: 900 }, (_, id) => {
      const x = random.normal();
      return [
        id,
        x,
        random.normal(),
        ["a", "b", "c"][Math.min(2, Math.floor(Math.abs(x + random.normal() / 3)))],
      ].map(String);
    });
    // A full-grown tree is often right, and certain even when it is wrong.
    const models = [{ name: "Deep", kind: "tree", params: { maxDepth: 30 } }];
    const { plan, model, own, report } = await trainedOn(
      "y",
      { models },
      csvOf(["id", "x", "noise", "y"], rows),
    );
    expect(own.test.logLoss).toBeGreaterThan(report.baseline.test.logLoss);
    expect((await summaryOf(plan, model, report)).verdict).toBe(
      "Not clearly better than guessing, by its log loss.",
    );
  });

  test("is summed up in the target's units, and claims no more than the rows show", async () => {
    const summary = async (...args) => {
      const { plan, model, own, report } = await trainedOn(...args);
      const { verdict, sentences } = await summaryOf(plan, model, report);
      return { verdict, text: sentences.join(" "), scores: own.test, baseline: report.baseline.test };
    };
    const number = await summary("amount");
    expect(number.verdict).toBe("Better than guessing.");
    expect(number.text).toContain(
      `On the 150 test rows, it misses "amount" by ${+number.scores.mae.toPrecision(3)} on average (95%`,
    );
    expect(number.text).toContain(
      `misses by ${+number.baseline.mae.toPrecision(3)}. Its test RMSE is ${number.scores.rmse.toFixed(4)}. It relies most on "x".`,
    );
    const binary = await summary("won");
    expect(binary.text).toContain(
      `is "yes" above one that is "no" ${(100 * binary.scores.areaUnderROC).toFixed(1)}% of the time`,
    );
    const several = await summary("size");
    expect(several.text).toContain(`right ${(100 * several.scores.accuracy).toFixed(1)}% of the time`);
    expect(several.text).toContain(`gets ${(100 * several.baseline.accuracy).toFixed(1)}%`);
    expect((await summary("won", { features: ["noise"] })).verdict).toMatch(/^Not clearly/);
    expect((await summary("amount", {}, shops(true))).verdict).toMatch(/^Worse/);
    expect((await summary("amount", { split: { testWhere: "id > 590" } })).verdict).toMatch(/^Too few/);
    expect((await summary("won", { split: { testFraction: 0 }, validation: "none" })).verdict).toMatch(
      /^Not tested/,
    );
  });
});
