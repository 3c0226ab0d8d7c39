import { describe, expect, test } from "vitest";
import { indices } from "../../src/base/arrays.ts";
import { mix } from "../../src/base/random.ts";
import { meanScores } from "../../src/compute/cpu/neural/forward.ts";
import { Trainer } from "../../src/compute/cpu/neural/trainer.ts";
import { initialParameters, layoutOf } from "../../src/compute/neural/network.ts";
import { dropoutKey, shuffled, shuffleKey } from "../../src/compute/neural/training.ts";
import { LOSSES } from "../../src/losses/catalogue.ts";
import { largestGap } from "../support/linear-fits.ts";
import { naiveScores } from "../support/naive-network.ts";
import { seeded } from "../support/random.ts";

const [ROWS, KEY] = [8, 77];
const CASES = [
  { loss: "squared", outputs: 1, numbers: 3, embedded: 2, codes: 2, layers: 2, width: 8 },
  { loss: "logistic", outputs: 1, numbers: 0, embedded: 0, codes: 1, layers: 1, width: 16 },
  { loss: "softmax", outputs: 9, numbers: 5, embedded: 1, codes: 0, layers: 3, width: 8 },
  ...Object.entries({ poisson: 0, gamma: 0, tweedie: 1.3, absolute: 0, quantile: 0.8 }).map(
    ([loss, lossParameter]) => ({
      loss,
      lossParameter,
      outputs: 1,
      numbers: 6,
      embedded: 1,
      codes: 1,
      layers: 1,
      width: 8,
    }),
  ),
];

describe.each(CASES)("$loss", ({ loss, lossParameter, ...sizes }) => {
  const shape = { ...sizes, tableRows: sizes.codes ? 5 : 0 };
  const { length, firstDecayed, layers, table } = layoutOf(shape);
  const random = seeded(3);
  const label = () =>
    ["squared", "gamma"].includes(loss)
      ? Math.exp(random.normal())
      : random.integer(Math.max(2, shape.outputs));
  const data = {
    rowCount: ROWS,
    numbers: Float32Array.from({ length: ROWS * shape.numbers }, random.normal),
    codes: Int32Array.from({ length: ROWS * shape.codes }, () => random.integer(5)),
    labels: Float32Array.from({ length: ROWS }, label),
    weights: Float32Array.from({ length: ROWS }, () => 0.2 + 2 * random.uniform()),
  };
  // Biases and the table start as zeros, which would hide their effects. The padding stays zeros.
  const isZero = (at) =>
    at >= table ||
    layers.some(
      ({ biases }, layer) =>
        at >= biases && at < biases + (layer < shape.layers ? shape.width : shape.outputs),
    );
  const start = initialParameters(shape, KEY).map((value, at) =>
    value || isZero(at) ? value + 0.3 * random.normal() : 0,
  );
  const training = { loss, lossParameter, batchSize: ROWS, stepSize: 0.01, weightDecay: 3, dropout: 0.25 };

  function batchLoss(parameters, step) {
    const losses = [...indices(ROWS)].map((row) => {
      const isDropped = (layer, unit) =>
        mix((dropoutKey(KEY, step, layer) + row * shape.width + unit) | 0) < 2 ** 30;
      const scores = naiveScores(shape, parameters, data, row, (...unit) => (isDropped(...unit) ? 0 : 4 / 3));
      return data.weights[row] * LOSSES[loss].value(scores, data.labels[row], lossParameter);
    });
    return losses.reduce((sum, own) => sum + own) / ROWS;
  }

  const differences = (parameters, step) =>
    Float64Array.from(parameters).map(
      (value, at, all) =>
        (batchLoss(all.with(at, value + 1e-6), step) - batchLoss(all.with(at, value - 1e-6), step)) / 2e-6,
    );

  function newTrainer() {
    const trainer = new Trainer(shape, training, data, KEY);
    trainer.parameterValues.set(start);
    return trainer;
  }

  test("its scores are the naive network's, and a row's do not depend on the rows beside it", () => {
    const scores = meanScores(shape, [start], data);
    expect(
      largestGap(
        scores,
        [...indices(ROWS)].flatMap((row) => naiveScores(shape, start, data, row)),
      ),
    ).toBeLessThan(1e-5);
    expect(meanScores(shape, [start], { ...data, rowCount: 1 })).toEqual(scores.subarray(0, shape.outputs));
  });

  test("every parameter's gradient matches finite differences", () => {
    const trainer = newTrainer();
    expect(trainer.step(indices(ROWS), 0, 10) / ROWS).toBeCloseTo(batchLoss(start, 0), 5);
    // After one step, Adam's first moment is a tenth of the gradient.
    const gradients = trainer.floats(trainer.addressOf(length), length).map((moment) => 10 * moment);
    const wanted = differences(start, 0);
    expect(wanted.filter((slope) => Math.abs(slope) > 1e-3).length).toBeGreaterThan(length / 4);
    expect(largestGap(gradients, wanted)).toBeLessThan(1e-5);
  });

  test("its steps are AdamW's, on a cosine schedule", () => {
    const trainer = newTrainer();
    const [first, second] = [new Float64Array(length), new Float64Array(length)];
    let parameters = Float64Array.from(start);
    for (const step of [1, 2, 3]) {
      const size = (0.01 * (1 + Math.cos((Math.PI * (step - 1)) / 4))) / 2;
      const gradients = differences(parameters, step - 1);
      parameters = parameters.map((value, at) => {
        first[at] = 0.9 * first[at] + 0.1 * gradients[at];
        second[at] = 0.95 * second[at] + 0.05 * gradients[at] ** 2;
        const direction =
          (first[at] / (1 - 0.9 ** step)) * (Math.sqrt(1 - 0.95 ** step) / (Math.sqrt(second[at]) + 1e-8));
        return value * (at < firstDecayed ? 1 : 1 - 3 * size) - size * direction;
      });
      trainer.step(indices(ROWS), step - 1, 4);
    }
    // Adam divides by the gradient's size, so where that is nearly 0 it magnifies the differences' rounding.
    const isClear = (_, at) => second[at] > 1e-12;
    expect(largestGap(trainer.parameterValues.filter(isClear), parameters.filter(isClear))).toBeLessThan(
      1e-5,
    );
  });
});

describe("in 16-bit integers", () => {
  const shape = { numbers: 150, embedded: 3, codes: 0, tableRows: 0, layers: 2, width: 40, outputs: 3 };
  const { length } = layoutOf(shape);

  function gradients(precision, batchSize, cell, start) {
    const numbers = Float32Array.from({ length: batchSize * shape.numbers }, cell);
    const labels = Float32Array.from({ length: batchSize }, (_, row) => row % 2);
    const data = {
      rowCount: batchSize,
      numbers,
      codes: new Int32Array(),
      labels,
      weights: labels.map(() => 1),
    };
    const training = { loss: "softmax", batchSize, stepSize: 0.01, weightDecay: 0, dropout: 0, precision };
    const trainer = new Trainer(shape, training, data, KEY);
    if (start) trainer.parameterValues.fill(start);
    trainer.step(indices(batchSize), 0, 10);
    return trainer.floats(trainer.addressOf(length), length).slice();
  }

  test.each([
    ["random values", 56, () => seeded(5).normal],
    ["values that are all the largest, so that sums could overflow", 512, () => () => 1, 0.01],
  ])("the gradients are float32's to three digits, for %s", (_, batchSize, cells, start) => {
    const [rounded, exact] = ["int16", "float32"].map((own) => gradients(own, batchSize, cells(), start));
    const gap = largestGap(rounded, exact) / Math.max(...exact.map(Math.abs));
    expect(gap).toBeGreaterThan(0);
    expect(gap).toBeLessThan(2e-3);
  });

  test("a value that is not a number still shows", () => {
    expect(gradients("int16", 32, (_, at) => (at === 99 ? NaN : 1)).some(Number.isNaN)).toBe(true);
  });
});

test.each([1, 2, 7, 64, 1000])("an epoch takes each of %i rows once", (count) => {
  const order = (epoch) => indices(count).map((place) => shuffled(place, count, shuffleKey(KEY, epoch)));
  expect(order(0).sort()).toEqual(indices(count));
  if (count > 7) expect(order(1)).not.toEqual(order(0));
});

test("a batch of sorted rows is a fair sample of them", () => {
  const [count, batch] = [6400, 64];
  const means = [...indices(10 * (count / batch))].map((step) => {
    const rows = indices(batch).map((at) =>
      shuffled((step * batch + at) % count, count, shuffleKey(KEY, Math.floor((step * batch) / count))),
    );
    return rows.reduce((sum, row) => sum + row / count - 0.5, 0) / batch;
  });
  const variance = means.reduce((sum, mean) => sum + mean * mean, 0) / means.length;
  expect(variance * 12 * batch).toBeLessThan(1.25);
});
