/** The one boundary between the page and the engine. Tables and models stay in the worker, known here by id. */
import type { TreeView, TreeWindow } from "../explain/tree-view.ts";
import type { Notice } from "../base/notice.ts";
import type { Task } from "../base/task.ts";
import type { BackendChoice } from "../compute/backend.ts";
import type { Evaluation } from "../explain/evaluation.ts";
import type { Report, RunEvent } from "../experiment/report.ts";
import type { Review } from "../experiment/review.ts";
import type { Experiment } from "../experiment/schema.ts";
import type { ReadOptions } from "../io/read-options.ts";
import type { ModelKind } from "../models/parameters.ts";
import type { Step } from "../prepare/step.ts";
import type { ColumnType } from "../table/column.ts";
import type { ColumnProfile } from "../table/profile.ts";

export interface TableSummary {
  /** For `rows` and `release`. */
  id: string;
  rowCount: number;
  columns: ColumnProfile[];
  notices: Notice[];
}

export interface PreparedSummary extends TableSummary {
  /** Row counts, one entry for each step. */
  steps: { rowsIn: number; rowsOut: number }[];
}

export interface RowWindow {
  start: number;
  /** Each row's number in the file, from 1. */
  rowNumbers: number[];
  /** Row by row; null is a missing cell. */
  cells: (string | null)[][];
}

export interface ModelSummary {
  id: string;
  name: string;
  kind: ModelKind;
  target: string;
  task: Task;
  classes: readonly string[];
  /** Binary: a row is positive when its probability is above this. */
  threshold?: number;
  /** The columns that a file must have to be scored. */
  inputs: { name: string; type: ColumnType }[];
}

export interface Scored {
  /** The file's columns, then `prediction` and one `probability_<class>` for each class. */
  table: TableSummary;
  csv: Blob;
}

/**
 * Bad input rejects with an error whose message is written for the user, and changes nothing.
 * Callbacks may be plain functions: the client carries them across.
 */
export interface Engine {
  /** Reads a data file. `onProgress` gets the share of its bytes read. */
  open(file: File, read?: ReadOptions, onProgress?: (fraction: number) => void): Promise<TableSummary>;
  /** Reads a file of test rows just as the `table` from `open` was read. */
  openTest(table: string, file: File): Promise<TableSummary>;
  /** Applies the experiment's steps to a table from `open`. */
  prepare(table: string, steps: Step[], seed?: number): Promise<PreparedSummary>;
  rows(table: string, start: number, count: number): Promise<RowWindow>;
  /** Frees a table, a run with its models, or a loaded model. */
  release(id: string): Promise<void>;

  /** What `train` would do with a table from `open`. The experiment must have a target or a formula. */
  review(table: string, experiment: Experiment, testTable?: string): Promise<Review>;
  /** One run at a time. After `stop` it still resolves, with what had finished. */
  train(
    table: string,
    experiment: Experiment,
    backend: BackendChoice,
    onEvent: (event: RunEvent) => void,
    /** From `openTest`, in place of the experiment's split. */
    testTable?: string,
  ): Promise<{ id: string; report: Report }>;
  stop(): Promise<void>;

  /** Chart-sized results of a model that is "done". */
  evaluate(run: string, model: string): Promise<Evaluation>;
  /** The evaluated rows: the target, `prediction`, probabilities or `residual`, then the features. Release it after use. */
  predictions(run: string, model: string, threshold?: number): Promise<TableSummary>;
  viewTree(run: string, model: string, window: TreeWindow): Promise<TreeView>;
  /** Takes a finished model out of its run; it lives until it is released. */
  keepModel(run: string, model: string, threshold?: number): Promise<ModelSummary>;
  saveModel(model: string): Promise<Blob>;
  loadModel(file: File): Promise<ModelSummary>;
  score(model: string, file: File, onProgress?: (fraction: number) => void): Promise<Scored>;
  /** Any table as CSV. */
  download(table: string): Promise<Blob>;
}
