import type { Report } from "../experiment/results/report.ts";
import type { Evaluation, ThresholdCounts } from "../explain/evaluation.ts";
import { METRICS, metricsOf, type ReportedMetric } from "../metrics/names.ts";
import { formatScore } from "./format.ts";
import { hasThresholds, metricsAt, thresholdCaveat } from "./thresholds.ts";

const SOURCE_CAVEATS = {
  test: "They took no part in fitting or choosing the model.",
  validation: "There are no test rows, so these are the best cell's out-of-fold predictions.",
  training: "There are no other rows, so the scores flatter the model.",
};

/** A model's scores beside the baseline's. With `counts`, all are at their threshold. */
export function scoresOf(report: Report, evaluation: Evaluation, counts?: ThresholdCounts) {
  const metrics = counts && hasThresholds(evaluation) ? metricsAt(evaluation, counts) : evaluation.metrics;
  const baseline = evaluation.source === "test" ? report.baseline.test : undefined;
  // Where a loss's own metric picks the winner, the task's usual ones say less.
  const leads = (name: ReportedMetric) =>
    Number(name === report.metric && !metricsOf(report.task).includes(name));
  return {
    caveat:
      SOURCE_CAVEATS[evaluation.source] +
      (counts ? ` ${thresholdCaveat(report, metrics, counts.threshold)}` : ""),
    scores: (Object.keys(METRICS) as ReportedMetric[])
      .filter((name) => name in metrics)
      .sort((a, b) => leads(b) - leads(a))
      .map((name) => ({
        ...METRICS[name],
        value: formatScore(metrics[name]),
        baseline: baseline && formatScore(baseline[name], metrics[name]),
      })),
  };
}
