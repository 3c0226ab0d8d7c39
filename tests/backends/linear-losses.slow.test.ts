/** Linear models of counts, amounts and quantiles, and monotone ones, on both back ends. */
import { afterAll, describe, expect, it } from "vitest";
import { indices, total } from "../../src/base/arrays.ts";
import { cpuLinear } from "../../src/compute/cpu/linear/index.ts";
import { Passes } from "../../src/compute/cpu/linear/passes.ts";
import { dot } from "../../src/compute/linear/vectors.ts";
import { DeviceTable } from "../../src/compute/webgpu/linear/device-table.ts";
import { gpuLinear } from "../../src/compute/webgpu/linear/index.ts";
import { withTensorFlow } from "../../src/compute/webgpu/tensorflow.ts";
import { LOSSES } from "../../src/losses/catalogue.ts";
import { linearPredictor } from "../../src/models/linear/predictor.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import peer from "../fixtures/linear/scikit-learn.json";
import {
  datasetOf,
  detailsOf,
  featuresOf,
  fitLinear,
  jobFor,
  largestGap,
  oneFold,
  predictionsOf,
  randomWeights,
  shapeOf,
} from "../support/linear-fits.ts";
import { slotsOfRow } from "../support/naive-linear.ts";
import { seeded } from "../support/random.ts";
import { openGpu, unstopped } from "../support/tree-backends.ts";

const pool = browserPool(1);
afterAll(() => pool.close());
const gpu = await openGpu();
const backends = { cpu: cpuLinear(pool), webgpu: gpuLinear(gpu) };

const { dose, mass, colour, weight, count, amount } = peer.columns;
const ALL = [{ train: indices(dose.length), holdout: indices(dose.length) }];
const valuesOf = (data, fit) => detailsOf(data, fit).coefficients.map(({ value }) => value);

it.each(Object.entries({ poisson: 0, gamma: 0, tweedie: 1.3, absolute: 0, quantile: 0.8 }))(
  "both back ends' gradients of the %s loss are finite differences of its definition",
  async (loss, lossParameter) => {
    const data = datasetOf("regression", { dose, colour }, loss === "gamma" ? amount : count, weight);
    const job = { ...(await jobFor(data, ALL)), loss, lossParameter };
    const { table, folds } = job;
    const { value, quantileLevel } = LOSSES[loss];
    // A corner's margins are residuals, and so large here that its rounding does not show.
    const size = quantileLevel ? 1e4 : 0.1;
    const weights = randomWeights(job, 1).map((own) => own * size);
    const lossAt = (point) =>
      total(
        Array.from(folds[0], (row) => {
          const label = quantileLevel ? 0 : table.labels[row];
          return table.weights[row] * value([dot(slotsOfRow(table, row), point)], label, lossParameter);
        }),
      ) / total(table.weights);
    const step = 1e-6 * size;
    const slopes = weights.map(
      (own, at) => (lossAt(weights.with(at, own + step)) - lossAt(weights.with(at, own - step))) / (2 * step),
    );
    let onGpu;
    await withTensorFlow(gpu, async (tf) => {
      const device = new DeviceTable(tf, gpu, job, { queries: 1 });
      await device.upload(unstopped.signal);
      [onGpu] = await device.evaluate([{ fold: 0, weights }])();
      device.dispose();
    });
    for (const found of [new Passes(job, folds[0]).evaluate(weights), onGpu]) {
      expect(found.loss / lossAt(weights)).toBeCloseTo(1, 5);
      expect(largestGap(found.gradient, slopes)).toBeLessThan(1e-5);
    }
  },
);

it.each([
  ["poisson", 12],
  ["absolute", 6],
])("the %s loss learns from the words of free text", async (loss, wanted) => {
  const notes = dose.map((_, row) => `${row % 2 ? "storm damage" : "routine visit"} number ${row % 31}`);
  const labels = dose.map((_, row) => (row % 2 ? 3 : 1) * [1, 2, 9][row % 3]);
  const data = datasetOf("regression", { notes }, labels);
  data.features[0].isText = true;
  const [[fit]] = await fitLinear(backends.cpu, data, [{ loss, regParam: 0.003, maxIter: 500 }], ALL);
  const ofStorms = fit.predictions.filter((_, row) => row % 2);
  expect(total(ofStorms) / ofStorms.length).toBeCloseTo(wanted, 0);
});

describe.each(Object.entries(backends))("on %s", (_, linear) => {
  async function fitOne(data, params, folds = ALL) {
    const [[fit]] = await fitLinear(linear, data, [params], folds);
    expect(fit.error ?? fit.notices).toBeUndefined();
    return fit;
  }

  it.each(peer.cases)("$params matches scikit-learn", async ({ target, params, weighted, ...expected }) => {
    const data = datasetOf(
      "regression",
      { dose, mass, colour },
      peer.columns[target],
      weighted ? weight : null,
    );
    const settings = { ...params, standardization: false, encoding: { dropLast: true } };
    const fit = await fitOne(data, settings, oneFold(data, peer.trainingRows));
    const { coefficients, coefficientScale } = detailsOf(data, fit);
    const isLog = !["absolute", "quantile"].includes(params.loss);
    expect(coefficientScale).toBe(isLog ? "log" : undefined);
    // Of a logarithm, or in the amount's usual size.
    const tolerance = isLog ? 1e-4 : 0.005 * (total(amount) / amount.length);
    const scores = (predictions) => [...predictions].map((value) => (isLog ? Math.log(value) : value));
    const effects = (values) => values.map((value, at) => value * coefficients[at].deviation);
    expect(largestGap(scores(fit.predictions), scores(expected.predictions))).toBeLessThan(tolerance);
    expect(largestGap(effects(valuesOf(data, fit)), effects(expected.coefficients))).toBeLessThan(tolerance);
  });

  it("a search over losses gives each trial its own, in any units", async () => {
    const trials = ["poisson", "quantile", "tweedie", "poisson"].map((loss) => ({ loss }));
    const dataIn = (unit) =>
      datasetOf(
        "regression",
        { dose },
        amount.map((value) => value * unit),
      );
    const alone = [];
    for (const trial of trials) alone.push(...(await fitOne(dataIn(1), trial)).predictions);
    for (const unit of [1e-40, 1e40]) {
      const together = predictionsOf(await fitLinear(linear, dataIn(unit), trials, ALL));
      expect(
        largestGap(
          together.map((value) => value / unit),
          alone,
        ),
      ).toBeLessThan(0.05);
    }
  });

  it("a level with no events gets almost none, and the others keep their totals", async () => {
    const labels = count.map((value, row) => (colour[row] === "blue" ? 0 : value));
    const { predictions } = await fitOne(datasetOf("regression", { dose, colour }, labels), {
      loss: "poisson",
    });
    for (const level of ["red", "green", "blue"]) {
      const sumOf = (values) => total(values.filter((_, row) => colour[row] === level));
      expect(sumOf(predictions)).toBeCloseTo(sumOf(labels), 2);
    }
    const none = await fitOne(
      datasetOf(
        "regression",
        { dose },
        dose.map(() => 0),
      ),
      { loss: "tweedie" },
    );
    expect(total(none.predictions)).toBe(0);
  });

  it("a far-out row gets ten times the largest label, and its contributions are of the logarithm", async () => {
    const data = datasetOf("regression", { dose: dose.with(-1, 1e9) }, count);
    const { model, predictions } = await fitOne(data, { loss: "poisson" }, oneFold(data, 300));
    expect(predictions.at(-1)).toBe(10 * Math.max(...count.slice(0, 300)));
    const job = { features: featuresOf({ dose: [dose[300]] }), output: 0 };
    const { scale, base, values } = linearPredictor.contributions(model, shapeOf(data), job);
    expect([scale, Math.exp(base + values[0])]).toEqual(["log", expect.closeTo(predictions[0], 12)]);
  });

  it("an outlier's size does not move the median", async () => {
    const fitWith = (outlier) =>
      fitOne(datasetOf("regression", { dose, colour }, amount.with(0, outlier)), { loss: "absolute" });
    expect(largestGap((await fitWith(1e7)).predictions, (await fitWith(1e4)).predictions)).toBeLessThan(0.5);
  });

  const random = seeded(4);
  const noise = Object.fromEntries(
    [...indices(410)].map((at) => [`noise${at}`, dose.map(() => random.normal())]),
  );
  it.each([
    ["least squares", {}, {}],
    ["counts", { loss: "poisson" }, {}],
    ["a quantile", { loss: "quantile", quantile: 0.7 }, {}],
    ["many columns", { loss: "poisson", regParam: 1 }, noise],
    ["SGD", { solver: "sgd", stepSize: 0.5, maxIter: 500, tol: 1e-4 }, {}],
  ])("a monotone column that pulls the wrong way is as if left out: %s", async (_, params, more) => {
    // The count rises with the dose, and falls with the mass.
    const data = datasetOf("regression", { dose, mass, ...more }, count);
    data.features[0].monotone = data.features[1].monotone = -1;
    const fit = await fitOne(data, params);
    const without = await fitOne(datasetOf("regression", { mass, ...more }, count), params);
    expect(valuesOf(data, fit).slice(0, 2).map(Math.sign)).toEqual([0, -1]);
    expect(largestGap(fit.predictions, without.predictions)).toBeLessThan(2e-3);
  });
});
