/** What a back end is asked for linear models: every fit of a search, as convex problems over one table. */
import type { DesignMatrix } from "../../features/design-matrix.ts";
import type { JobLoss, LinearLossName } from "../../losses/catalogue.ts";
import type { MiniBatch } from "./batches.ts";

/**
 * A fold's encoders, folded into its weights. For each output, the slots' weights are
 * offset + Σ coefficient × direction. Directions are sparse, and have a mean square of 1 over the fold's rows,
 * except SGD's, which are in the units that it steps in.
 */
export interface Basis {
  /** Index into the job's `folds`. */
  fold: number;
  offset: Float64Array;
  /** Direction j is entries `starts[j]` to `starts[j + 1]` of `slots` and `factors`. */
  starts: Int32Array;
  slots: Int32Array;
  factors: Float64Array;
  /** The s of each direction in the penalty; 0 for the intercept. */
  penaltyScales: Float64Array;
  /** The sign that each direction's coefficient must keep, or 0. */
  signs: Float64Array;
  /** Multiplies the kernel's loss, which brings it near 1 in every fold. */
  lossFactor: number;
  /** The kernels see margins in this unit. It is 1, but for a loss with a corner: see `corners.ts`. */
  width: number;
  /** Where the optimiser starts. All coefficients are laid out output × direction. */
  initial: Float64Array;
  /** For each output, about how sharply the loss bends along a direction. */
  curvatures: Float64Array;
}

/** The weighted mean loss at a point, with its gradient. */
export interface Evaluation {
  loss: number;
  gradient: Float64Array;
  /** A mini-batch drew no rows, so the means are not numbers. */
  isEmpty?: boolean;
}

/** Minimise weighted mean loss + l1 Σ s|c| + ½ l2 Σ s²c² over the coefficients c. */
export interface Problem {
  /** Index into the job's `bases`. */
  basis: number;
  l1: number;
  l2: number;
  maxIter: number;
  tol: number;
  /** Present when the solver is SGD. */
  stepping?: Stepping;
}

export interface Stepping {
  stepSize: number;
  /** Of the rows, in each step. */
  fraction: number;
  /** Of the draws. */
  key: number;
  /** What a coefficient of 1 is in the target's units, in which `tol` is judged. */
  unit: number;
}

/** The loss is of a row's margins. For a loss of residuals the target is a slot, and the basis's offset subtracts it. */
export interface LinearJob extends JobLoss<LinearLossName> {
  table: DesignMatrix;
  /** Margins a row: see `predictionWidth`. */
  outputs: number;
  /** Each fold's training rows of the table. */
  folds: readonly Int32Array[];
  bases: readonly Basis[];
  problems: readonly Problem[];
}

export interface Solution {
  /** Not finite when the fit broke down. */
  coefficients: Float64Array;
  converged: boolean;
  /** SGD's loss ran away, or all of its batches were empty. */
  failure?: "diverged" | "no-rows";
}

export interface Probe {
  point: Float64Array;
  /** Absent for all of the fold's rows. */
  batch?: MiniBatch;
}

/** An optimiser yields each point it needs evaluated, so that a back end can advance many fits with one pass. */
export type Descent = Generator<Probe, Solution, Evaluation>;

/** What has happened to a problem since its last update. */
export interface Update {
  problem: number;
  /** The objective after each further iteration. */
  losses: number[];
  /** In the problem's last update. */
  solution?: Solution;
}

export interface LinearCompute {
  /** `onUpdate` is awaited, and never called again before it is done. */
  solve(job: LinearJob, signal: AbortSignal, onUpdate: (update: Update) => Promise<void>): Promise<void>;
}
