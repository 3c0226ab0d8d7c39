import type { ZodType } from "zod";
import type { Cache } from "../base/cache.ts";
import type { Notice } from "../base/notice.ts";
import type { Task } from "../base/task.ts";
import type { Backend } from "../compute/backend.ts";
import type { Encoding } from "../features/encoding.ts";
import type { Dataset, Feature, Fold } from "../features/feature.ts";
import type { Params } from "./parameters.ts";

/** One point of a grid. Every declared parameter is present and in range. */
export interface Cell {
  params: Params;
  encoding: Encoding;
}

/** Every cell on every fold, given at once so that the learner can share work. A refit is one cell on one fold. */
export interface FitRequest {
  data: Dataset;
  folds: readonly Fold[];
  cells: readonly Cell[];
  seed: number;
  /** False in a search, which needs only the predictions. */
  keepModels: boolean;
  /** Boosting stops after this many rounds with no gain on the holdout, whose scores then serve only to rank cells. */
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

export interface FitControl<Model> {
  backend: Backend;
  signal: AbortSignal;
  /** Keeps work that a later run can use. Absent where there will be none. */
  cache?: Cache;
  /** Other requests run beside this one, so no fit may count on every thread. */
  isCrowded?: boolean;
  /** Once for each cell and fold, as soon as it is known. An error is a sentence about that fit alone. */
  onFit(cell: number, fold: number, outcome: Fit<Model> | { error: string }): void | Promise<void>;
  /** From 0 to 1, over the whole request. */
  onProgress(fraction: number): void;
  /** New points of a fit's loss curve, while it runs. */
  onLoss(cell: number, fold: number, points: LossPoint[]): void;
}

/** The shape that a model must fit: what it was trained on and what it predicts. */
export interface ModelShape {
  task: Task;
  classes: readonly string[];
  features: readonly Pick<Feature, "name" | "kind">[];
}

export interface Coefficient {
  column: string;
  level?: string;
  class?: string;
  /** In the column's own units. */
  value: number;
  /** Of the column (or the level's indicator) in the training rows; value × deviation compares across columns. */
  deviation: number;
}

export interface ModelDetails {
  coefficients?: Coefficient[];
  /** One for each class of a multiclass model. */
  intercept?: number | number[];
  /** By column, largest first, summing to 1 (or all 0). */
  importances: { column: string; value: number }[];
}

/** Uses a fitted model, with no back end. A model is plain JSON and holds its own fitted encoders. */
export interface Predictor<Model> {
  /** The gate for a stored model: after it, `predict` is safe. */
  schema(shape: ModelShape): ZodType<Model>;
  /** `features` are in the shape's order, with levels of their own. See `predictionWidth`. */
  predict(model: Model, shape: ModelShape, features: readonly Feature[], rowCount: number): Float64Array;
  /** The levels that the model knows of a category feature. */
  knownLevels(model: Model, feature: number): readonly string[];
  details(model: Model, shape: ModelShape): ModelDetails;
}

export interface Learner<Model> {
  /** Rejects only when stopped or when the back end fails. */
  fit(request: FitRequest, control: FitControl<Model>): Promise<void>;
  /** About how many cells of data the request reads, in all; it decides whether a GPU pays. */
  work(request: FitRequest): number;
}
