import { expect, test } from "vitest";
import { score } from "../../src/metrics/score.ts";
import { weightedMean } from "../../src/pipeline/pipeline.ts";
import { blendWeights } from "../../src/tuning/blend-weights.ts";
import { seeded } from "../support/random.ts";

test("opposite errors cancel", async () => {
  const truth = { task: "regression", classCount: 0, labels: Float64Array.of(0, 10) };
  const members = [Float64Array.of(1, 11), Float64Array.of(50, -40), Float64Array.of(-3, 7)];
  expect(await blendWeights(truth, members, "rmse")).toEqual([0.75, 0, 0.25]);
});

test.each([
  ["regression", "rmse"],
  ["regression", "mae"],
  ["binary", "logLoss"],
])("%s by %s: no other weights in twentieths do better", async (task, metric) => {
  const random = seeded(5);
  const signal = Float64Array.from({ length: 300 }, () => random.normal());
  const chance = (value) => 1 / (1 + Math.exp(-2 * value));
  const labels = task === "binary" ? signal.map((value) => Number(random.uniform() < chance(value))) : signal;
  const members = [0.4, 0.6, 1].map((noise) =>
    signal.map((value) => (task === "binary" ? chance : Number)(value + noise * random.normal())),
  );
  const truth = { task, classCount: task === "binary" ? 2 : 0, labels };
  const lossOf = (weights) =>
    score(metric, {
      ...truth,
      predictions: weightedMean(members.map((predictions, at) => ({ predictions, weight: weights[at] }))),
    });
  const losses = [];
  for (let a = 0; a <= 20; a++)
    for (let b = 0; a + b <= 20; b++) losses.push(lossOf([a / 20, b / 20, (20 - a - b) / 20]));
  expect(lossOf(await blendWeights(truth, members, metric))).toBe(Math.min(...losses));
});
