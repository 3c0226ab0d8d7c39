/** What a loss declares. Learners and back ends ask this, and never its name. */
import type { MetricName } from "../metrics/names.ts";
import type { LinkName } from "./links.ts";

/** How boosting gives its leaves their values. With a `quantileLevel`, they then take their residuals' quantile. */
export interface LeafUpdate {
  /** −G / (H + l2), with `minChildWeight` and smoothed levels. Otherwise the mean of −g, and gain by weight. */
  isNewton: boolean;
  /** The first tree fits the labels themselves, by least squares, and takes a whole step. */
  fitsLabelsFirst: boolean;
  /** The most that a leaf moves a score by, before the learning rate. */
  mostStep?: number;
}

export const NEWTON: LeafUpdate = { isNewton: true, fitsLabelsFirst: false };
export const SPARK_GRADIENT: LeafUpdate = { isNewton: false, fitsLabelsFirst: true };

export interface Loss {
  /** It also says which tasks the loss suits. */
  link: LinkName;
  /** A class's label is its index. */
  labelRange: [least: number, most: number];
  /** The metric that judges it by default. Boosting's loss curve is in this, or for the RMSE in its square. */
  metric: MetricName;
  /** Its definition, for one row. The tests hold every kernel to the derivatives of this. */
  value(scores: number[], label: number, parameter: number): number;
  /** The model's parameter that a job carries as `lossParameter`. WGSL reads it by that name too. */
  parameter?: "variancePower" | "quantile";
  /** Of a loss that is least at a quantile of the labels, and not at their mean: which one. */
  quantileLevel?(parameter: number): number;
  /** Of a deviance: the power of the mean that the variance grows as. */
  variancePower?(parameter: number): number;
  /** Where a fit starts, from the best constant prediction: the labels' mean or quantile, or the classes' shares. */
  baseScores(means: number[]): number[];
  /** Boosting takes every row's Hessian to be 1. */
  hasConstantHessian: boolean;
  /** Of a loss that is a multiple of |score − label| to this power. The GPU then keeps residuals, brought near 1. */
  residualPower?: 1 | 2;
  leafUpdate: LeafUpdate;
  boosting: {
    /** Its number in `Loss` of assembly/boosting.ts. */
    code: number;
    /** The bodies of the functions that `lossSource` of compute/webgpu/trees/kernels.ts declares. */
    wgsl: { loss: string; slopes: string; logShare?: string };
  };
  /** Absent where linear models cannot use it. The CPU's kernel has the loss's name, in assembly/linear.ts. */
  linear?: {
    /** What that kernel leaves in place of the margins, from which Newton's method gets its Hessian. */
    leaves?: "probabilities" | "curvatures";
    /** Sets `loss`, and writes the residuals. A margin is 0 outside the fold, where values may be of any size. */
    wgsl: string;
  };
  /** Absent where networks cannot use it. The CPU's kernel has the loss's name, in assembly/neural.ts. */
  neural?: {
    /** Returns the loss of `scoreOf(output)` for `label`, and gives each derivative times `share` to `setDelta`. */
    wgsl: string;
  };
}
