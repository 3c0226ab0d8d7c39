/** All that the package promises. The build makes `tabfit.d.ts` from this file. */
import type { Notice } from "../src/base/notice.ts";
import type { BackendChoice } from "../src/compute/backend.ts";
import type { DiscoveryReport } from "../src/discover/report.ts";
import type { Report } from "../src/experiment/results/report.ts";
import type { Experiment as ExperimentFile } from "../src/experiment/spec/schema.ts";
import type { ForecastReport } from "../src/forecast/result.ts";
import type { ColumnType } from "../src/table/column.ts";

export type { ColumnType, DiscoveryReport, ForecastReport, Notice, Report };
export type Task = Report["task"];
export type Metric = Report["metric"];

/** The experiment file, whose `format` and `version` may be left out here. */
export type Experiment = Partial<ExperimentFile>;

/** Overrides of what the reader detects: an experiment's `read`. */
export type ReadOptions = NonNullable<Experiment["read"]>;

/** A file's contents: text, bytes or a Blob. Under Node, also the path of a file or a folder. */
export type Data = string | Blob | ArrayBuffer | ArrayBufferView | { path: string };

export interface Control {
  signal?: AbortSignal;
  /** From 0 to 1; it never goes back. */
  onProgress?(fraction: number): void;
}

/** Made only by `readTable`. */
export interface Table {
  readonly rowCount: number;
  readonly columns: readonly { name: string; type: ColumnType }[];
  readonly notices: readonly Notice[];
  /** Rows as plain objects, chosen as by an array's `slice`. A missing cell is null. */
  rows(start?: number, end?: number): Record<string, string | number | boolean | Date | null>[];
}

export interface Prediction {
  /** A number, or the name of a class. With no target, the same as `cluster` or `outlierScore`. */
  prediction: number | string;
  /** The row's group, from 1, and its name where the groups were given names. */
  cluster?: number;
  clusterName?: string;
  /** From 0 to 1: higher is odder. */
  outlierScore?: number;
  /** By class. Absent for a regression. */
  probabilities?: Record<string, number>;
  /** The ends of the `interval`, if one was asked for. */
  low?: number;
  high?: number;
  /** After a `group` step: the key of the group. */
  group?: Record<string, string | number | boolean | Date | null>;
}

/** An object of strings, numbers, booleans, dates and nulls for each row, or a table, or a file. */
export type Rows = readonly object[] | Table | Data;

export interface PredictOptions extends Control {
  /** By name: those that the model joins. */
  tables?: Record<string, Rows>;
  /** Of a regression: a level such as 0.9. */
  interval?: number;
}

export interface Model {
  readonly name: string;
  /** Empty for a model of groups or of unusual rows. */
  readonly target: string;
  readonly task: Task | DiscoveryReport["task"];
  /** Empty for a regression. A binary target's positive class comes second. */
  readonly classes: readonly string[];
  /** The columns that it needs, as they are before the experiment's steps. */
  readonly inputs: readonly { name: string; type: ColumnType }[];
  /** The further tables that it joins, and the columns that it needs of them. */
  readonly tables: readonly { name: string; inputs: Model["inputs"] }[];
  /** One prediction for each row, in order; after a `group` step, one for each group. */
  predict(rows: Rows, options?: PredictOptions): Promise<{ predictions: Prediction[]; notices: Notice[] }>;
  /** The text of a model file, for `loadModel`, `tabfit predict` or the studio. */
  save(): string;
}

export interface RunOptions extends Control {
  /** By name: those that the experiment's steps join. */
  tables?: Record<string, Table | Data>;
  backend?: BackendChoice;
  /** Default: one for each core. Results do not depend on it. */
  threads?: number;
}

export interface Run {
  report: Report;
  /** The best model by validation; where `report.refit` says so, fitted again on all labelled rows. */
  winner: Model;
  /** Every model that finished, in the report's order. All but the winner are as they were tested. */
  models: Model[];
}

export interface Discovery {
  report: DiscoveryReport;
  model: Model;
}

export interface ForecastOptions extends Omit<RunOptions, "backend"> {
  /** A file with the time, any series columns, and the columns that are known ahead. */
  future?: Data;
  /** Default: 0.9. */
  interval?: number;
}

export interface Forecast {
  report: ForecastReport;
  /** Those of `tabfit forecast`. The series columns and the time are text. */
  rows: ReturnType<Table["rows"]>;
}

/** Reads CSV and its kin, Excel, JSON, Parquet, Arrow, gzip or zip. The bytes show which. */
export declare function readTable(data: Data, options?: ReadOptions & Control): Promise<Table>;

/** Trains an experiment, given as an object or as its file's text. A stopped run keeps its finished models. */
export declare function runExperiment(
  experiment: Experiment | string,
  data: Table | Data,
  options?: RunOptions,
): Promise<Run>;

/** Forecasts the experiment's target, as its `forecast` says. */
export declare function forecast(
  experiment: Experiment | string,
  data: Table | Data,
  options?: ForecastOptions,
): Promise<Forecast>;

/** Finds groups or unusual rows, for an experiment whose `task` is "clusters" or "outliers". */
export declare function discover(
  experiment: Experiment | string,
  data: Table | Data,
  options?: RunOptions,
): Promise<Discovery>;

/** Opens a model file. */
export declare function loadModel(file: Data): Promise<Model>;
