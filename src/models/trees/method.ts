import type { BoostControl, TreeGrower } from "../../compute/trees/jobs.ts";
import type { Tree } from "../../compute/trees/tree.ts";
import type { Dataset } from "../../features/feature.ts";
import type { LossPoint } from "../learner.ts";
import type { Params, ParameterValue } from "../parameters.ts";
import type { FoldRows, Layout } from "./fold-rows.ts";
import type { Combination } from "./model.ts";

/** A model that lies inside a larger fit: its first trees, cut at a depth. */
export interface Part {
  treeCount: number;
  maxDepth: number;
  history?: LossPoint[];
  rounds?: number;
}

export interface Grown extends Combination {
  trees: Tree[];
  /** One for each trial. */
  parts: Part[];
  /** The holdout's sums for each part, where they came in place of the trees. */
  sums?: Float64Array[];
}

export interface Growth {
  data: Dataset;
  fold: FoldRows;
  /** Trials that share one fit. */
  trials: readonly Params[];
  seed: number;
  /** False in a refit, where the holdout is the test rows. */
  mayEvaluateHoldout: boolean;
  /** See `FitRequest`. */
  patience?: number;
  grower: TreeGrower;
  control: Omit<BoostControl, "onRounds">;
  onLoss(points: LossPoint[]): void;
}

/** What differs between forests and boosting. */
export interface TreeMethod {
  layout(params: Params): Layout;
  /** Trials with the same key are all parts of one fit. */
  fitKey(params: Params, data: Dataset): string;
  /** How many times a fit reads each feature of each row. */
  passes(params: Params, data: Dataset): number;
  grow(growth: Growth): Promise<Grown>;
}

export function largest(trials: readonly Params[], name: string): number {
  return Math.max(...trials.map((params) => Number(params[name])));
}

/** Spark's `featureSubsetStrategy`, once "auto" is settled. As there, 1 is a count and "1.0" is every feature. */
export function subsetSize(strategy: ParameterValue, featureCount: number): number {
  const rules: Record<string, number> = {
    all: featureCount,
    sqrt: Math.sqrt(featureCount),
    log2: Math.log2(featureCount),
    onethird: featureCount / 3,
  };
  const text = String(strategy);
  const amount = Number(text);
  const size = rules[text] ?? (amount > 1 || text === "1" ? amount : amount * featureCount);
  // The margin keeps 0.7 × 10 from rounding up to 8.
  return Math.min(featureCount, Math.max(1, Math.ceil(size - 1e-9)));
}

/** The part of a job that forests and boosting fill in alike. */
export function growthJob({ fold, trials, seed }: Growth, labelCount: number) {
  return {
    rows: fold.rows,
    fitCount: fold.fitCount,
    labels: fold.labels.subarray(0, labelCount),
    weights: fold.weights?.subarray(0, labelCount) ?? null,
    seed,
    maxDepth: largest(trials, "maxDepth"),
    minInstancesPerNode: Number(trials[0].minInstancesPerNode),
    minInfoGain: Number(trials[0].minInfoGain),
  };
}
