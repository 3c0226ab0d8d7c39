import { describe, expect, test } from "vitest";
import { emptyArena } from "../../src/compute/cpu/trees/arena.ts";
import { VALUE_LIMIT, weightLimit } from "../../src/compute/trees/quantise.ts";
import { bernoulliThresholds, MOST_REPEATS, poissonThresholds } from "../../src/compute/trees/sampling.ts";
import { cpuHistogram } from "../support/cpu-histogram.ts";
import { boost, grow, score } from "../support/cpu-trees.ts";
import { binnedRows, boostJob, category, forestJob, nodesByPath, number } from "../support/tree-jobs.ts";

/** One feature, whose bins are given. */
const column = (feature, bins, labels) => ({
  rows: binnedRows(bins.length, [feature], (row) => bins[row]),
  labels: Float64Array.from(labels),
});
const nodesOf = (job) => nodesByPath(grow(job)[0], job.rows);
const near = (...values) => values.map((value) => expect.closeTo(value, 8));

function predictions(job, trees = grow(job)) {
  const checkpoints = [{ treeCount: trees.length, maxDepth: 30 }];
  return [...score({ rows: job.rows, firstRow: 0, trees, outputs: 1, checkpoints })[0]];
}

describe("by hand", () => {
  const steps = (labels) => column(number(4), [0, 1, 2, 3], labels);

  test.each([
    ["gini", 2, [0, 0, 0, 1], 4 * (2 * 0.75 * 0.25)],
    ["gini", 3, [0, 2, 2, 1], 4 * (1 - 6 / 16) - 3 * (1 - 5 / 9)],
    ["entropy", 2, [0, 0, 1, 1], 4],
    ["variance", 0, [1, 3, 10, 14], 110 - 2 - 8],
  ])("%s gain with %i classes", (impurity, classCount, labels, gain) => {
    expect(nodesOf(forestJob({ ...steps(labels), impurity, classCount }))[""].gain).toBeCloseTo(gain, 9);
  });

  test("a constant feature gives one leaf", () => {
    const job = forestJob({ ...column(number(3), [1, 1, 1], [0, 1, 1]), classCount: 2 });
    expect(nodesOf(job)).toEqual({ "": { rule: "leaf", cover: 3, value: [1 / 3, 2 / 3], gain: 0 } });
  });

  test("weights move the mean, and not the cover", () => {
    const job = forestJob({ ...steps([0, 0, 0, 10]), weights: Float64Array.of(1, 1, 1, 7), maxDepth: 0 });
    expect(nodesOf(job)[""]).toMatchObject({ cover: 4, value: near(7) });
  });

  test.each([
    ["with the low values", number(3), [0, 1, 2, 3], [0, 9, 9, 0], "x0 <= 0, missing left"],
    ["alone", number(3), [0, 1, 2, 3], [0, 0, 0, 9], "x0 <= 2, missing right"],
    ["to the larger side when there are none", number(3), [0, 1, 2], [0, 9, 9], "x0 <= 0, missing right"],
    [
      "as a level, with the absent ones",
      category(4),
      [0, 1, 2, 4],
      [9, 0, 9, 0],
      "x0 in 1,3,4, missing left",
    ],
  ])("missing values go %s", (_, feature, bins, labels, rule) => {
    expect(nodesOf(forestJob(column(feature, bins, labels)))[""].rule).toBe(rule);
  });

  const [up, down] = [1 / (1 + Math.exp(-2 / 3)), 1 / (1 + Math.exp(2))];
  test.each([
    // Two rows a leaf, a step of 1, and λ = 1 for Newton's losses. The values are the last round's right leaf.
    ["squared", 1, [0, 0, 3, 3], 6 / 3, 1 / 2],
    ["logistic", 1, [0, 0, 1, 1], 1 / 1.5, -Math.log(up)],
    ["sparkSquared", 2, [0, 0, 2, 4], 0, 1 / 2],
    ["sparkAbsolute", 2, [0, 0, 3, 3], 1, 1],
    ["sparkLogistic", 2, [0, 0, 1, 1], 4 * down, Math.log1p(Math.exp(-2 * (1 + 4 * down)))],
  ])("%s boosting", (loss, rounds, labels, value, train) => {
    const job = boostJob({ ...column(number(2), [0, 0, 1, 1], labels), loss, rounds, stepSize: 1 });
    const { trees, losses } = boost(job);
    expect([trees.at(-1).value.at(-1), losses.at(-1).train]).toEqual(near(value, train));
  });

  test("softmax boosting", () => {
    const job = boostJob({ ...column(category(3), [0, 1, 2], [0, 1, 2]), loss: "softmax", rounds: 1, l2: 0 });
    const { trees, losses } = boost(job);
    // G = −2/3 for the class's own row and 1/3 for each other; H = 4/9, which is kept to 16 bits.
    expect(trees[1].value[1]).toBeCloseTo(0.3 * 1.5, 4);
    expect(trees[1].value[2]).toBeCloseTo(0.3 * -0.75, 4);
    expect(losses[0].train).toBeCloseTo(Math.log(1 + 2 * Math.exp(-0.3 * 2.25)), 4);
  });

  test("early stopping keeps the rounds up to the least evaluation loss", () => {
    // The score goes 4, 6, 7, 7.5 towards the fitted label, passing the evaluation one.
    const options = { evalCount: 1, rounds: 50, patience: 2, stepSize: 0.5, l2: 0 };
    const { trees, losses } = boost(boostJob({ ...column(number(1), [0, 0], [8, 6]), ...options }));
    expect(losses.map(({ validation }) => validation)).toEqual([4, 0, 1, 2.25]);
    expect(trees).toHaveLength(2);
  });
});

describe("hard numbers", () => {
  const bins = Array.from({ length: 64 }, (_, row) => row % 8);

  test.each([
    ["one label a million times the others", [1, 2, 3, 4, 5, 6, 7, 4e6], 0.004],
    ["times a minute apart", [0, 1, 0, 1, 1, 0, 0, 1].map((late) => 1700000000 + 60 * late), 0],
    ["those times beside zeros", [0, 0, 0, 0, 0, 1700000000, 1700000060, 1700000000], 1],
    ["tiny labels", [1, 2, 3, 4, 5, 6, 7, 8].map((label) => label * 1e-200), 1e-208],
  ])("%s", (_, labelOfBin, tolerance) => {
    const labels = bins.map((bin) => labelOfBin[bin]);
    const data = { ...column(number(8), bins, labels), maxDepth: 8 };
    const boosting = boostJob({ ...data, baseScores: [labelOfBin[0]], rounds: 1, stepSize: 1, l2: 0 });
    const boosted = predictions(boosting, boost(boosting).trees).map((sum) => sum + labelOfBin[0]);
    for (const predicted of [predictions(forestJob(data)), boosted])
      predicted.forEach((value, row) => expect(Math.abs(value - labels[row])).toBeLessThanOrEqual(tolerance));
  });

  test.each([false, true])("pure nodes stay whole (weighted: %s)", (weighted) => {
    const { rows } = forestJob({ rowCount: 3000 });
    const labels = Float64Array.from({ length: 3000 }, (_, row) =>
      rows.bins[row * rows.stride] < 9 ? 0.1 : 0.7,
    );
    const data = { rows, labels, weighted, maxDepth: 30 };
    const classes = { ...data, labels: labels.map(Math.round) };
    const trees = [
      ...grow(forestJob({ ...data, repeatThresholds: poissonThresholds(1) })),
      ...grow(forestJob({ ...classes, classCount: 2, impurity: "entropy" })),
      ...boost(boostJob({ ...data, loss: "sparkSquared", rounds: 1 })).trees,
      ...boost(boostJob({ ...classes, loss: "logistic", l2: 0, rounds: 3 })).trees,
    ];
    expect(trees.map(({ feature }) => feature.length)).toEqual([3, 3, 3, 3, 3, 3]);
  });

  test("the largest values do not overflow, in millions of rows", () => {
    const count = 2 ** 21 + 5;
    const weight = weightLimit(count * MOST_REPEATS);
    const sums = cpuHistogram({
      rows: { rowCount: 1, features: [number(1)], stride: 4, bins: new Uint8Array(4) },
      members: new Int32Array(count),
      repeats: Uint8Array.of(MOST_REPEATS),
      classCount: 0,
      values: Int32Array.of(-VALUE_LIMIT),
      weights: Int32Array.of(weight),
    });
    const expected = [-VALUE_LIMIT, weight, 1, 0, 0, 0];
    expect([...sums]).toEqual(expected.map((each) => BigInt(each) * BigInt(count * MOST_REPEATS)));
  });

  test("scores far from zero keep a finite loss", () => {
    const job = boostJob({ ...column(number(1), [0, 0], [0, 1]), loss: "logistic", baseScores: [2000] });
    expect(boost({ ...job, stepSize: 0 }).losses[0].train).toBe(1000);
  });

  test("a draw that takes no rows gives a leaf that adds nothing", () => {
    const { trees } = boost(boostJob({ rowCount: 5, repeatThresholds: bernoulliThresholds(1e-9), l2: 0 }));
    expect(trees.map(({ value }) => [...value])).toEqual([[0], [0], [0], [0]]);
  });
});

describe("size", () => {
  test("a tree reaches depth 30 and stops there", () => {
    // Alternating classes can only be peeled off one at a time.
    const bins = Array.from({ length: 40 }, (_, row) => row);
    const labels = bins.map((bin) => bin % 2);
    const paths = Object.keys(
      nodesOf(forestJob({ ...column(number(40), bins, labels), classCount: 2, maxDepth: 30 })),
    );
    expect(paths).toHaveLength(61);
    expect(paths).toContain("R".repeat(30));
  });

  test("a deep tree parts 20,000 rows as far as its depth allows, in a few megabytes", () => {
    const job = forestJob({ rowCount: 20_000, maxDepth: 30, features: new Array(6).fill(number(255)) });
    const arena = emptyArena();
    const [tree] = grow(job);
    expect(arena.top).toBeLessThan(4e6);
    const wrong = predictions(job, [tree]).filter((value, row) => Math.abs(value - job.labels[row]) > 1e-7);
    const crowded = Object.entries(nodesByPath(tree, job.rows)).filter(
      ([, { rule, cover }]) => rule === "leaf" && cover > 1,
    );
    expect(crowded.filter(([path]) => path.length < 30)).toEqual([]);
    expect(wrong).toHaveLength(crowded.reduce((rows, [, { cover }]) => rows + cover, 0));
  });

  test("a smaller forest is the first trees of a larger, cut at its depth", () => {
    const job = forestJob({ classCount: 3, featuresPerNode: 3, repeatThresholds: poissonThresholds(1) });
    const large = grow({ ...job, treeCount: 5, maxDepth: 9 });
    expect(large.slice(0, 3).map((tree) => nodesByPath(tree, job.rows, 4))).toEqual(
      grow({ ...job, treeCount: 3, maxDepth: 4 }).map((tree) => nodesByPath(tree, job.rows)),
    );
  });

  test("fewer rounds are the first of more", () => {
    const job = boostJob({ loss: "softmax", featuresPerTree: 4, repeatThresholds: bernoulliThresholds(0.8) });
    const { trees, losses } = boost({ ...job, rounds: 6 });
    expect(boost({ ...job, rounds: 2 })).toEqual({ trees: trees.slice(0, 6), losses: losses.slice(0, 2) });
  });

  test("addresses above 2 GiB work, and 4 GiB is refused in words", ({ onTestFinished }) => {
    const jobs = [forestJob({ classCount: 3, maxDepth: 8 }), boostJob({ loss: "logistic", evalCount: 50 })];
    const fit = () => [grow(jobs[0]), predictions(jobs[1], boost(jobs[1]).trees)];
    const low = fit();
    const arena = emptyArena();
    const { start } = arena;
    onTestFinished(() => void (arena.start = start));
    // Pages that are never touched take no memory.
    for (arena.start of [2 ** 31 - 2 ** 13, 3 * 2 ** 30]) expect(fit()).toEqual(low);
    arena.start = 2 ** 32 - 2 ** 17;
    expect(fit).toThrow(/more than 4 GB/);
  });
});
