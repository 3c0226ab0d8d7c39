/** What a back end is asked to do with trees. Both follow the rules in docs/reference/learners.md. */
import type { BinnedRows } from "../../features/binned-rows.ts";
import type { JobLoss } from "../../losses/catalogue.ts";
import type { NamedTask } from "../../platform/pool.ts";
import type { Tree } from "./tree.ts";

interface GrowthJob {
  rows: BinnedRows;
  /** Trees are fitted on the first rows, this many. */
  fitCount: number;
  /** A class index or a value, for each fitted and each evaluation row. */
  labels: Float64Array;
  /** Above 0, one for each label; null when every row counts once. */
  weights: Float64Array | null;
  seed: number;
  /** From 0 (one leaf) to 30. */
  maxDepth: number;
  minInstancesPerNode: number;
  minInfoGain: number;
  /** A row counts once for each of these that is at or below its draw. Null when every tree takes every row once. */
  repeatThresholds: Uint32Array | null;
  /** Features drawn at each node from the tree's own; all of them when it has no more than this. */
  featuresPerNode: number;
}

/** A single tree is a forest of one. */
export interface ForestJob extends GrowthJob {
  treeCount: number;
  /** 0 for regression. */
  classCount: number;
  impurity: "gini" | "entropy" | "variance";
}

export interface BoostJob extends GrowthJob, JobLoss {
  /** Where each output's score starts: one for each class of a multiclass target, otherwise one. */
  baseScores: number[];
  rounds: number;
  stepSize: number;
  l2: number;
  minChildWeight: number;
  /** Added to a level's Hessian sum when levels are ordered, so that rare ones stay in the middle. */
  categorySmoothing: number;
  featuresPerTree: number;
  /** The rows after the fitted ones, this many, are scored each round for their loss. */
  evalCount: number;
  /** Stop when the evaluation loss has not fallen for this many rounds, and keep the rounds up to its least. 0: never. */
  patience: number;
  /** Numbers of rounds, where a search wants only the evaluation rows' sums after them, and not the trees. */
  checkpoints?: number[];
}

export interface RoundLoss {
  train: number;
  /** NaN when no rows are evaluated. */
  validation: number;
}

export interface Boosted {
  /** Round by round, and within a round output by output. */
  trees: Tree[];
  /** After each round that ran, the ones that early stopping then dropped included. */
  losses: RoundLoss[];
  /** In place of the trees, if the back end has them: as `scoreTrees` would give, or with patience at the least loss so far. */
  sums?: Float64Array[];
}

export type WalkedTree = Omit<Tree, "gain" | "cover">;

export interface ScoreJob {
  rows: BinnedRows;
  /** Rows from this one to the last are scored. */
  firstRow: number;
  trees: readonly WalkedTree[];
  /** Sums a row. A tree of this width adds to all of them; otherwise tree t adds to sum t mod outputs. */
  outputs: number;
  /** The smaller models inside this one: its first trees, cut at a depth. */
  checkpoints: readonly { treeCount: number; maxDepth: number }[];
}

export const SCORE_TASK: NamedTask<ScoreJob, Float64Array[], number> = { name: "scoreTrees" };

export interface JobControl {
  signal: AbortSignal;
  /** From 0 to 1. */
  onProgress?: (fraction: number) => void;
}

export interface BoostControl extends JobControl {
  /** The losses of the rounds since the last call. */
  onRounds?: (losses: RoundLoss[]) => void;
  /** True when no other job is waiting, so that this one should use every thread. */
  alone?: boolean;
}

/** Of a back end on which jobs that overlap share their work. A job's result does not depend on the others. */
export interface Gathering {
  /** How many jobs it should be given at once. */
  mostJobs: number;
  /** For what a caller does between its jobs. Other jobs may be held back for it, so it must not wait for trees. */
  waitFor<T>(preparation: Promise<T>): Promise<T>;
}

export const prepared = <T>(gathering: Gathering | undefined, preparation: Promise<T>) =>
  gathering ? gathering.waitFor(preparation) : preparation;

/** Calls may overlap; a back end queues what it cannot run at once. */
export interface TreeGrower {
  gathering?: Gathering;
  growForest(job: ForestJob, control: JobControl): Promise<Tree[]>;
  boost(job: BoostJob, control: BoostControl): Promise<Boosted>;
}

export interface TreeCompute extends TreeGrower {
  /** For each checkpoint, the rows' sums of node values, row by row, added in tree order in float64. */
  scoreTrees(job: ScoreJob, control: JobControl): Promise<Float64Array[]>;
}
