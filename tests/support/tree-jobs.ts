/** Small seeded jobs for the tree back ends. No Node imports: these also run in a browser. */
import { VALUE_LIMIT, WEIGHT_LIMIT } from "../../src/compute/trees/quantise.ts";
import { MOST_REPEATS } from "../../src/compute/trees/sampling.ts";
import { LEAF } from "../../src/compute/trees/tree.ts";
import { seeded } from "./random.ts";

export const number = (valueBins, missing = 0) => ({ valueBins, categorical: false, missing });
export const category = (valueBins, missing = 0) => ({ valueBins, categorical: true, missing });

export const MIXED_FEATURES = [
  number(32),
  category(7, 0.1),
  number(255, 0.15),
  number(2),
  category(40),
  number(256),
  number(9, 0.3),
];

/** The labels that `learnableLabels` makes go with some of these constraints, and against others. */
export const MONOTONE_FEATURES = MIXED_FEATURES.map((feature, at) => {
  const monotone = [1, 0, -1, 1, 0, -1, 1][at];
  return monotone ? { ...feature, monotone } : feature;
});

/** `binOf(row, feature)` gives each cell. */
export function binnedRows(rowCount, features, binOf) {
  const stride = Math.ceil(features.length / 4) * 4;
  const bins = new Uint8Array(rowCount * stride);
  for (let row = 0; row < rowCount; row++) {
    for (let feature = 0; feature < features.length; feature++)
      bins[row * stride + feature] = binOf(row, feature);
  }
  const described = features.map(({ missing, ...feature }) => feature);
  return { rowCount, features: described, stride, bins };
}

export function randomRows(rowCount, features = MIXED_FEATURES, seed = 1) {
  const random = seeded(seed);
  return binnedRows(rowCount, features, (_, feature) => {
    const { valueBins, missing } = features[feature];
    return random.uniform() < missing ? valueBins : random.integer(valueBins);
  });
}

/** Noisy labels that depend on the first eight features: values, or classes when `classCount` is above 0. */
function learnableLabels({ rowCount, features, stride, bins }, classCount, seed = 1) {
  const random = seeded(seed + 1000);
  const effects = features.slice(0, 8).map(({ valueBins, categorical }) => {
    const slope = 2 * random.normal();
    return Array.from({ length: valueBins + 1 }, (_, bin) =>
      categorical || bin === valueBins ? 0.7 * random.normal() : slope * (bin / valueBins - 0.5),
    );
  });
  const values = Float64Array.from({ length: rowCount }, (_, row) =>
    effects.reduce((sum, effect, feature) => sum + effect[bins[row * stride + feature]], random.normal() / 2),
  );
  if (classCount === 0) return values;
  const sorted = values.toSorted();
  const edges = Array.from(
    { length: classCount - 1 },
    (_, edge) => sorted[Math.floor(((edge + 1) * rowCount) / classCount)],
  );
  return values.map((value) => edges.filter((edge) => edge <= value).length);
}

function growthJob({ rowCount = 400, features, seed = 1, weighted = false, ...given }, classCount) {
  const rows = given.rows ?? randomRows(rowCount, features, seed);
  const random = seeded(seed + 2000);
  return {
    rows,
    fitCount: rows.rowCount - (given.evalCount ?? 0),
    labels: given.labels ?? learnableLabels(rows, classCount, seed),
    weights: weighted ? Float64Array.from({ length: rows.rowCount }, () => 0.2 + 3 * random.uniform()) : null,
    seed,
    maxDepth: 4,
    minInstancesPerNode: 1,
    minInfoGain: 0,
    repeatThresholds: null,
    featuresPerNode: rows.features.length,
    ...given,
  };
}

/** Takes any field of a `ForestJob`, and `rowCount`, `features` and `weighted` to shape the made-up data. */
export function forestJob({ classCount = 0, ...options } = {}) {
  const impurity = classCount > 0 ? "gini" : "variance";
  return { treeCount: 1, classCount, impurity, ...growthJob(options, classCount) };
}

const CLASSES_OF_LOSS = { logistic: 2, softmax: 3, sparkLogistic: 2 };

/** From any number to a label that the loss can take. */
const AMOUNTS = {
  poisson: (value) => Math.floor(Math.exp(value / 2)),
  gamma: (value) => Math.exp(value / 2),
  tweedie: (value) => Math.max(0, Math.exp(value / 2) - 1),
};

/** As `forestJob`, for a `BoostJob`. */
export function boostJob({ loss = "squared", classCount = CLASSES_OF_LOSS[loss] ?? 0, ...options } = {}) {
  const growth = growthJob(options, classCount);
  if (!options.labels && loss in AMOUNTS) growth.labels = growth.labels.map(AMOUNTS[loss]);
  return {
    loss,
    lossParameter: { tweedie: 1.3, quantile: 0.8 }[loss] ?? 0,
    baseScores: new Array(classCount > 2 ? classCount : 1).fill(0),
    rounds: 4,
    stepSize: 0.3,
    l2: loss.startsWith("spark") ? 0 : 1,
    minChildWeight: 0,
    categorySmoothing: loss.startsWith("spark") ? 0 : 10,
    featuresPerTree: growth.rows.features.length,
    evalCount: 0,
    patience: 0,
    ...growth,
  };
}

/** About `share` of the rows are members. Values, weights and repeats span their whole ranges. */
export function histogramJob({ rowCount = 1000, features, classCount = 0, share = 0.7, seed = 1 } = {}) {
  const random = seeded(seed + 3000);
  const each = (Type, make) => Type.from({ length: rowCount }, make);
  return {
    rows: randomRows(rowCount, features, seed),
    members: each(Int32Array, (_, row) => row).filter(() => random.uniform() < share),
    repeats: each(Uint8Array, () => 1 + random.integer(MOST_REPEATS)),
    classCount,
    values: each(Int32Array, () =>
      classCount > 0 ? random.integer(classCount) : random.integer(2 * VALUE_LIMIT + 1) - VALUE_LIMIT,
    ),
    weights: each(Int32Array, () => random.integer(WEIGHT_LIMIT + 1)),
  };
}

/** The nodes to a depth, by path ("", "L", "LR", …), so that trees compare whatever their numbering. */
export function nodesByPath(tree, { features }, maxDepth = Infinity) {
  const nodes = {};
  const visit = (node, path) => {
    const value = [...tree.value.subarray(node * tree.width, (node + 1) * tree.width)];
    const leaf = { rule: "leaf", cover: tree.cover[node], value, gain: 0 };
    if (tree.feature[node] === LEAF || path.length >= maxDepth) return void (nodes[path] = leaf);
    const { feature, split, missingLeft, gain, left, leftSets } = tree;
    const { categorical, valueBins } = features[feature[node]];
    const levels = Array.from({ length: valueBins + 1 }, (_, bin) => bin);
    const test = categorical
      ? `in ${levels.filter((bin) => (leftSets[split[node] * 8 + (bin >> 5)] >>> (bin & 31)) & 1)}`
      : `<= ${split[node]}`;
    const rule = `x${feature[node]} ${test}, missing ${missingLeft[node] ? "left" : "right"}`;
    nodes[path] = { ...leaf, rule, gain: gain[node] };
    visit(left[node], `${path}L`);
    visit(left[node] + 1, `${path}R`);
  };
  visit(0, "");
  return nodes;
}
