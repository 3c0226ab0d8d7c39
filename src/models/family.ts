/** What a family declares as plain data, which the page runs too. `predictor.ts` and `learner.ts` have the rest. */
import type { Task } from "../base/task.ts";
import type { Parameter, ParameterValue, Params } from "./parameters.ts";

/** What callers ask in place of a model's kind. */
export interface Tags {
  /** Its model is a `TreeModel`, which can be drawn, and which is fitted to rounded labels and weights. */
  hasTrees: boolean;
  /** Its details have coefficients and an intercept. */
  hasCoefficients: boolean;
  /** It scales numbers and gives each level a column, so the settings for those apply. */
  usesDesignMatrix: boolean;
  /** Its penalties are in units of row weight, so weights whose mean is below 1 are scaled up. */
  scalesWeightsUp?: boolean;
  /** It is dense arithmetic, which a GPU can do while the threads fit other models. */
  isDense?: boolean;
  /** It keeps to each feature's `monotone`, for a regression or a binary target. */
  honoursMonotone?: boolean;
  /** What a step of its loss curve is called. Absent where it has no curve. */
  lossStep?: string;
}

/** Of a family, or of blends. */
export interface Description {
  label: string;
  help: string;
  parameters: readonly Parameter[];
  tags: Tags;
}

export interface Family extends Description {
  tasks: readonly Task[];
  /** Good present-day settings with a small grid, for a model that the user adds. The defaults stay Spark's. */
  suggested: { params: Params; grid: Record<string, ParameterValue[]> };
  /** What it is given when the formula takes the intercept away. */
  withoutIntercept?: Params;
}
