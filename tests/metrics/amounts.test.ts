import { expect, test } from "vitest";
import { score } from "../../src/metrics/score.ts";

const LABELS = [0, 1, 0, 3, 7.5, 2];
const PREDICTIONS = [0.2, 0.7, 1.1, 3.5, 4, 2];

const scoreOf = (metric, labels, predictions = PREDICTIONS) =>
  score(metric, {
    task: "regression",
    classCount: 0,
    labels: Float64Array.from(labels),
    predictions: Float64Array.from(predictions),
    judging: { quantile: 0.9 },
  });

// From sklearn.metrics 1.9, with the labels raised by the second number.
test.each([
  ["poissonDeviance", 0, 0.8695959500415876],
  ["tweedieDeviance", 0, 1.2073200228071201],
  ["pinball", 0, 0.6],
  ["rmsle", 0, 0.38849362078303673],
  ["gammaDeviance", 1, 1.2257909162844627],
  ["mape", 1, 0.42295751633986933],
])("%s is scikit-learn's", (metric, raised, expected) => {
  expect(
    scoreOf(
      metric,
      LABELS.map((label) => label + raised),
    ),
  ).toBeCloseTo(expected, 12);
});

test("a metric is undefined for labels out of its range, and finite for a prediction of 0", () => {
  for (const metric of ["gammaDeviance", "mape"]) expect(scoreOf(metric, LABELS)).toBeNull();
  for (const metric of ["poissonDeviance", "tweedieDeviance", "rmsle"]) {
    expect(scoreOf(metric, LABELS.with(0, -0.5))).toBeNull();
    expect(scoreOf(metric, [0, 2], [0, 0])).toBeLessThan(Infinity);
    expect(scoreOf(metric, [0, 2], [0, 0])).toBeGreaterThan(scoreOf(metric, [0, 2], [0, 0.001]));
  }
});
