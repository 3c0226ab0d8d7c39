import { predictionWidth, type Task } from "../base/task.ts";
import {
  accuracy,
  classScores,
  confusionMatrix,
  logLoss,
  predictedClasses,
  weightedF1,
} from "./classification.ts";
import { METRICS, type Metrics, type ReportedMetric } from "./names.ts";
import { areaUnder, precisionRecall, rank, roc, type Curve } from "./ranking.ts";
import { mean, regressionErrors } from "./regression.ts";

/** Rows' true labels beside their predictions. Every row counts once. */
export interface Outcomes {
  task: Task;
  classCount: number;
  labels: Float64Array;
  predictions: Float64Array;
}

/** The mean of the values that are defined. */
export function meanOfDefined(values: readonly (number | null)[]): number | null {
  const defined = values.filter((value) => value !== null);
  return defined.length > 0 ? mean(defined) : null;
}

export function confusionOf({ task, classCount, labels, predictions }: Outcomes): number[][] {
  return confusionMatrix(
    labels,
    predictedClasses(predictions, predictionWidth(task, classCount)),
    classCount,
  );
}

/** With several classes: each against the rest, averaged over the classes that are present. */
function area(curve: Curve, { task, classCount, labels, predictions }: Outcomes): number | null {
  const classes = task === "binary" ? [1] : Array.from({ length: classCount }, (_, label) => label);
  return meanOfDefined(classes.map((label) => areaUnder(curve, rank(labels, predictions, label))));
}

const SCORERS: Record<ReportedMetric, (outcomes: Outcomes) => number | null> = {
  areaUnderROC: (outcomes) => area(roc, outcomes),
  areaUnderPR: (outcomes) => area(precisionRecall, outcomes),
  logLoss: ({ labels, predictions }) => logLoss(labels, predictions),
  accuracy: (outcomes) => accuracy(confusionOf(outcomes)),
  f1: (outcomes) => weightedF1(confusionOf(outcomes)),
  precision: (outcomes) => classScores(confusionOf(outcomes), 1).precision,
  recall: (outcomes) => classScores(confusionOf(outcomes), 1).recall,
  f1Positive: (outcomes) => classScores(confusionOf(outcomes), 1).f1,
  rmse: ({ labels, predictions }) => regressionErrors(labels, predictions).rmse,
  mae: ({ labels, predictions }) => regressionErrors(labels, predictions).mae,
  r2: ({ labels, predictions }) => regressionErrors(labels, predictions).r2,
};

/** Null where the metric is undefined for these rows. */
export function score(metric: ReportedMetric, outcomes: Outcomes): number | null {
  return outcomes.labels.length > 0 ? SCORERS[metric](outcomes) : null;
}

export function scoreAll(outcomes: Outcomes): Metrics {
  const names = (Object.keys(METRICS) as ReportedMetric[]).filter((name) =>
    METRICS[name].tasks.includes(outcomes.task),
  );
  return Object.fromEntries(names.map((name) => [name, score(name, outcomes)]));
}
