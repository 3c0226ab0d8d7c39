import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { evaluate } from "../../src/explain/evaluation.ts";
import { rank, roc, thinCurve } from "../../src/metrics/ranking.ts";
import { score, scoreAll } from "../../src/metrics/score.ts";
import { seeded } from "../support/random.ts";

const outcomes = (task, classCount, labels, predictions) => ({
  task,
  classCount,
  labels: Float64Array.from(labels),
  predictions: Float64Array.from(predictions.flat()),
});
const binary = (labels, scores) => outcomes("binary", 2, labels, scores);
const near = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 12)]));

describe("binary", () => {
  const example = binary([1, 0, 1, 1, 0], [0.9, 0.8, 0.6, 0.3, 0.3]);

  test("every metric matches a hand calculation", () => {
    // Recall and precision at the four distinct scores: (1/3, 1), (1/3, 1/2), (2/3, 2/3), (1, 3/5).
    expect(scoreAll(example)).toEqual(
      near({
        areaUnderROC: 3.5 / 6,
        areaUnderPR: 1 / 3 + (1 / 2 + 2 / 3) / 6 + (2 / 3 + 3 / 5) / 6,
        logLoss: -Math.log(0.9 * 0.2 * 0.6 * 0.3 * 0.7) / 5,
        accuracy: 3 / 5,
        precision: 2 / 3,
        recall: 2 / 3,
        f1Positive: 2 / 3,
        f1: (3 / 5) * (2 / 3) + (2 / 5) * (1 / 2),
      }),
    );
  });

  test.each([[[1, 1, 0, 0]], [[0, 0, 1, 1]], [[0, 1, 0, 1]]])(
    "tied scores give 0.5 with labels %j",
    (labels) => {
      expect(score("areaUnderROC", binary(labels, [0.4, 0.4, 0.4, 0.4]))).toBe(0.5);
    },
  );

  test("the ROC area is the share of pairs in the right order, ties counting half", () => {
    const rows = fc.array(fc.tuple(fc.nat(1), fc.nat(6)), { maxLength: 40 });
    const property = fc.property(rows, (pairs) => {
      const of = (label) => pairs.filter((pair) => pair[0] === label).map((pair) => pair[1]);
      const wins = of(1).flatMap((high) => of(0).map((low) => (Math.sign(high - low) + 1) / 2));
      const area = score(
        "areaUnderROC",
        binary(
          pairs.map((pair) => pair[0]),
          pairs.map((pair) => pair[1] / 6),
        ),
      );
      expect(area).toEqual(
        wins.length ? expect.closeTo(wins.reduce((a, b) => a + b) / wins.length, 12) : null,
      );
    });
    fc.assert(property, { seed: 1 });
  });

  test("an undefined metric is null, never 0", () => {
    expect(scoreAll(binary([0, 0], [0.1, 0.2]))).toMatchObject({
      areaUnderROC: null,
      areaUnderPR: null,
      precision: null,
      recall: null,
      f1Positive: null,
      accuracy: 1,
    });
  });

  test("a certain mistake has a finite log loss", () => {
    expect(score("logLoss", binary([1], [0]))).toBeCloseTo(15 * Math.LN10, 9);
  });

  test("a row exactly on the threshold is negative", () => {
    const { thresholds } = evaluate(example, ["no", "yes"], "test");
    expect(thresholds[29]).toMatchObject({
      truePositives: 3,
      falsePositives: 2,
      falseNegatives: 0,
      trueNegatives: 0,
    });
    expect(thresholds[30]).toEqual({
      threshold: 0.3,
      truePositives: 2,
      falsePositives: 1,
      falseNegatives: 1,
      trueNegatives: 1,
    });
  });

  test("a thinned curve is small, and keeps its ends and its area", () => {
    const random = seeded(3);
    const labels = Array.from({ length: 20_000 }, () => random.integer(2));
    const many = binary(
      labels,
      labels.map((label) => 0.3 * label + 0.7 * random.uniform()),
    );
    const points = thinCurve(roc, rank(many.labels, many.predictions, 1));
    const area = points
      .slice(1)
      .reduce((sum, { x, y }, at) => sum + ((x - points[at].x) * (y + points[at].y)) / 2, 0);
    expect(points.length).toBeLessThan(500);
    expect([points[0], points.at(-1)]).toEqual([
      { x: 0, y: 0 },
      { x: 1, y: 1 },
    ]);
    expect(area).toBeCloseTo(score("areaUnderROC", many), 3);
  });
});

test("multiclass metrics cover the classes present", () => {
  const lacksC = outcomes(
    "multiclass",
    3,
    [0, 0, 1, 1],
    [
      [0.7, 0.2, 0.1],
      [0.2, 0.3, 0.5],
      [0.3, 0.6, 0.1],
      [0.1, 0.8, 0.1],
    ],
  );
  expect(scoreAll(lacksC)).toMatchObject(
    near({
      accuracy: 3 / 4,
      f1: (2 / 3 + 1) / 2,
      areaUnderROC: (3 / 4 + 1) / 2,
      logLoss: -Math.log(0.7 * 0.2 * 0.6 * 0.8) / 4,
    }),
  );
  const { confusion, curves } = evaluate(lacksC, ["a", "b", "c"], "test");
  expect(confusion).toEqual([
    [1, 0, 1],
    [0, 2, 0],
    [0, 0, 0],
  ]);
  expect(curves[2]).toMatchObject({ class: "c", roc: [], areaUnderROC: null });
});

describe("regression", () => {
  test("errors and the fitted line match a hand calculation", () => {
    const { metrics, line, residuals } = evaluate(
      outcomes("regression", 0, [1, 2, 6], [2, 2, 4]),
      [],
      "test",
    );
    expect(metrics).toEqual(near({ rmse: Math.sqrt(5 / 3), mae: 1, r2: 1 - 5 / 14 }));
    expect(line).toEqual(near({ slope: 2.25, intercept: -3 }));
    expect(residuals.counts.reduce((a, b) => a + b)).toBe(3);
  });

  test("R² is undefined for a constant target, whatever the rounding", () => {
    expect(score("r2", outcomes("regression", 0, [0.1, 0.1, 0.1], [0, 0.1, 0.2]))).toBeNull();
  });
});
