import type { Tree } from "../../compute/trees/tree.ts";
import type { BinnedFeature } from "../../features/binned-rows.ts";
import type { Bins } from "../../features/binning.ts";
import { LINKS, type LinkName } from "../../losses/links.ts";

export type StoredTree = Omit<Tree, "gain" | "width">;

export interface Combination {
  /** How a row's sums over the trees become its prediction: "mean" for forests, and for boosting its loss's link. */
  link: "mean" | LinkName;
  /** Where each of a row's sums starts. */
  baseScores: number[];
}

/** A tree, a forest or boosted trees. */
export interface TreeModel extends Combination {
  /** One for each feature. */
  binning: Bins[];
  /** In a forest each node has a value for every sum; a boosted tree t adds to sum t mod the number of sums. */
  trees: StoredTree[];
  /** One for each feature, summing to 1 (or all 0). */
  importances: number[];
}

/** The child of an inner node that a bin of its feature leads to. */
export function childOf(
  tree: Omit<StoredTree, "cover">,
  node: number,
  bin: number,
  feature: BinnedFeature,
): number {
  let goesLeft: number;
  if (feature.categorical) goesLeft = (tree.leftSets[tree.split[node] * 8 + (bin >> 5)] >>> (bin & 31)) & 1;
  else goesLeft = bin === feature.valueBins ? tree.missingLeft[node] : Number(bin <= tree.split[node]);
  return tree.left[node] + 1 - goesLeft;
}

/** Turns sums of node values into predictions (see `predictionWidth`), reusing their array. */
export function predictionsFromSums(
  sums: Float64Array,
  { link, baseScores }: Combination,
  treeCount: number,
  width: number,
): Float64Array {
  const outputs = baseScores.length;
  if (link === "mean") {
    // A binary forest sums both classes, and the second is the positive one.
    const step = width < outputs ? 2 : 1;
    const kept = step === 1 ? sums : new Float64Array(sums.length / 2);
    for (let index = 0; index < kept.length; index++) kept[index] = sums[(index + 1) * step - 1] / treeCount;
    return kept;
  }
  for (let index = 0; index < sums.length; index++) sums[index] += baseScores[index % outputs];
  LINKS[link].apply(sums, outputs);
  return sums;
}
