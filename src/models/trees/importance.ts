import { LEAF, type Tree } from "../../compute/trees/tree.ts";

function shares(amounts: number[]): number[] {
  const total = amounts.reduce((sum, amount) => sum + amount, 0);
  return amounts.map((amount) => (total > 0 ? amount / total : 0));
}

/** Each feature's share of the gain. As in Spark, a forest's trees count equally and boosted ones by their gain. */
export function gainImportances(trees: readonly Tree[], featureCount: number, equalTrees: boolean): number[] {
  const totals = new Array<number>(featureCount).fill(0);
  for (const { feature, gain } of trees) {
    const gains = new Array<number>(featureCount).fill(0);
    feature.forEach((index, node) => {
      if (index !== LEAF) gains[index] += gain[node];
    });
    (equalTrees ? shares(gains) : gains).forEach((amount, index) => (totals[index] += amount));
  }
  return shares(totals);
}
