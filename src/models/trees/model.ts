import type { Tree } from "../../compute/trees/tree.ts";
import type { Bins } from "../../features/binning.ts";

export type StoredTree = Omit<Tree, "gain" | "width">;

export const LINKS = ["mean", "identity", "logistic", "softmax", "doubledLogistic"] as const;

/** How a row's sums over the trees become its prediction: "mean" for forests, the others for boosting's losses. */
export type Link = (typeof LINKS)[number];

export interface Combination {
  link: Link;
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

const sigmoid = (score: number) => 1 / (1 + Math.exp(-score));

function normalise(row: Float64Array): void {
  const total = row.reduce((sum, value) => sum + value, 0);
  for (let index = 0; index < row.length; index++)
    row[index] = total > 0 ? row[index] / total : 1 / row.length;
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
  for (let index = 0; index < sums.length; index++) {
    const score = sums[index] + baseScores[index % outputs];
    sums[index] =
      link === "logistic" ? sigmoid(score) : link === "doubledLogistic" ? sigmoid(2 * score) : score;
  }
  for (let first = 0; outputs > 1 && first < sums.length; first += outputs) {
    const row = sums.subarray(first, first + outputs);
    if (link === "softmax") {
      const highest = row.reduce((a, b) => Math.max(a, b));
      for (let index = 0; index < outputs; index++) row[index] = Math.exp(row[index] - highest);
    }
    normalise(row);
  }
  return sums;
}
