import type { Cache } from "../base/cache.ts";
import type { Notice } from "../base/notice.ts";
import type { Backend } from "../compute/backend.ts";
import type { Gathering } from "../compute/trees/jobs.ts";
import type { Encoding } from "../features/encoding.ts";
import type { Dataset, Fold, Target } from "../features/feature.ts";
import type { ParameterValue, Params } from "./parameters.ts";
import type { Recipe, Situation, Starter, StarterSetting } from "./recipe.ts";

/** One point of a grid. Every declared parameter is present and in range. */
export interface Trial {
  params: Params;
  encoding: Encoding;
}

/** Every trial on every fold, given at once so that the learner can share work. A refit is one trial on one fold. */
export interface FitRequest {
  data: Dataset;
  folds: readonly Fold[];
  trials: readonly Trial[];
  seed: number;
  /** False in a search, which needs only the predictions. */
  keepModels: boolean;
  /** Boosting stops after this many rounds with no gain on the holdout, whose scores then serve only to rank trials. */
  patience?: number;
}

export interface LossPoint {
  /** The iteration or round, from 1. */
  step: number;
  train: number;
  validation?: number;
}

export interface Fit<Model> {
  /** For the fold's holdout rows; see `predictionWidth`. */
  predictions: Float64Array;
  /** Present when models are kept. */
  model?: Model;
  history?: LossPoint[];
  /** Of boosting: how many were kept. */
  rounds?: number;
  notices?: Notice[];
}

/** What a fit runs on. */
export interface Resources {
  backend: Backend;
  signal: AbortSignal;
  /** Keeps work that a later run can use. Absent where there will be none. */
  cache?: Cache;
  /** Other requests run beside this one, so no fit may count on every thread. */
  isCrowded?: boolean;
}

export interface FitControl<Model> extends Resources {
  /** Once for each trial and fold, as soon as it is known. An error is a sentence about that fit alone. */
  onFit(trial: number, fold: number, outcome: Fit<Model> | { error: string }): void | Promise<void>;
  /** From 0 to 1, over the whole request. */
  onProgress(fraction: number): void;
  /** New points of a fit's loss curve, while it runs. */
  onLoss(trial: number, fold: number, points: LossPoint[]): void;
}

export interface Fitter<Model> {
  /** Rejects only when stopped, for labels that its loss cannot take, or when the back end fails. */
  fit(request: FitRequest, control: FitControl<Model>): Promise<void>;
  /** About how many values the request reads, in all; it decides whether a GPU pays. 0 if it has no code for one. */
  work(request: FitRequest): number;
  /** Where requests that overlap share their work on this back end. */
  gatheringOf?(backend: Backend): Gathering | undefined;
  /** It reads the words of free text itself. Other learners get scores in its place. */
  takesText?: boolean;
}

/** A search, as far as its memory depends on it. */
export interface Outlook {
  data: Dataset;
  trainingRows: number;
  foldCount: number;
  /** The costliest that it tries. */
  params: Params;
  threads: number;
  /** Whether a model that grows with its data stays small, as for an easy target, or grows as far as it may. */
  staysSmall: boolean;
}

/** A change of settings to offer the user. Null takes a setting away. */
export interface Advice<Value = ParameterValue> {
  label: string;
  params: Record<string, Value>;
}

/** What a family declares for training. */
export interface Learner<Model> extends Fitter<Model> {
  /** The bytes that it holds while it fits, and those that stay until the run ends. */
  memory(outlook: Outlook): { fitting: number; kept: number };
  /** Its model among the plain ones that a user starts from, if it has one. */
  starter?(setting: StarterSetting): Starter;
  /** Its models in automatic mode, if it has any. */
  recipes?(situation: Situation): Recipe[];
  /** How much better it may do on its own rows than on others, as a share of the way from the baseline to perfect. */
  soundGap: number;
  /** Settings for a simpler model than one that has overfitted these rows. */
  simpler(params: Params, target: Target, rows: Int32Array): Advice;
  /** Settings that let its fits finish, after a "not-converged". `tried` gives a parameter's values in the search. */
  toConverge?(tried: (name: string) => ParameterValue[]): Advice<ParameterValue | null>;
  /** The settings for a refit on more rows, where the tested model found out some of them. */
  refitParams?(params: Params, model: Model): Params;
  /** Whether one fit leaves the other threads and the memory free, so that its refit can run beside its folds. */
  isLight?(data: Dataset): boolean;
}
