/** Predicts a row and its variants in one walk down each tree. */
import { indices } from "../../base/arrays.ts";
import { predictionWidth } from "../../base/task.ts";
import { LEAF } from "../../compute/trees/tree.ts";
import { startBinning } from "../../features/bin-rows.ts";
import type { BinnedFeature } from "../../features/binned-rows.ts";
import { describeBins, type Bins } from "../../features/binning.ts";
import type { Feature } from "../../features/feature.ts";
import type { ModelShape, VariantJob } from "../predictor.ts";
import { childOf, predictionsFromSums, type StoredTree, type TreeModel } from "./model.ts";

function binsOf(feature: Feature, bins: Bins, rows: Int32Array): Uint8Array {
  const { binned, filling } = startBinning([feature], [bins], rows);
  Array.from(filling);
  return new Uint8Array(rows.length).map((_, row) => binned.bins[row * binned.stride]);
}

interface Walk {
  features: BinnedFeature[];
  /** Feature × row, of the unchanged rows. */
  bins: Uint8Array[];
  /** For each variant, the features that it replaces. The unchanged rows come first. */
  changes: Map<number, Uint8Array>[];
  /** For each feature, the variants that change it, with their bins of it. */
  changers: { variant: number; own: Uint8Array }[][];
  /** For each variant, the last walk that it left. */
  leftIn: Float64Array;
  walks: number;
  /** Variant × row × output. A variant has only its differences from the unchanged rows, which come first. */
  sums: Float64Array[];
  outputs: number;
  /** Values in a node. */
  width: number;
}

function leafBelow(
  tree: StoredTree,
  node: number,
  { bins, features }: Walk,
  changed: Map<number, Uint8Array> | undefined,
  row: number,
) {
  for (let feature = tree.feature[node]; feature !== LEAF; feature = tree.feature[node])
    node = childOf(tree, node, (changed?.get(feature) ?? bins[feature])[row], features[feature]);
  return node;
}

/** A variant is followed only from where it leaves the row's own path, so the cost does not grow with the columns. */
function addTree(tree: StoredTree, firstSum: number, walk: Walk) {
  const { features, bins, changes, changers, leftIn, sums, outputs, width } = walk;
  const { value } = tree;
  for (let row = 0; row * outputs < sums[0].length; row++) {
    const [at, thisWalk] = [row * outputs + firstSum, ++walk.walks];
    const leaf = leafBelow(tree, 0, walk, undefined, row);
    for (let part = 0; part < width; part++) sums[0][at + part] += value[leaf * width + part];
    for (let node = 0; node !== leaf;) {
      const feature = tree.feature[node];
      const next = childOf(tree, node, bins[feature][row], features[feature]);
      for (const { variant, own } of changers[feature]) {
        if (leftIn[variant] === thisWalk) continue;
        const turn = childOf(tree, node, own[row], features[feature]);
        if (turn === next) continue;
        leftIn[variant] = thisWalk;
        const other = leafBelow(tree, turn, walk, changes[variant], row);
        for (let part = 0; part < width; part++)
          sums[variant][at + part] += value[other * width + part] - value[leaf * width + part];
      }
      node = next;
    }
  }
}

/**
 * Rounds the last bits off the nodes' values, so that their sums are exact in any order. Rows in the same leaves then
 * tie, as a ranking metric needs them to.
 */
function exactlySummable(trees: readonly StoredTree[]): (tree: StoredTree) => StoredTree {
  const largest = ({ value }: StoredTree) => value.reduce((most, one) => Math.max(most, Math.abs(one)), 0);
  const reach = trees.reduce((sum, tree) => sum + largest(tree), 0);
  const unit = Math.max(Number.MIN_VALUE, 2 ** (Math.ceil(Math.log2(reach)) - 51));
  return (tree) => ({ ...tree, value: tree.value.map((value) => Math.round(value / unit) * unit) });
}

export function treeCost(tree: StoredTree, variantsPerColumn: number): number {
  const depth = Math.log2(tree.feature.length + 1);
  return depth * (2 + variantsPerColumn * (1 + depth / 8));
}

export async function predictVariants(model: TreeModel, { task, classes }: ModelShape, job: VariantJob) {
  const rows = indices(job.rowCount);
  const encoded = await job.encoded((feature, at) => binsOf(feature, model.binning[at], rows));
  const changes = [new Map<number, Uint8Array>(), ...encoded.changes];
  const changers: Walk["changers"] = encoded.usual.map(() => []);
  changes.forEach((changed, variant) =>
    changed.forEach((own, feature) => changers[feature].push({ variant, own })),
  );
  const outputs = model.baseScores.length;
  const walk: Walk = {
    features: model.binning.map(describeBins),
    bins: encoded.usual,
    changes,
    changers,
    leftIn: new Float64Array(changes.length),
    walks: 0,
    sums: changes.map(() => new Float64Array(job.rowCount * outputs)),
    outputs,
    width: model.link === "mean" ? outputs : 1,
  };
  const rounded = exactlySummable(model.trees);
  for (const [index, tree] of model.trees.entries()) {
    addTree(rounded(tree), (index * walk.width) % outputs, walk);
    await job.advance(treeCost(tree, job.variantsPerColumn));
  }
  const [own, ...differences] = walk.sums;
  for (const sums of differences) for (let at = 0; at < own.length; at++) sums[at] += own[at];
  const width = predictionWidth(task, classes.length);
  return walk.sums.map((sums) => predictionsFromSums(sums, model, model.trees.length, width));
}
