/** What trees cost in time and memory, and how to make them smaller. */
import { canShareMemory } from "../../platform/memory.ts";
import type { Advice, Outlook } from "../learner.ts";
import type { Params } from "../parameters.ts";
import type { Shape } from "../recipe.ts";
import { fitsAtOnce, matrixBytes } from "./plan.ts";

/** Above this, the deepest levels and the later trees gain little. */
export const MANY_ROWS = 100_000;

export interface TreeSize {
  rows: number;
  depth: number;
  leafRows: number;
  /** Of the features that a node looks at. */
  featureShare: number;
}

/** Few trees are full. */
const leavesOf = ({ rows, depth, leafRows }: Omit<TreeSize, "featureShare">) =>
  Math.min(2 ** depth, 1.6 ** depth * 3, rows / (2 * leafRows));

/** Summing and moving the rows at each level, and searching each node's bins. */
export function treeWork({ features, bins }: Shape, size: TreeSize): number {
  const { rows, depth, featureShare } = size;
  const levels = Math.min(depth, 1.3 * Math.log2(leavesOf(size) + 1));
  const searched = Math.min(bins, (features * rows) / leavesOf(size));
  return (
    rows * (20 + levels * (4 + 0.45 * features * featureShare)) + leavesOf(size) * searched * featureShare * 3
  );
}

/** A node of a tree, less its values. */
const NODE_BYTES = 29;
/** A forest is held by the threads that grow it, by the engine, and again by those that score it. */
const TREE_COPIES = 3;
/** The share of its possible leaves that a deep tree has when the target is easy. */
const FEWEST_LEAVES = 0.002;

interface Ensemble {
  treeCount: number;
  /** In a node. */
  values: number;
  /** How many of a fit's trees can grow at once. */
  atOnce: number;
  /** Of a growing tree, beside its bins. */
  rowBytes: number;
}

export function treeMemory(
  { data, trainingRows: rows, foldCount, params, threads, staysSmall }: Outlook,
  own: Ensemble,
) {
  const features = data.features.length;
  const mostLeaves = ((staysSmall ? FEWEST_LEAVES : 1) * rows) / Number(params.minInstancesPerNode);
  const nodes = 2 * Math.min(2 ** Number(params.maxDepth), Math.max(1, mostLeaves));
  const trees = own.treeCount * nodes * (NODE_BYTES + 8 * own.values);

  const matrix = matrixBytes(data);
  const workspace = rows * (2 * features + own.rowBytes);
  const fits = fitsAtOnce(data, Math.min(threads, foldCount));
  const workspaces = Math.min(threads, own.atOnce * fits);
  const copies = canShareMemory ? 0 : workspaces;
  const fitting = (fits + copies + 1) * matrix + workspaces * workspace + fits * TREE_COPIES * trees;
  return { fitting, kept: trees };
}

export function smallerTrees(
  { maxDepth, minInstancesPerNode }: Params,
  rowCount: number,
  mostDepth: number,
): Advice {
  const params = {
    maxDepth: Math.max(1, Math.min(mostDepth, Number(maxDepth) - 1)),
    minInstancesPerNode: Math.max(Math.min(20, Math.ceil(rowCount / 20)), Number(minInstancesPerNode)),
  };
  return { label: "Grow smaller trees", params };
}
