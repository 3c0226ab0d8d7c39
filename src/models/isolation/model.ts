/** An isolation forest (Liu, Ting and Zhou, 2008) as it is stored. Whatever passes the schema can be scored. */
import { z } from "zod";
import { LEAF } from "../../compute/trees/tree.ts";
import { depthLimit } from "./depth.ts";

/** Scoring fills each tree out to its full depth, and these bound that memory. */
export const MOST_TREES = 1000;
export const MOST_SAMPLE_SIZE = 4096;

/** Nodes in preorder. A split's value is its threshold, above which rows go right; a leaf's is its number of rows. */
const treeSchema = z.strictObject({ feature: z.array(z.int().min(LEAF)), value: z.array(z.number()) });

const forestSchema = z.strictObject({
  /** The rows that each tree was grown on. */
  sampleSize: z.int().min(1).max(MOST_SAMPLE_SIZE),
  /** For each dimension, the values beyond which a row's path is shortened. Growing gives the training rows' range. */
  ranges: z.array(z.tuple([z.number(), z.number()])).min(1),
  trees: z.array(treeSchema).min(1).max(MOST_TREES),
});

export type IsolationTree = z.infer<typeof treeSchema>;
export type IsolationForest = z.infer<typeof forestSchema>;

function isSound({ feature, value }: IsolationTree, { sampleSize, ranges }: IsolationForest): boolean {
  let next = 0;
  /** NaN for a damaged branch. */
  function rowsBelow(levelsLeft: number): number {
    const node = next++;
    if (feature[node] === LEAF) return value[node] >= 1 ? value[node] : NaN;
    if (levelsLeft <= 0 || !(feature[node] < ranges.length)) return NaN;
    return rowsBelow(levelsLeft - 1) + rowsBelow(levelsLeft - 1);
  }
  const levels = depthLimit(Math.min(sampleSize, MOST_SAMPLE_SIZE));
  return rowsBelow(levels) === sampleSize && next === feature.length && next === value.length;
}

/** It takes rows of `ranges.length` values. */
export const isolationForestSchema = forestSchema
  .refine(({ ranges }) => ranges.every(([least, most]) => least <= most), "A range ends before it starts")
  .refine((forest) => forest.trees.every((tree) => isSound(tree, forest)), "A tree is damaged");
