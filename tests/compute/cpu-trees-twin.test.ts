import { describe, expect, test } from "vitest";
import { bernoulliThresholds, poissonThresholds } from "../../src/compute/trees/sampling.ts";
import { cpuHistogram } from "../support/cpu-histogram.ts";
import { boost, grow, score } from "../support/cpu-trees.ts";
import { naiveBoost, naiveForest, naiveHistogram, naiveScores } from "../support/naive-trees.ts";
import { boostJob, category, forestJob, histogramJob, nodesByPath, number } from "../support/tree-jobs.ts";

const repeated = (length, make) => Array.from({ length }, (_, index) => make(index));

function expectSameTrees(trees, expected, rows) {
  const near = (value) => expect.closeTo(value, 7);
  const loosely = (tree) =>
    Object.entries(nodesByPath(tree, rows)).map(([path, node]) => [
      path,
      { ...node, value: node.value.map(near), gain: near(node.gain) },
    ]);
  expect(expected[0].feature.length).toBeGreaterThan(1);
  expect(trees.map((tree) => Object.entries(nodesByPath(tree, rows)))).toEqual(expected.map(loosely));
}

describe("histograms equal the naive twin's", () => {
  test.each([
    ["values", {}],
    ["two classes", { classCount: 2 }],
    ["26 classes", { classCount: 26 }],
    ["no rows", { share: 0 }],
    [
      "several blocks of 21 features",
      { rowCount: 9000, features: repeated(21, (at) => number(at + 2, 0.1)) },
    ],
    ["a full block and three rows", { rowCount: 4099, share: 1, features: [number(2), number(9)] }],
    [
      "bins on each side of the limits for spare copies",
      { features: [62, 63, 64, 65, 126, 127, 128, 129].map((bins) => number(bins, 0.1)) },
    ],
    ["more features than the tiles hold", { features: repeated(35, (at) => number(at + 2, 0.1)) }],
  ])("%s", (_, options) => {
    const job = histogramJob(options);
    expect(cpuHistogram(job)).toEqual(naiveHistogram(job));
  });
});

describe("forests equal the naive twin's", () => {
  const bootstrap = { treeCount: 3, repeatThresholds: poissonThresholds(1), featuresPerNode: 3 };
  test.each([
    ["variance", { maxDepth: 6 }],
    ["variance, weighted and bootstrapped", { weighted: true, ...bootstrap }],
    ["variance, to the last row", { maxDepth: 30, rowCount: 200 }],
    ["variance with limits", { maxDepth: 8, minInstancesPerNode: 9, minInfoGain: 0.1 }],
    ["binary Gini", { classCount: 2, maxDepth: 30 }],
    [
      "binary Gini, weighted, with limits",
      { classCount: 2, weighted: true, minInfoGain: 0.04, ...bootstrap },
    ],
    ["binary entropy", { classCount: 2, impurity: "entropy", maxDepth: 30 }],
    ["5-class Gini", { classCount: 5, maxDepth: 7, rowCount: 900 }],
    [
      "5-class entropy with limits",
      { classCount: 5, impurity: "entropy", minInstancesPerNode: 9, minInfoGain: 0.2 },
    ],
    ["30 classes, weighted", { classCount: 30, weighted: true, ...bootstrap }],
    ["rows drawn without replacement", { treeCount: 2, repeatThresholds: bernoulliThresholds(0.6) }],
    ["a draw that takes every row", { repeatThresholds: bernoulliThresholds(1) }],
    [
      "drawn features, in nodes large enough to subtract",
      { features: repeated(7, () => number(8, 0.1)), rowCount: 1501, maxDepth: 5, ...bootstrap },
    ],
    [
      "drawn features that lie far apart",
      { features: repeated(30, () => number(8, 0.1)), rowCount: 902, maxDepth: 3, ...bootstrap },
    ],
    ["rows drawn many times", { treeCount: 2, repeatThresholds: poissonThresholds(8) }],
    ["255 levels", { features: [category(255, 0.05), number(4)], rowCount: 1500, maxDepth: 3 }],
    ["520 features", { features: repeated(520, () => number(6, 0.1)), rowCount: 150, maxDepth: 3 }],
    [
      "histograms too large to keep",
      {
        features: repeated(70, () => number(255)),
        classCount: 120,
        rowCount: 240,
        maxDepth: 2,
        featuresPerNode: 2,
      },
    ],
  ])("%s", (_, options) => {
    const job = forestJob(options);
    expectSameTrees(grow(job), naiveForest(job), job.rows);
  });
});

describe("boosting equals the naive twin's", () => {
  const losses = ["squared", "logistic", "softmax", "sparkSquared", "sparkAbsolute", "sparkLogistic"];
  const sampled = {
    repeatThresholds: bernoulliThresholds(0.7),
    featuresPerTree: 5,
    evalCount: 77,
    rowCount: 410,
  };
  test.each([
    ...losses.map((loss) => [loss, { loss, rowCount: 401 }]),
    ...losses.map((loss) => [
      `${loss}, weighted, sampled and evaluated`,
      { loss, weighted: true, ...sampled },
    ]),
    ["sparkLogistic with four classes", { loss: "sparkLogistic", classCount: 4, evalCount: 50 }],
    ["features drawn at each node", { loss: "logistic", featuresPerTree: 6, featuresPerNode: 2 }],
    ["Newton's limits", { loss: "logistic", l2: 7, minChildWeight: 4, minInfoGain: 1.5, baseScores: [-0.4] }],
    ["Spark's limits", { loss: "sparkSquared", minInstancesPerNode: 12, minInfoGain: 0.15 }],
    ["several blocks of rows", { rowCount: 7001, evalCount: 2500, rounds: 2, maxDepth: 2 }],
    ["early stopping", { rounds: 60, stepSize: 0.9, evalCount: 150, patience: 3 }],
  ])("%s", (_, options) => {
    const job = boostJob(options);
    const [ours, theirs] = [boost(job), naiveBoost(job)];
    expectSameTrees(ours.trees, theirs.trees, job.rows);
    const near = (loss) => (Number.isNaN(loss) ? loss : expect.closeTo(loss, 9));
    expect(ours.losses).toEqual(
      theirs.losses.map(({ train, validation }) => ({ train: near(train), validation: near(validation) })),
    );
  });
});

describe("the float32 bounds never hide the best cut", () => {
  const extremes = {
    "a few huge labels": ({ labels }) => ({
      labels: labels.map((label, row) => (row % 97 ? label : 1e6 * label)),
    }),
    "groups of labels far apart": ({ labels, rows }) => ({
      labels: labels.map((label, row) => label + 3e3 * (rows.bins[row * rows.stride] % 2)),
    }),
    "a few huge weights": ({ labels }) => ({ weights: labels.map((_, row) => (row % 50 ? 1 : 300)) }),
    "a penalty far above the weights": () => ({ l2: 1e5 }),
    "limits that leave few cuts": () => ({ minChildWeight: 37, minInstancesPerNode: 31 }),
  };
  const features = [
    number(4),
    number(256),
    number(255, 0.2),
    category(90, 0.1),
    number(130),
    number(60, 0.7),
  ];
  test.each(Object.entries(extremes))("with %s", (_, changesTo) => {
    for (const seed of [1, 2, 3]) {
      const plain = boostJob({ features, seed, rowCount: 300 * seed, maxDepth: 6, rounds: 1, l2: seed - 1 });
      const job = { ...plain, ...changesTo(plain) };
      const splitsOf = ({ trees }) =>
        Object.entries(nodesByPath(trees[0], job.rows)).map(([path, { value, gain, ...split }]) => [
          path,
          split,
        ]);
      expect(splitsOf(boost(job))).toEqual(splitsOf(naiveBoost(job)));
    }
  });
});

test.each([0, 2])("a search's sums are those of the trees that it spares, with patience %i", (patience) => {
  const options = { loss: "softmax", rowCount: 2501, evalCount: 1100, rounds: 30, stepSize: 1, patience };
  const job = boostJob({ ...options, repeatThresholds: bernoulliThresholds(0.7) });
  const { trees, losses } = boost(job);
  const validation = losses.map((loss) => loss.validation);
  const kept = (rounds) =>
    patience ? 1 + validation.indexOf(Math.min(...validation.slice(0, rounds))) : rounds;
  const checkpoints = [1, 30, 3];
  const parts = checkpoints.map((rounds) => ({ treeCount: 3 * kept(rounds), maxDepth: 30 }));
  const sums = naiveScores({ rows: job.rows, firstRow: job.fitCount, trees, outputs: 3, checkpoints: parts });
  expect(boost({ ...job, checkpoints })).toEqual({ trees: [], losses, sums });
  expect(losses.length < 30).toBe(patience > 0);
});

describe("scores equal the naive twin's", () => {
  const checkpoints = [0, 3, 6].flatMap((treeCount) =>
    [30, 0, 2].map((maxDepth) => ({ treeCount, maxDepth })),
  );
  const forest = forestJob({ classCount: 3, treeCount: 6, maxDepth: 9, featuresPerNode: 2, fitCount: 300 });
  const boosting = boostJob({ loss: "softmax", rounds: 2, fitCount: 300 });
  test.each([
    ["a forest's class fractions", forest, () => grow(forest)],
    ["boosting's outputs in turn", boosting, () => boost(boosting).trees],
  ])("%s", (_, { rows }, fit) => {
    const job = { rows, firstRow: 123, trees: fit(), outputs: 3, checkpoints };
    expect(score(job)).toEqual(naiveScores(job));
  });
});
