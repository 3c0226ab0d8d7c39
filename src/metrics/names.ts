import { TASKS, type Task } from "../base/task.ts";
import { TWEEDIE_POWER } from "./regression.ts";

/** Those that suit only some numbers. A target's `Judging` says which of them are reported. */
const AMOUNT_METRICS = [
  "poissonDeviance",
  "gammaDeviance",
  "tweedieDeviance",
  "pinball",
  "rmsle",
  "mape",
] as const;

/** The metrics that can pick a winner. */
export const METRIC_NAMES = [
  "areaUnderROC",
  "areaUnderPR",
  "f1",
  "accuracy",
  "logLoss",
  "rmse",
  "mae",
  "r2",
  ...AMOUNT_METRICS,
] as const;
export type MetricName = (typeof METRIC_NAMES)[number];
export type ReportedMetric = MetricName | "precision" | "recall" | "f1Positive";

/** Null where a metric is undefined for the rows, such as an AUC over one class. */
export type Metrics = Partial<Record<ReportedMetric, number | null>>;

export interface MetricDescription {
  label: string;
  help: string;
  higherIsBetter: boolean;
  /** It is undefined where a label is less. */
  leastLabel?: number;
}

/** How the predictions of a number are judged, beyond what its task says. */
export interface Judging {
  /** Reported after the task's own. */
  metrics: MetricName[];
  /** The one that the predictions aim at, where that is not the mean. */
  quantile?: number;
  /** Single rows then say little, so totals and groups of rows are shown. */
  isMostlyZero: boolean;
}

const describe = (label: string, better: "higher" | "lower", help: string, leastLabel?: number) => ({
  label,
  help,
  higherIsBetter: better === "higher",
  ...(leastLabel !== undefined && { leastLabel }),
});

const ABOVE_ZERO = Number.MIN_VALUE;

export const METRICS: Record<ReportedMetric, MetricDescription> = {
  areaUnderROC: describe("ROC AUC", "higher", "How well positives rank above negatives; 0.5 is chance."),
  areaUnderPR: describe("PR AUC", "higher", "Precision over all levels of recall; suits rare positives."),
  logLoss: describe("Log loss", "lower", "How far the probabilities are from what happened."),
  accuracy: describe("Accuracy", "higher", "The share of rows that get the right class."),
  f1: describe("Weighted F1", "higher", "Each class's F1, weighted by its share of the rows."),
  precision: describe("Precision", "higher", "Of the rows predicted positive, the share that are."),
  recall: describe("Recall", "higher", "Of the positive rows, the share that are found."),
  f1Positive: describe("F1", "higher", "The harmonic mean of precision and recall."),
  rmse: describe("RMSE", "lower", "The typical error, with large errors counting more."),
  mae: describe("MAE", "lower", "The mean size of the error."),
  r2: describe("R²", "higher", "The share of the variation explained; 0 is as good as the mean."),
  poissonDeviance: describe(
    "Poisson deviance",
    "lower",
    "How far expected counts are from the actual ones.",
    0,
  ),
  gammaDeviance: describe(
    "Gamma deviance",
    "lower",
    "The error as a ratio, so small amounts count as much as large.",
    ABOVE_ZERO,
  ),
  tweedieDeviance: describe(
    "Tweedie deviance",
    "lower",
    `The error of amounts with many zeros, at power ${TWEEDIE_POWER}.`,
    0,
  ),
  pinball: describe(
    "Pinball loss",
    "lower",
    "The error of a quantile: too low and too high count unequally.",
  ),
  rmsle: describe("RMSLE", "lower", "The RMSE of log(1 + value); 0.1 is about 10% off.", 0),
  mape: describe("MAPE", "lower", "The mean error as a share of the actual value; 0.1 is 10%.", ABOVE_ZERO),
};

export const metricsOf = (task: Task): readonly ReportedMetric[] => TASKS[task].metrics;

const isOfAmounts = (metric: MetricName) => AMOUNT_METRICS.some((name) => name === metric);

/** Those that can pick a winner, for some target of the task. */
export const tuningMetricsOf = (task: Task) =>
  METRIC_NAMES.filter((name) => (isOfAmounts(name) ? TASKS[task].isAmount : metricsOf(task).includes(name)));

/** What tells how far one model is behind another: 0 is perfect, and any rows have it. */
export const lossMetricOf = (task: Task, metric: MetricName) =>
  isOfAmounts(metric) ? metric : TASKS[task].lossMetric;

export const judgesAmounts = (metric?: MetricName) =>
  metric !== undefined && tuningMetricsOf("regression").includes(metric);

/** The first of the best. There must be an item. */
export const bestBy = <Item>(
  metric: ReportedMetric,
  items: readonly Item[],
  scoreOf: (item: Item) => number,
) => items.reduce((best, item) => (isBetter(metric, scoreOf(item), scoreOf(best)) ? item : best));

export function isBetter(metric: ReportedMetric, score: number, other: number): boolean {
  return METRICS[metric].higherIsBetter ? score > other : score < other;
}
