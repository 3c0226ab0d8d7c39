import { indices } from "../base/arrays.ts";
import { predictionWidth, TASKS, type Task } from "../base/task.ts";
import {
  accuracy,
  classScores,
  confusionMatrix,
  logLoss,
  predictedClasses,
  weightedF1,
} from "./classification.ts";
import {
  METRICS,
  metricsOf,
  type Judging,
  type MetricName,
  type Metrics,
  type ReportedMetric,
} from "./names.ts";
import { areaUnder, precisionRecall, rank, rocArea, type Ranking } from "./ranking.ts";
import { mean, regressionErrors, rowLossOf } from "./regression.ts";

/** Rows' true labels beside their predictions. Every row counts once. */
export interface Outcomes {
  task: Task;
  classCount: number;
  labels: Float64Array;
  predictions: Float64Array;
  judging?: Judging;
}

/** What each row of a regression adds to the metric. */
export function rowLosses(metric: MetricName, { labels, predictions, judging }: Outcomes): Float64Array {
  const lossOf = rowLossOf(metric, labels, judging?.quantile);
  return labels.map((label, row) => lossOf(label, predictions[row]));
}

function meanLoss(metric: MetricName, outcomes: Outcomes): number | null {
  const { leastLabel = -Infinity } = METRICS[metric];
  return outcomes.labels.some((label) => label < leastLabel) ? null : mean(rowLosses(metric, outcomes));
}

/** The mean of the values that are defined. */
export function meanOfDefined(values: readonly (number | null)[]): number | null {
  const defined = values.filter((value) => value !== null);
  return defined.length > 0 ? mean(defined) : null;
}

/** Their sample standard deviation; 0 for fewer than two. */
export function deviationOfDefined(values: readonly (number | null)[]): number {
  const defined = values.filter((value) => value !== null);
  if (defined.length < 2) return 0;
  const centre = mean(defined);
  return Math.sqrt(defined.reduce((sum, value) => sum + (value - centre) ** 2, 0) / (defined.length - 1));
}

export function confusionOf({ task, classCount, labels, predictions }: Outcomes): number[][] {
  const predicted = predictedClasses(predictions, predictionWidth(task, classCount));
  return confusionMatrix(labels, predicted, classCount);
}

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** What several metrics have in common is worked out once. */
function scorerOf(outcomes: Outcomes): (metric: ReportedMetric) => number | null {
  const { task, classCount, labels, predictions } = outcomes;
  const confusion = once(() => confusionOf(outcomes));
  const errors = once(() => regressionErrors(labels, predictions));
  // With several classes: each against the rest, averaged over the classes that are present.
  const rankings = once(() =>
    (TASKS[task].isPerClass ? [...indices(classCount)] : [1]).map((label) =>
      rank(labels, predictions, label),
    ),
  );
  const area = (areaOf: (ranking: Ranking) => number | null) => meanOfDefined(rankings().map(areaOf));
  const scorers: Record<ReportedMetric, () => number | null> = {
    areaUnderROC: () => area(rocArea),
    areaUnderPR: () => area((ranking) => areaUnder(precisionRecall, ranking)),
    logLoss: () => logLoss(labels, predictions),
    accuracy: () => accuracy(confusion()),
    f1: () => weightedF1(confusion()),
    precision: () => classScores(confusion(), 1).precision,
    recall: () => classScores(confusion(), 1).recall,
    f1Positive: () => classScores(confusion(), 1).f1,
    rmse: () => errors().rmse,
    mae: () => errors().mae,
    r2: () => errors().r2,
    poissonDeviance: () => meanLoss("poissonDeviance", outcomes),
    gammaDeviance: () => meanLoss("gammaDeviance", outcomes),
    tweedieDeviance: () => meanLoss("tweedieDeviance", outcomes),
    pinball: () => meanLoss("pinball", outcomes),
    mape: () => meanLoss("mape", outcomes),
    rmsle() {
      const square = meanLoss("rmsle", outcomes);
      return square && Math.sqrt(square);
    },
  };
  return (metric) => (labels.length > 0 ? scorers[metric]() : null);
}

/** Null where the metric is undefined for these rows. */
export function score(metric: ReportedMetric, outcomes: Outcomes): number | null {
  return scorerOf(outcomes)(metric);
}

export function scoreAll(outcomes: Outcomes): Metrics {
  const scoreOf = scorerOf(outcomes);
  const names = [...metricsOf(outcomes.task), ...(outcomes.judging?.metrics ?? [])];
  return Object.fromEntries(names.map((name) => [name, scoreOf(name)]));
}
