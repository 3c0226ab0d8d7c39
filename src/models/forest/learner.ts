import { clamp } from "../../base/numbers.ts";
import { TASKS } from "../../base/task.ts";
import { bernoulliThresholds, poissonThresholds } from "../../compute/trees/sampling.ts";
import type { Tree } from "../../compute/trees/tree.ts";
import type { Dataset } from "../../features/feature.ts";
import { constantPrediction } from "../baseline.ts";
import type { Learner } from "../learner.ts";
import type { Params } from "../parameters.ts";
import { growthJob, subsetSize, type Growth, type TreeMethod } from "../trees/method.ts";
import { smallerTrees, treeMemory } from "../trees/cost.ts";
import { treeFitter } from "../trees/learner.ts";
import type { TreeModel } from "../trees/model.ts";
import { recipe, starter } from "./recipes.ts";

/** A single tree lacks the forest's parameters, and so takes every row and feature. */
const treeCountOf = (params: Params) => Number(params.numTrees ?? 1);

function featuresPerNode(params: Params, { features, target }: Dataset): number {
  const auto = treeCountOf(params) === 1 ? "all" : TASKS[target.task].hasClasses ? "sqrt" : "onethird";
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

/** From a tree of the positive class's share to one of both classes'. Gini's impurity is twice the variance. */
function withBothClasses(tree: Tree): Tree {
  const value = new Float64Array(2 * tree.value.length);
  tree.value.forEach((mean, node) => {
    value[2 * node + 1] = clamp(mean, 0, 1);
    value[2 * node] = 1 - value[2 * node + 1];
  });
  return { ...tree, width: 2, value, gain: tree.gain.map((gain) => 2 * gain) };
}

const method: TreeMethod = {
  layout: (params) => ({ maxBins: Number(params.maxBins), stoppingShare: 0 }),

  fitKey(params, data) {
    const { numTrees, maxDepth, featureSubsetStrategy, ...rest } = params;
    return JSON.stringify([rest, featuresPerNode(params, data)]);
  },

  passes: (params, data) =>
    (treeCountOf(params) * Number(params.maxDepth) * featuresPerNode(params, data)) / data.features.length,

  async grow(growth) {
    const { data, fold, trials, grower, control } = growth;
    const classCount = data.target.classes.length;
    const job = growthJob(growth, fold.fitCount);
    // Only means can be constrained.
    const growsShares = classCount === 2 && fold.rows.features.some(({ monotone }) => monotone);
    const grown = await grower.growForest(
      {
        ...job,
        treeCount: Math.max(...trials.map(treeCountOf)),
        classCount,
        impurity: classCount === 0 ? "variance" : trials[0].impurity === "entropy" ? "entropy" : "gini",
        ...(growsShares && { classCount: 0, impurity: "variance", minInfoGain: job.minInfoGain / 2 }),
        repeatThresholds: repeatThresholds(trials[0]),
        featuresPerNode: featuresPerNode(trials[0], data),
      },
      control,
    );
    const trees = growsShares ? grown.map(withBothClasses) : grown;
    if (classCount > 0) fillEmptyTrees(trees, growth);
    return {
      trees,
      link: "mean",
      baseScores: new Array<number>(Math.max(1, classCount)).fill(0),
      parts: trials.map((params) => ({ treeCount: treeCountOf(params), maxDepth: Number(params.maxDepth) })),
    };
  },
};

export const treeLearner: Learner<TreeModel> = {
  ...treeFitter(method),
  memory(outlook) {
    const treeCount = treeCountOf(outlook.params);
    const values = Math.max(1, outlook.data.target.classes.length);
    return treeMemory(outlook, { treeCount, values, atOnce: treeCount, rowBytes: 32 });
  },
  soundGap: 0.25,
  simpler: (params, _, rows) => smallerTrees(params, rows.length, 4),
};

export const forestLearner: Learner<TreeModel> = {
  ...treeLearner,
  starter,
  recipes: (situation) => [recipe(situation)],
  // Ensembles fit their own rows well even when they are sound.
  soundGap: 0.65,
};
