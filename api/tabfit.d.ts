/** All that the package promises. It imports nothing, so that the engine's own types can change. */

/** A file's contents: text, bytes or a Blob. Under Node, also the path of a file or a folder. */
export type Data = string | Blob | ArrayBuffer | ArrayBufferView | { path: string };

export type ColumnType = "integer" | "number" | "text" | "boolean" | "datetime";
export type Task = "binary" | "multiclass" | "regression";
export type Metric = "areaUnderROC" | "areaUnderPR" | "f1" | "accuracy" | "logLoss" | "rmse" | "mae" | "r2";

/** Something to know about a result. Codes are stable; wording is not. */
export interface Notice {
  code: string;
  message: string;
  column?: string;
  /** The scores should not be believed until it has been looked into. */
  serious?: boolean;
}

export interface Control {
  signal?: AbortSignal;
  /** From 0 to 1; it never goes back. */
  onProgress?(fraction: number): void;
}

/** Overrides of what the reader detects: an experiment's `read`. */
export interface ReadOptions {
  delimiter?: string;
  quotes?: boolean;
  titleLines?: number;
  skipRows?: { first?: number; last?: number };
  decimal?: "." | "," | Record<string, "." | ",">;
  encoding?: string;
  header?: boolean;
  sheet?: string;
  file?: string;
  dayFirst?: boolean | Record<string, boolean>;
  missing?: string[] | Record<string, string[]>;
  types?: Record<string, ColumnType>;
  sample?: { rows?: number; fraction?: number; seed?: number };
}

/** Made only by `readTable`. */
export interface Table {
  readonly rowCount: number;
  readonly columns: readonly { name: string; type: ColumnType }[];
  readonly notices: readonly Notice[];
  /** Rows as plain objects, chosen as by an array's `slice`. A missing cell is null. */
  rows(start?: number, end?: number): Record<string, string | number | boolean | Date | null>[];
}

type Setting = number | string | boolean;

type Step = { enabled?: boolean } & (
  | { step: "filter"; where: string }
  | { step: "derive"; column: string; expression: string }
  | { step: "drop"; columns: string[] }
  | { step: "rename"; column: string; to: string }
  | { step: "dropMissing"; columns?: string[] }
  | { step: "sample"; fraction: number; seed?: number; withReplacement?: boolean }
);

interface Resampling {
  repeats?: number;
  groupColumn?: string;
  timeColumn?: string;
}

/** The experiment file, whose `format` and `version` may be left out here. */
export interface Experiment {
  format?: "tabfit-experiment";
  version?: 1;
  name?: string;
  data?: string;
  seed?: number;
  read?: ReadOptions;
  prepare?: Step[];
  target?: string;
  task?: Task;
  positive?: Setting;
  features?: string[];
  exclude?: string[];
  formula?: string;
  categorical?: string[];
  numeric?: string[];
  keepOutliers?: boolean;
  weightColumn?: string;
  balanceClasses?: boolean;
  dropDuplicates?: boolean;
  encoding?: {
    scale?: "none" | "standard" | "minMax";
    dropLast?: boolean;
    maxCategories?: number;
    buckets?: Record<string, number>;
    minLevelCount?: number;
    meanAbove?: number;
    dates?: "parts" | "number" | "seasons";
    trend?: "none" | "add" | "multiply" | "compound";
  };
  /** Absent: found from the data. */
  predictFor?: "similar" | { later: string } | { new: string };
  split?: { testFraction?: number; seed?: number } | { testWhere: string };
  validation?:
    | "none"
    | ({ folds?: number } & Resampling)
    | ({ trainRatio: number } & Resampling)
    | { foldColumn: string }
    | { leaveOneOut: true };
  metric?: Metric;
  threshold?: number | "f1" | { falseAlarm: number; miss: number } | { share: number };
  calibrate?: boolean;
  /** Whether the winner is fitted again on all labelled rows. */
  refit?: boolean;
  /** Without them, Tabfit chooses, tunes and blends models by itself. */
  models?: {
    name: string;
    kind: "linear" | "tree" | "forest" | "boosting";
    params?: Record<string, Setting>;
    grid?: Record<string, Setting[]>;
    search?: { method: "grid" } | { method: "greedy" } | { method: "random"; cells: number; seed?: number };
  }[];
  effort?: "quick" | "normal" | "thorough";
  /** In seconds. */
  timeLimit?: number;
}

/** A score is null where its metric is undefined for the rows. */
interface Validation {
  mean: number | null;
  folds: (number | null)[];
}

interface Scores {
  validation?: Validation;
  test?: Partial<Record<Metric | "precision" | "recall" | "f1Positive", number | null>>;
}

interface ThresholdCounts {
  truePositives: number;
  falsePositives: number;
  falseNegatives: number;
  trueNegatives: number;
}

interface ModelReport extends Scores {
  name: string;
  kind: string;
  /** "done", "stopped" or "failed". */
  status: string;
  error?: string;
  backend: string;
  backendReason: string;
  seconds: number;
  grid: (Validation & { params: Record<string, Setting>; error?: string })[];
  best: Record<string, Setting>;
  members?: { name: string; weight: number }[];
  /** The same settings on a random split, where the test rows are later ones or new groups. */
  randomSplit?: Scores["test"];
  threshold?: { value: number; validation?: ThresholdCounts; test?: ThresholdCounts };
  intervals?: { level: number; test?: { coverage: number; meanWidth: number } }[];
  importances?: { column: string; value: number }[];
  coefficients?: { column: string; level?: string; class?: string; value: number; deviation: number }[];
  intercept?: number | number[];
  history?: { step: number; train: number; validation?: number }[];
}

/** What `tabfit run --json` prints. */
export interface Report {
  version: 1;
  target: string;
  task: Task;
  classes: readonly string[];
  features: string[];
  metric: Metric;
  winner: string | null;
  rows: { read: number; prepared: number; train: number; test: number };
  notices: Notice[];
  split: { kind: "random" | "time" | "group" | "given"; column?: string; folds: string };
  refit: boolean;
  baseline: Scores & { naive?: (Scores & { kind: string; label: string })[] };
  models: ModelReport[];
  stopped?: true;
}

export interface Prediction {
  /** A number, or the name of a class. */
  prediction: number | string;
  /** By class. Absent for a regression. */
  probabilities?: Record<string, number>;
  /** The ends of the `interval`, if one was asked for. */
  low?: number;
  high?: number;
}

export interface PredictOptions extends Control {
  /** Of a regression: a level such as 0.9. */
  interval?: number;
}

export interface Model {
  readonly name: string;
  readonly target: string;
  readonly task: Task;
  /** Empty for a regression. A binary target's positive class comes second. */
  readonly classes: readonly string[];
  /** The columns that it needs, as they are before the experiment's steps. */
  readonly inputs: readonly { name: string; type: ColumnType }[];
  /** One prediction for each row, in order. A row is an object of strings, numbers, booleans, dates and nulls. */
  predict(
    rows: readonly object[] | Table | Data,
    options?: PredictOptions,
  ): Promise<{ predictions: Prediction[]; notices: Notice[] }>;
  /** The text of a model file, for `loadModel`, `tabfit predict` or the studio. */
  save(): string;
}

export interface RunOptions extends Control {
  backend?: "auto" | "cpu" | "webgpu";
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

/** Reads CSV and its kin, Parquet, Excel, gzip or zip. The bytes show which. */
export function readTable(data: Data, options?: ReadOptions & Control): Promise<Table>;

/** Trains an experiment, given as an object or as its file's text. A stopped run keeps its finished models. */
export function runExperiment(
  experiment: Experiment | string,
  data: Table | Data,
  options?: RunOptions,
): Promise<Run>;

/** Opens a model file. */
export function loadModel(file: Data): Promise<Model>;

// Without this line, a declaration file exports its helper types too.
export {};
