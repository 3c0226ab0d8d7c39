import { indices } from "../../base/arrays.ts";
import { predictionWidth, TASKS } from "../../base/task.ts";
import { LEAF } from "../../compute/trees/tree.ts";
import { startBinning } from "../../features/bin-rows.ts";
import type { BinnedRows } from "../../features/binned-rows.ts";
import { LINKS } from "../../losses/links.ts";
import { storedImportances, type Predictor } from "../predictor.ts";
import { childOf, predictionsFromSums, type StoredTree, type TreeModel } from "./model.ts";
import { treeModelSchema } from "./schema.ts";
import { TreeShap } from "./tree-shap.ts";
import { predictVariants, treeCost } from "./variants.ts";

function leafOf(tree: StoredTree, { bins, stride, features }: BinnedRows, row: number): number {
  let node = 0;
  for (let feature = tree.feature[0]; feature !== LEAF; feature = tree.feature[node])
    node = childOf(tree, node, bins[row * stride + feature], features[feature]);
  return node;
}

export const treePredictor: Predictor<TreeModel> = {
  schema: treeModelSchema,

  predict(model, { task, classes }, features, rowCount) {
    const { binned, filling } = startBinning(features, model.binning, indices(rowCount));
    Array.from(filling);
    const outputs = model.baseScores.length;
    const width = model.link === "mean" ? outputs : 1;
    const sums = new Float64Array(rowCount * outputs);
    model.trees.forEach((tree, index) => {
      const firstSum = (index * width) % outputs;
      for (let row = 0; row < rowCount; row++) {
        const first = leafOf(tree, binned, row) * width;
        for (let part = 0; part < width; part++)
          sums[row * outputs + firstSum + part] += tree.value[first + part];
      }
    });
    return predictionsFromSums(sums, model, model.trees.length, predictionWidth(task, classes.length));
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

  knownLevels({ binning }, feature) {
    const bins = binning[feature];
    return "levels" in bins ? bins.levels : [];
  },

  details: storedImportances,
};
