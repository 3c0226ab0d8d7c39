import { afterAll, describe, expect, test } from "vitest";
import { cpuTrees } from "../../src/compute/cpu/trees/index.ts";
import { VALUE_LIMIT, WEIGHT_LIMIT } from "../../src/compute/trees/quantise.ts";
import { bernoulliThresholds, MOST_REPEATS, poissonThresholds } from "../../src/compute/trees/sampling.ts";
import { gpuTrees } from "../../src/compute/webgpu/trees/index.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import { cpuHistogram } from "../support/cpu-histogram.ts";
import { gpuHistogram } from "../support/gpu-histogram.ts";
import { naiveBoost, naiveForest, naiveHistogram, naiveScores } from "../support/naive-trees.ts";
import { expectSameTrees, openGpu, unstopped } from "../support/tree-backends.ts";
import {
  binnedRows,
  boostJob,
  category,
  forestJob,
  histogramJob,
  MONOTONE_FEATURES,
  nodesByPath,
  number,
} from "../support/tree-jobs.ts";

const pool = browserPool(2);
afterAll(() => pool.close());
const gpu = await openGpu();

const BACK_ENDS = [
  { name: "CPU", trees: cpuTrees(pool), histogram: async (job) => cpuHistogram(job) },
  { name: "WebGPU", trees: gpuTrees(gpu), histogram: (job) => gpuHistogram(gpu, job) },
];

const wide = Array.from({ length: 520 }, (_, feature) => (feature % 5 ? number(6, 0.1) : category(4)));
const monotone = { features: MONOTONE_FEATURES, weighted: true, maxDepth: 5 };
const bootstrap = { repeatThresholds: poissonThresholds(1), featuresPerNode: 3 };

/** Every row is in one bin, at the limits of value, weight and repeats. */
function extremeHistogram(value) {
  const job = histogramJob({ rowCount: 9000, features: [number(1)], share: 1 });
  job.values.fill(value);
  job.weights.fill(WEIGHT_LIMIT);
  job.repeats.fill(MOST_REPEATS);
  return job;
}

const HISTOGRAMS = {
  "values of both signs": histogramJob({ rowCount: 5000 }),
  "the largest sums": extremeHistogram(VALUE_LIMIT),
  "the most negative sums": extremeHistogram(-VALUE_LIMIT),
  "two classes": histogramJob({ classCount: 2 }),
  "26 classes": histogramJob({ classCount: 26 }),
  "520 features": histogramJob({ rowCount: 200, features: wide }),
  "no rows": histogramJob({ share: 0 }),
};

const FORESTS = {
  "a regression tree": { maxDepth: 6 },
  "a weighted regression forest": { treeCount: 5, weighted: true, ...bootstrap },
  "a Gini forest": { classCount: 2, treeCount: 5, maxDepth: 6, ...bootstrap },
  "a weighted entropy tree": { classCount: 2, impurity: "entropy", weighted: true, minInstancesPerNode: 10 },
  "26 classes": { classCount: 26, weighted: true, minInstancesPerNode: 10 },
  "sampling without replacement": { treeCount: 3, repeatThresholds: bernoulliThresholds(0.6) },
  "several workgroups of rows": { rowCount: 5000, treeCount: 2, maxDepth: 3, ...bootstrap },
  "520 features": { features: wide, rowCount: 200, maxDepth: 3, minInstancesPerNode: 10 },
  "a least gain in regression": { weighted: true, minInfoGain: 0.15, maxDepth: 6 },
  "a least gain in classification": { classCount: 2, minInfoGain: 0.045, maxDepth: 6 },
  "a fully grown tree": { classCount: 2, maxDepth: 30, features: [number(32), number(9, 0.3), number(50)] },
  "a monotone forest": { ...monotone, treeCount: 3, minInstancesPerNode: 5, ...bootstrap },
  "one leaf": { classCount: 2, maxDepth: 0 },
  "trees that draw no rows": { rowCount: 2, treeCount: 8, repeatThresholds: bernoulliThresholds(0.3) },
};

const BOOSTS = {
  "squared loss": { loss: "squared", baseScores: [0.4], evalCount: 100 },
  "weighted logistic loss": { loss: "logistic", weighted: true, minChildWeight: 6, evalCount: 100 },
  softmax: { loss: "softmax", weighted: true, evalCount: 100 },
  "softmax over 26 classes": { loss: "softmax", classCount: 26, weighted: true, rounds: 2, maxDepth: 1 },
  "Spark's squared loss": { loss: "sparkSquared", weighted: true, minInfoGain: 0.1 },
  "Spark's absolute loss": { loss: "sparkAbsolute", weighted: true, maxDepth: 2 },
  "Spark's logistic loss": { loss: "sparkLogistic", weighted: true, maxDepth: 2 },
  "Spark's logistic loss over 3 classes": {
    loss: "sparkLogistic",
    classCount: 3,
    weighted: true,
    maxDepth: 2,
  },
  "Poisson's loss": { loss: "poisson", baseScores: [0.3], weighted: true, minChildWeight: 9, evalCount: 100 },
  "capped steps of the gamma loss": { loss: "gamma", baseScores: [1], weighted: true, evalCount: 100 },
  "Tweedie's loss": { loss: "tweedie", baseScores: [-0.7], minInfoGain: 3, evalCount: 100 },
  "the absolute loss": { loss: "absolute", maxDepth: 2, evalCount: 100 },
  "a quantile of drawn rows": { loss: "quantile", weighted: true, repeatThresholds: poissonThresholds(1) },
  "a quantile in one leaf": { loss: "quantile", weighted: true, maxDepth: 0 },
  "monotone squared loss": { ...monotone, l2: 20 },
  "monotone logistic loss": { ...monotone, loss: "logistic" },
  "monotone Poisson loss": { ...monotone, loss: "poisson" },
  "a monotone quantile": { ...monotone, loss: "quantile", minInfoGain: 0.5 },
  "drawn rows and features": { repeatThresholds: bernoulliThresholds(0.7), featuresPerTree: 4 },
  "features drawn at each node too": { featuresPerTree: 5, featuresPerNode: 2 },
  "L2 and a least gain": { l2: 25, minInfoGain: 4, weighted: true },
  "520 features": { features: wide, rowCount: 200, rounds: 2, maxDepth: 3, featuresPerTree: 400 },
  "depth 12": { maxDepth: 12, rounds: 2, rowCount: 800, minInstancesPerNode: 5 },
  "early stopping": { rounds: 60, stepSize: 0.9, patience: 3, evalCount: 150, maxDepth: 3 },
};

/** Labels that follow the first of two features. */
function labelled(labelOf, rowCount = 400) {
  const rows = binnedRows(rowCount, [number(4), number(7)], (row, feature) => row % (feature ? 7 : 4));
  return { rows, labels: Float64Array.from({ length: rowCount }, (_, row) => labelOf(row % 4, row)) };
}

function predictionsOf(trees, { rows, baseScores = [0] }) {
  const checkpoints = [{ treeCount: trees.length, maxDepth: 30 }];
  return naiveScores({ rows, firstRow: 0, trees, outputs: 1, checkpoints })[0].map(
    (sum) => sum + baseScores[0],
  );
}

describe.each(BACK_ENDS)("$name", ({ trees, histogram }) => {
  test.each(Object.entries(HISTOGRAMS))("sums a histogram exactly: %s", async (_, job) => {
    expect((await histogram(job)).join()).toBe(naiveHistogram(job).join());
  });

  test.each(Object.entries(FORESTS))("grows the naive twin's forest: %s", async (_, options) => {
    const job = forestJob(options);
    expectSameTrees(await trees.growForest(job, unstopped), naiveForest(job), job.rows, 1e-10);
  });

  test.each(Object.entries(BOOSTS))("boosts as the naive twin does: %s", async (_, options) => {
    const job = boostJob({ minInstancesPerNode: 15, ...options });
    const reported = [];
    const boosted = await trees.boost(job, { ...unstopped, onRounds: (losses) => reported.push(...losses) });
    const naive = naiveBoost(job);
    expectSameTrees(boosted.trees, naive.trees, job.rows, 1e-4);
    const near = (loss) => (Number.isNaN(loss) ? NaN : expect.closeTo(loss, 4));
    expect(boosted.losses).toEqual(
      naive.losses.map(({ train, validation }) => ({ train: near(train), validation: near(validation) })),
    );
    expect(reported).toEqual(boosted.losses);
  });

  test("reaches depth 30", async () => {
    // Feature f singles out row f, so each level can part only one row from the rest.
    const features = Array.from({ length: 40 }, () => number(2));
    const rows = binnedRows(100, features, (row, feature) => Number(row === feature));
    const labels = Float64Array.from({ length: 100 }, (_, row) => Number(row < 40));
    const [tree] = await trees.growForest(
      forestJob({ rows, labels, classCount: 2, maxDepth: 30 }),
      unstopped,
    );
    expect(nodesByPath(tree, rows)["L".repeat(30)]).toMatchObject({ rule: "leaf", cover: 70 });
  });

  test.each([
    ["times a minute apart", (group) => 1700000000 + 60 * group, 1e-3],
    ["tiny labels", (group) => 1e-12 * (1 + group), 1e-17],
    ["huge labels", (group) => 1e30 * (1 + group), 1e25],
  ])("learns %s", async (_, labelOf, tolerance) => {
    const data = labelled(labelOf);
    const exact = { ...data, stepSize: 1, l2: 0 };
    const jobs = [
      boostJob({ ...exact, baseScores: [labelOf(1.5)] }),
      boostJob({ ...data, loss: "sparkSquared" }),
    ];
    const fits = [predictionsOf(await trees.growForest(forestJob(data), unstopped), data)];
    for (const job of jobs) fits.push(predictionsOf((await trees.boost(job, unstopped)).trees, job));
    for (const predictions of fits) {
      expect(Math.max(...predictions.map((value, row) => Math.abs(value - data.labels[row])))).toBeLessThan(
        tolerance,
      );
    }
  });

  test("one label a million times the others does not flatten them", async () => {
    const data = labelled((group, row) => (row === 0 ? 1e6 : 1 + group / 10));
    const job = boostJob({ ...data, rounds: 1, stepSize: 1, l2: 0, maxDepth: 6, baseScores: [2501] });
    const forest = await trees.growForest(forestJob({ ...data, maxDepth: 6 }), unstopped);
    for (const predictions of [
      predictionsOf(forest, data),
      predictionsOf((await trees.boost(job, unstopped)).trees, job),
    ]) {
      expect([...predictions.subarray(1, 5)]).toEqual(
        [1.1, 1.2, 1.3, 1].map((label) => expect.closeTo(label, 2)),
      );
    }
  });

  test("a pure node does not split on rounding noise", async () => {
    const data = { ...labelled((group) => (group < 2 ? 0.1 : 0.7)), weighted: true };
    const [tree] = await trees.growForest(forestJob(data), unstopped);
    const boosted = await trees.boost(boostJob({ ...data, loss: "sparkSquared", rounds: 1 }), unstopped);
    expect([tree.feature.length, boosted.trees[0].feature.length]).toEqual([3, 3]);
  });

  test("repeats itself bit for bit", async () => {
    const shared = { rowCount: 5000, weighted: true, maxDepth: 5, ...bootstrap };
    const forest = forestJob({ ...shared, treeCount: 3 });
    const boosting = boostJob({ ...shared, loss: "logistic", evalCount: 500, featuresPerNode: 7 });
    const run = () => Promise.all([trees.growForest(forest, unstopped), trees.boost(boosting, unstopped)]);
    expect(await run()).toEqual(await run());
  });

  test("stops when told to, and works afterwards", async () => {
    const endless = {
      growForest: forestJob({ rowCount: 3000, treeCount: 1e5, ...bootstrap }),
      boost: boostJob({ rounds: 1e7 }),
    };
    for (const [method, job] of Object.entries(endless)) {
      const stop = new AbortController();
      const control = { signal: stop.signal, onProgress: () => stop.abort(new Error("Stopped.")) };
      // A software adapter may take minutes over what a card does between two reports.
      setTimeout(control.onProgress, 200);
      await expect(trees[method](job, control)).rejects.toThrow("Stopped.");
    }
    expect(await trees.growForest(forestJob(), unstopped)).toHaveLength(1);
  });
});

test("the back ends' long fits are equally good", async () => {
  const job = boostJob({ loss: "logistic", rowCount: 3000, evalCount: 1000, rounds: 30, stepSize: 0.1 });
  const [cpu, webgpu] = await Promise.all(BACK_ENDS.map(({ trees }) => trees.boost(job, unstopped)));
  expect(cpu.losses.at(-1).validation).toBeLessThan(0.8 * cpu.losses[0].validation);
  expect(Math.abs(webgpu.losses.at(-1).validation - cpu.losses.at(-1).validation)).toBeLessThan(0.005);
});
