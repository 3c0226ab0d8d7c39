/** A forest or a boosting job, as the kernels see it. */
import { Stream, streamKey } from "../../../base/random.ts";
import type { BinnedRows } from "../../../features/binned-rows.ts";
import type { LossName } from "../../../losses/catalogue.ts";
import type { BoostJob, ForestJob } from "../../trees/jobs.ts";
import type { Criterion } from "./criteria.ts";
import { NONE } from "./kernels.ts";

/** What decides how much of the device a fit takes. */
export interface Shape {
  rows: BinnedRows;
  fitCount: number;
  /** Fitted and evaluation rows. */
  scoredCount: number;
  classCount: number;
  treeCount: number;
  /** Null in a forest. */
  loss: LossName | null;
  /** Boosting grows this many trees in a round, each with its own gradients. 1 in a forest. */
  outputs: number;
  featuresPerTree: number;
  featuresPerNode: number;
  thresholds: Uint32Array | null;
  maxDepth: number;
  minRows: number;
}

export interface Fit {
  shape: Shape;
  /** The fields of `Job` in structs.wgsl that do not follow from the shape. */
  rules: Record<string, number>;
  /** Two words for each scored row. Fits with the same key share one upload. */
  labels: { key: string; of(firstRow: number, count: number): ArrayBufferView };
  /** `largest` is the tree's largest gradient and Hessian. */
  criterionOf(tree: number, largest: Float32Array): Criterion;
  /** Where each of boosting's scores starts. */
  starts: number[];
  /** Where leaves take quantiles, their values are the device's steps, divided by this. */
  stepUnit?: number;
  /**
   * Hears that more tree batches are grown, each with its sums of fitted and evaluation losses, in pairs.
   * Once no more are wanted, says how many trees to keep.
   */
  onTreeBatches(sums: Float32Array[], batchTrees: number): number | undefined;
}

/** Above any real gain or weight, and low enough for float32 to scale it by 2⁶⁰. */
const LARGEST_RULE = 2 ** 64;

/** The kernels need a feature to sum over, and a constant one never splits. */
function withAFeature(rows: BinnedRows): BinnedRows {
  if (rows.features.length > 0) return rows;
  const { rowCount } = rows;
  return {
    rowCount,
    features: [{ valueBins: 1, categorical: false }],
    stride: 4,
    bins: new Uint8Array(4 * rowCount),
  };
}

export function shapeOf(job: ForestJob | BoostJob): Shape {
  const rows = withAFeature(job.rows);
  const isBoosted = "loss" in job;
  const featuresPerTree = Math.max(
    1,
    Math.min(rows.features.length, isBoosted ? job.featuresPerTree : Infinity),
  );
  const outputs = isBoosted ? job.baseScores.length : 1;
  return {
    rows,
    fitCount: job.fitCount,
    scoredCount: job.fitCount + (isBoosted ? job.evalCount : 0),
    classCount: isBoosted ? 0 : job.classCount,
    treeCount: isBoosted ? job.rounds * outputs : job.treeCount,
    loss: isBoosted ? job.loss : null,
    outputs,
    featuresPerTree,
    featuresPerNode: Math.max(1, Math.min(featuresPerTree, job.featuresPerNode)),
    thresholds: job.repeatThresholds,
    maxDepth: job.maxDepth,
    minRows: Math.max(1, Math.min(NONE, job.minInstancesPerNode)),
  };
}

export function rulesOf({ seed }: ForestJob | BoostJob, own: Record<string, number>): Fit["rules"] {
  return {
    ...Object.fromEntries(Object.entries(own).map(([name, value]) => [name, Math.min(value, LARGEST_RULE)])),
    rowStream: streamKey(seed, Stream.treeRows),
    nodeStream: streamKey(seed, Stream.nodeFeatures),
    treeStream: streamKey(seed, Stream.treeFeatures),
  };
}
