import { bernoulliThresholds, poissonThresholds } from "../../compute/trees/sampling.ts";
import type { Tree } from "../../compute/trees/tree.ts";
import type { Dataset } from "../../features/feature.ts";
import { constantPrediction } from "../baseline.ts";
import type { Params } from "../parameters.ts";
import { growthJob, subsetSize, type Growth, type TreeMethod } from "./method.ts";

/** A single tree lacks the forest's parameters, and so takes every row and feature. */
const treeCountOf = (params: Params) => Number(params.numTrees ?? 1);

function featuresPerNode(params: Params, { features, target }: Dataset): number {
  const auto = treeCountOf(params) === 1 ? "all" : target.task === "regression" ? "onethird" : "sqrt";
  const strategy = params.featureSubsetStrategy ?? "auto";
  return subsetSize(strategy === "auto" ? auto : strategy, features.length);
}

function repeatThresholds({ bootstrap, subsamplingRate = 1 }: Params): Uint32Array | null {
  const rate = Number(subsamplingRate);
  if (bootstrap) return poissonThresholds(rate);
  return rate < 1 ? bernoulliThresholds(rate) : null;
}

/** A tree that drew no rows would give every class a chance of 0, so it gets the classes' shares of all the rows. */
function fillEmptyTrees(trees: readonly Tree[], { data, fold }: Growth): void {
  const empty = trees.filter(({ cover }) => cover[0] === 0);
  if (empty.length === 0) return;
  const labels = fold.labels.subarray(0, fold.fitCount);
  const shares = constantPrediction({ ...data.target, task: "multiclass", labels }, fold.weights);
  for (const { value } of empty) value.set(shares);
}

export const forestMethod: TreeMethod = {
  layout: (params) => ({ maxBins: Number(params.maxBins), stoppingShare: 0 }),

  family(params, data) {
    const { numTrees, maxDepth, featureSubsetStrategy, ...rest } = params;
    return JSON.stringify([rest, featuresPerNode(params, data)]);
  },

  passes: (params, data) =>
    (treeCountOf(params) * Number(params.maxDepth) * featuresPerNode(params, data)) / data.features.length,

  async grow(growth) {
    const { data, fold, cells, grower, control } = growth;
    const classCount = data.target.classes.length;
    const trees = await grower.growForest(
      {
        ...growthJob(growth, fold.fitCount),
        treeCount: Math.max(...cells.map(treeCountOf)),
        classCount,
        impurity: classCount === 0 ? "variance" : cells[0].impurity === "entropy" ? "entropy" : "gini",
        repeatThresholds: repeatThresholds(cells[0]),
        featuresPerNode: featuresPerNode(cells[0], data),
      },
      control,
    );
    if (classCount > 0) fillEmptyTrees(trees, growth);
    return {
      trees,
      link: "mean",
      baseScores: new Array<number>(Math.max(1, classCount)).fill(0),
      parts: cells.map((params) => ({ treeCount: treeCountOf(params), maxDepth: Number(params.maxDepth) })),
    };
  },
};
