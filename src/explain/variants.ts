/** Predicts the same rows many times over, with one column replaced each time. */
import { indices } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import { predictionWidth } from "../base/task.ts";
import { LEAF } from "../compute/trees/tree.ts";
import { startBinning } from "../features/bin-rows.ts";
import type { BinnedFeature } from "../features/binned-rows.ts";
import { describeBins, type Bins } from "../features/binning.ts";
import { encode } from "../features/encode.ts";
import { factorsOf } from "../features/encoder.ts";
import type { Feature } from "../features/feature.ts";
import { predictRows, type LinearModel } from "../models/linear/predictor.ts";
import { predictionsFromSums, type StoredTree, type TreeModel } from "../models/trees/model.ts";
import { childOf } from "../models/trees/predictor.ts";
import { membersOf, type Pipeline, type SinglePipeline } from "../pipeline/pipeline.ts";
import { finished } from "../pipeline/predict.ts";

/** `input` is an index into the pipeline's `features`. */
export interface Variant {
  input: number;
  column: Feature;
}

export interface Control {
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

interface Job {
  columns: readonly Feature[];
  variants: readonly Variant[];
  rowCount: number;
  /** Hears of each piece of work, in the units of `rowCost`, and pauses. */
  advance(cost: number): Promise<void>;
}

/** The model's features for each variant, after those of the unchanged rows. What is unchanged is shared. */
async function encodedVariants<Form>(
  { encoders }: SinglePipeline,
  { columns, variants, advance }: Job,
  formOf: (feature: Feature, index: number) => Form,
): Promise<Form[][]> {
  const all = [encoders.map((encoder, index) => formOf(encode(encoder, columns), index))];
  const inputs = encoders.map((encoder) => factorsOf(encoder).map((factor) => factor.input));
  for (const { input, column } of variants) {
    const varied = columns.with(input, column);
    all.push(
      encoders.map((encoder, at) =>
        inputs[at].includes(input) ? formOf(encode(encoder, varied), at) : all[0][at],
      ),
    );
    await advance(0);
  }
  return all;
}

async function linearVariants(pipeline: SinglePipeline, job: Job): Promise<Float64Array[]> {
  const model = pipeline.model as LinearModel;
  const rows = indices(job.rowCount);
  const predictions: Float64Array[] = [];
  for (const features of await encodedVariants(pipeline, job, (feature) => feature)) {
    predictions.push(predictRows(model, pipeline.task, features, rows));
    await job.advance(linearCost(model));
  }
  return predictions;
}

function binsOf(feature: Feature, bins: Bins, rows: Int32Array): Uint8Array {
  const { binned, filling } = startBinning([feature], [bins], rows);
  Array.from(filling);
  return new Uint8Array(rows.length).map((_, row) => binned.bins[row * binned.stride]);
}

interface Walk {
  features: BinnedFeature[];
  /** Variant × feature × row. */
  bins: Uint8Array[][];
  /** For each feature, the variants that change it. */
  changers: number[][];
  /** Variant × row × output. A variant has only its differences from the unchanged rows, which come first. */
  sums: Float64Array[];
  outputs: number;
  /** Values in a node. */
  width: number;
}

function leafBelow(
  tree: StoredTree,
  node: number,
  bins: Uint8Array[],
  features: BinnedFeature[],
  row: number,
) {
  for (let feature = tree.feature[node]; feature !== LEAF; feature = tree.feature[node])
    node = childOf(tree, node, bins[feature][row], features[feature]);
  return node;
}

/** A variant is followed only from where it leaves the row's own path, so the cost does not grow with the columns. */
function addTree(
  tree: StoredTree,
  firstSum: number,
  { features, bins, changers, sums, outputs, width }: Walk,
) {
  const { value } = tree;
  const leftInRow = new Int32Array(bins.length).fill(-1);
  for (let row = 0; row * outputs < sums[0].length; row++) {
    const at = row * outputs + firstSum;
    const leaf = leafBelow(tree, 0, bins[0], features, row);
    for (let part = 0; part < width; part++) sums[0][at + part] += value[leaf * width + part];
    for (let node = 0; node !== leaf;) {
      const feature = tree.feature[node];
      const next = childOf(tree, node, bins[0][feature][row], features[feature]);
      for (const variant of changers[feature]) {
        if (leftInRow[variant] === row) continue;
        const turn = childOf(tree, node, bins[variant][feature][row], features[feature]);
        if (turn === next) continue;
        leftInRow[variant] = row;
        const other = leafBelow(tree, turn, bins[variant], features, row);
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

async function treeVariants(pipeline: SinglePipeline, job: Job): Promise<Float64Array[]> {
  const model = pipeline.model as TreeModel;
  const rows = indices(job.rowCount);
  const bins = await encodedVariants(pipeline, job, (feature, at) =>
    binsOf(feature, model.binning[at], rows),
  );
  const outputs = model.baseScores.length;
  const walk: Walk = {
    features: model.binning.map(describeBins),
    bins,
    changers: bins[0].map((own, at) => [...bins.keys()].filter((variant) => bins[variant][at] !== own)),
    sums: bins.map(() => new Float64Array(job.rowCount * outputs)),
    outputs,
    width: model.link === "mean" ? outputs : 1,
  };
  const rounded = exactlySummable(model.trees);
  for (const [index, tree] of model.trees.entries()) {
    addTree(rounded(tree), (index * walk.width) % outputs, walk);
    await job.advance(treeCost(tree, job.variants.length / job.columns.length));
  }
  const [own, ...differences] = walk.sums;
  for (const sums of differences) for (let at = 0; at < own.length; at++) sums[at] += own[at];
  const width = predictionWidth(pipeline.task, pipeline.classes.length);
  return walk.sums.map((sums) => predictionsFromSums(sums, model, model.trees.length, width));
}

const linearCost = ({ columns, base }: LinearModel) => (columns.length * base.length) / 4;

function treeCost(tree: StoredTree, variantsPerColumn: number): number {
  const depth = Math.log2(tree.feature.length + 1);
  return depth * (2 + variantsPerColumn * (1 + depth / 8));
}

/** About how many steps down a tree one row takes, with all its variants. */
export function rowCost(pipeline: Pipeline, variantCount: number): number {
  const costs = membersOf(pipeline).flatMap(({ pipeline: { kind, model, features } }) =>
    kind === "linear"
      ? linearCost(model as LinearModel) * (variantCount + 1)
      : (model as TreeModel).trees.map((tree) => treeCost(tree, variantCount / features.length)),
  );
  return costs.reduce((sum, cost) => sum + cost, 0);
}

/** The predictions (see `predictionWidth`) of the unchanged rows, then those of each variant. */
export async function predictVariants(
  pipeline: Pipeline,
  columns: readonly Feature[],
  variants: readonly Variant[],
  rowCount: number,
  { signal, onProgress }: Control = {},
): Promise<Float64Array[]> {
  const total = rowCost(pipeline, variants.length) || 1;
  let done = 0;
  let reported = 0;
  function advance(cost: number) {
    done += cost / total;
    if (done - reported >= 0.05) onProgress?.(Math.min(1, (reported = done)));
    return pause(signal);
  }
  const job = { columns, variants, rowCount, advance };
  const size = rowCount * predictionWidth(pipeline.task, pipeline.classes.length);
  const means = Array.from({ length: variants.length + 1 }, () => new Float64Array(size));
  for (const { weight, pipeline: member } of membersOf(pipeline)) {
    const own = await (member.kind === "linear" ? linearVariants : treeVariants)(member, job);
    own.forEach((learnt, variant) => {
      const change = variant > 0 ? variants[variant - 1] : undefined;
      const predictions = finished(
        member,
        change ? columns.with(change.input, change.column) : columns,
        learnt,
      );
      for (let at = 0; at < size; at++) means[variant][at] += weight * predictions[at];
    });
  }
  return means;
}
