import { indices } from "../../base/arrays.ts";
import { predictionWidth } from "../../base/task.ts";
import { LEAF } from "../../compute/trees/tree.ts";
import { startBinning } from "../../features/bin-rows.ts";
import type { BinnedFeature, BinnedRows } from "../../features/binned-rows.ts";
import type { Predictor } from "../learner.ts";
import { predictionsFromSums, type StoredTree, type TreeModel } from "./model.ts";
import { treeModelSchema } from "./schema.ts";

/** The child of an inner node that a bin of its feature leads to. */
export function childOf(tree: StoredTree, node: number, bin: number, feature: BinnedFeature): number {
  let goesLeft: number;
  if (feature.categorical) goesLeft = (tree.leftSets[tree.split[node] * 8 + (bin >> 5)] >>> (bin & 31)) & 1;
  else goesLeft = bin === feature.valueBins ? tree.missingLeft[node] : Number(bin <= tree.split[node]);
  return tree.left[node] + 1 - goesLeft;
}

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

  knownLevels({ binning }, feature) {
    const bins = binning[feature];
    return "levels" in bins ? bins.levels : [];
  },

  details: ({ importances }, { features }) => ({
    importances: features
      .map(({ name }, index) => ({ column: name, value: importances[index] }))
      .sort((a, b) => b.value - a.value),
  }),
};
