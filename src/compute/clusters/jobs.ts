import type { JobControl } from "../trees/jobs.ts";

/** Row-major, finite and already scaled. Values in a `shareableBuffer` reach the threads without a copy. */
export interface Points {
  rowCount: number;
  width: number;
  values: Float32Array;
}

/** Each row stands for as many as its weight, or for one. */
export interface WeightedPoints extends Points {
  weights?: Float32Array;
}

export interface KMeansJob {
  /** At least one row. */
  points: Points;
  /** The numbers of groups to try. What one gives does not depend on the others. */
  counts: number[];
  restarts: number;
  maxIter: number;
  seed: number;
}

export interface Grouping {
  /** Row-major. */
  centres: Float64Array;
  /** The sum of the rows' squared distances to their nearest centres. */
  inertia: number;
  /** How many rows are nearest to each centre. */
  sizes: number[];
}

export type ClusterControl = Pick<JobControl, "signal" | "onProgress">;

/** One restart: its number of groups, and the key of its draws. */
export interface Restart {
  count: number;
  key: number;
}

/** Lloyd's algorithm ends once moving the centres saves less than this share of the inertia. */
export const TOLERANCE = 1e-5;

/** What a back end supplies. */
export interface KMeansSteps {
  /** The greedy k-means++ centres of each restart. */
  starts(points: WeightedPoints, restarts: Restart[], control: ClusterControl): Promise<Float32Array[]>;
  /** Lloyd's algorithm from each start. In each iteration, the first empty group moves to the row farthest from its centre. */
  lloyd(
    points: WeightedPoints,
    starts: Float32Array[],
    maxIter: number,
    control: ClusterControl,
  ): Promise<Grouping[]>;
}

export interface ClusterCompute extends KMeansSteps {
  /** For each count the best restart, largest group first. No group is empty, so too few distinct rows give fewer groups. */
  kMeans(job: KMeansJob, control: ClusterControl): Promise<Grouping[]>;
}
