import { indices } from "../../base/arrays.ts";
import { predictionWidth, TASKS } from "../../base/task.ts";
import { SCORE_TASK, type ScoreJob, type WalkedTree } from "../../compute/trees/jobs.ts";
import { LEAF } from "../../compute/trees/tree.ts";
import { startBinning } from "../../features/bin-rows.ts";
import type { BinnedRows } from "../../features/binned-rows.ts";
import type { Feature } from "../../features/feature.ts";
import { LINKS } from "../../losses/links.ts";
import { outliveThreads } from "../../platform/pool.ts";
import { storedImportances, type ModelShape, type Predictor } from "../predictor.ts";
import { childOf, predictionsFromSums, type TreeModel } from "./model.ts";
import { treeModelSchema } from "./schema.ts";
import { TreeShap } from "./tree-shap.ts";
import { predictVariants, treeCost } from "./variants.ts";

function leafOf(tree: WalkedTree, { bins, stride, features }: BinnedRows, row: number): number {
  let node = 0;
  for (let feature = tree.feature[0]; feature !== LEAF; feature = tree.feature[node])
    node = childOf(tree, node, bins[row * stride + feature], features[feature]);
  return node;
}

function jobFor(model: TreeModel, features: readonly Feature[], rowCount: number): ScoreJob {
  const { binned: rows, filling } = startBinning(features, model.binning, indices(rowCount));
  Array.from(filling);
  const outputs = model.baseScores.length;
  const width = model.link === "mean" ? outputs : 1;
  const trees = model.trees.map(({ cover, ...tree }) => ({ ...tree, width }));
  return {
    rows,
    firstRow: 0,
    trees,
    outputs,
    checkpoints: [{ treeCount: trees.length, maxDepth: Infinity }],
  };
}

/** Without the kernel, so that a page which only scores trees needs no WebAssembly. */
function sumsOf({ rows, trees, outputs }: ScoreJob): Float64Array {
  const sums = new Float64Array(rows.rowCount * outputs);
  trees.forEach((tree, index) => {
    const { width, value } = tree;
    const firstSum = (index * width) % outputs;
    for (let row = 0; row < rows.rowCount; row++) {
      const first = leafOf(tree, rows, row) * width;
      for (let part = 0; part < width; part++) sums[row * outputs + firstSum + part] += value[first + part];
    }
  });
  return sums;
}

const fromSums = (model: TreeModel, { task, classes }: ModelShape, sums: Float64Array) =>
  predictionsFromSums(sums, model, model.trees.length, predictionWidth(task, classes.length));

export const treePredictor: Predictor<TreeModel> = {
  schema: treeModelSchema,

  predict: (model, shape, features, rowCount) =>
    fromSums(model, shape, sumsOf(jobFor(model, features, rowCount))),

  async predictOn(pool, model, shape, features, rowCount) {
    const job = jobFor(model, features, rowCount);
    const [sums] = await outliveThreads(() => pool.run(SCORE_TASK, job));
    return fromSums(model, shape, sums);
  },

  predictVariants,
  rowCost: ({ trees }, { perColumn }) => trees.reduce((sum, tree) => sum + treeCost(tree, perColumn), 0),

  contributions({ link, baseScores, binning, trees }, { task }, { features, output }) {
    const { binned, filling } = startBinning(features, binning, indices(1));
    Array.from(filling);
    const isForest = link === "mean";
    const outputs = baseScores.length;
    const { hasThreshold, hasClasses } = TASKS[task];
    const shap = isForest
      ? new TreeShap(binned, outputs, hasThreshold ? 1 : output)
      : new TreeShap(binned, 1, 0);
    trees.forEach((tree, index) => (isForest || index % outputs === output) && shap.add(tree));
    const factor = isForest ? 1 / trees.length : LINKS[link].slope;
    return {
      scale: isForest ? (hasClasses ? "probability" : "target") : LINKS[link].scale,
      base: factor * (shap.base + (isForest ? 0 : baseScores[output])),
      values: Array.from(shap.values, (value) => factor * value),
    };
  },

  sparse: {
    usedFeatures({ binning, trees }) {
      const isUsed = new Uint8Array(binning.length);
      for (const tree of trees) for (const feature of tree.feature) if (feature !== LEAF) isUsed[feature] = 1;
      return [...isUsed.keys()].filter((at) => isUsed[at]);
    },
    keep(model, features) {
      if (features.length === model.binning.length) return model;
      const places = new Map(features.map((feature, place) => [feature, place]));
      return {
        ...model,
        binning: features.map((at) => model.binning[at]),
        importances: features.map((at) => model.importances[at]),
        trees: model.trees.map((tree) => ({
          ...tree,
          feature: tree.feature.map((at) => places.get(at) ?? LEAF),
        })),
      };
    },
  },

  knownLevels({ binning }, feature) {
    const bins = binning[feature];
    return "levels" in bins ? bins.levels : [];
  },

  details: storedImportances,
};
