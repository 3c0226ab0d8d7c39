import type { Task } from "../base/task.ts";
import type { Judging } from "../metrics/names.ts";

/** NaN is missing; every other value is finite. */
export interface NumberFeature {
  kind: "number";
  name: string;
  values: Float64Array;
  /** The values are seconds since 1970. */
  isTime?: boolean;
  /** Predictions must never fall (1), or never rise (−1), as it grows. See the tag `honoursMonotone`. */
  monotone?: 1 | -1;
}

/** A code is an index into `levels`, or −1 for missing. Some levels may be unused. */
export interface CategoryFeature {
  kind: "category";
  name: string;
  codes: Int32Array;
  levels: readonly string[];
  /** The levels are free text. Only a learner that `takesText` meets it. */
  isText?: boolean;
}

/** A column as learners see it, before anything is fitted. */
export type Feature = NumberFeature | CategoryFeature;
export type Values = Omit<NumberFeature, "name"> | Omit<CategoryFeature, "name">;

export const isText = (feature: Feature): feature is CategoryFeature & { isText: true } =>
  feature.kind === "category" && feature.isText === true;

export function asNumbers(feature: Values) {
  if (feature.kind === "number") return feature;
  throw new TypeError(`Expected numbers, not a ${feature.kind}.`);
}

export function asCategories(feature: Feature): CategoryFeature;
export function asCategories(feature: Values): Omit<CategoryFeature, "name">;
export function asCategories(feature: Values) {
  if (feature.kind === "category") return feature;
  throw new TypeError(`Expected a category, not a ${feature.kind}.`);
}

export interface Target {
  task: Task;
  /** Empty for regression. For a binary target the positive class comes second. */
  classes: readonly string[];
  /** The value, or the index of the class. Never missing. */
  labels: Float64Array;
  judging?: Judging;
}

/** As a rare count is, or the cost of rare events. */
export const isMostlyZero = (labels: Float64Array) =>
  labels.reduce((zeros, label) => zeros + Number(label === 0), 0) >= 0.6 * labels.length;

/** Rows to fit on and rows to predict, each ascending. `holdout` may be empty. */
export interface Fold {
  train: Int32Array;
  holdout: Int32Array;
}

export interface Groups {
  /** Absent where the groups are the copies that sampling with replacement made of a row. */
  column?: string;
  groups: Int32Array;
}

export interface Times {
  column: string;
  /** Seconds since 1970, years with their months as twelfths, or the column's own numbers. A missing one is −∞. */
  times: Float64Array;
  isDate: boolean;
  /** Where `column` is a year. */
  monthColumn?: string;
}

/** Rows that are not independent: those of one group, or those in order of time. Every split must respect it. */
export type Dependence = Groups | Times;

/** Every row of a run, test rows too: a fit may look only at its fold's training rows. */
export interface Dataset {
  rowCount: number;
  features: readonly Feature[];
  /** A formula's terms, each the indices of the features that it multiplies. Absent: every feature alone. */
  terms?: readonly (readonly number[])[];
  target: Target;
  /** Finite and above 0. Null when every row counts once. */
  weights: Float64Array | null;
  dependence?: Dependence;
  /** A category that learners do not see: its levels get offsets after the fit. */
  offsetColumn?: string;
  /** Of rows in time: the categories that tell their series apart. */
  seriesColumns?: readonly string[];
  /** How a number differs from what learners are to fit; see `pipeline/response.ts`. */
  response?: {
    isNonNegative: boolean;
    logShift?: number;
    ceiling?: number;
    /** Gamma and Tweedie models, whose totals often fall short, are scaled until theirs is right. */
    balancesTotal?: boolean;
    /** Its values are above 0. */
    exposure?: { name: string; values: Float64Array; usual: number };
  };
}
