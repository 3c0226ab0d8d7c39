/** Words about a run that the page, the command line and the HTML report share. */
import { TASKS } from "../base/task.ts";
import { count } from "../base/words.ts";
import type { ModelReport, Report } from "../experiment/results/report.ts";
import { thresholdSentence } from "./thresholds.ts";

export const FAR_BEHIND = "Cut short after a poor first try";

export const settingsOf = ({ members, best, isFarBehind }: ModelReport) =>
  members?.map(({ name, weight }) => `${name}\u00a0${Math.round(100 * weight)}%`) ??
  Object.entries(best).map(
    ([name, value], place) => `${isFarBehind && place === 0 ? `${FAR_BEHIND}: ` : ""}${name}\u00a0${value}`,
  );

function baselineWords({ baseline: { quantile, exposure }, task }: Report): string {
  const guess = quantile === 0.5 ? "median" : quantile ? `${quantile} quantile` : TASKS[task].baseline;
  return exposure ? `Predicts the ${guess} rate times ${exposure}` : `Always predicts the ${guess}`;
}

/** What the models have to beat. */
export const baselinesOf = (report: Report) => [
  {
    ...report.baseline,
    name: "Baseline",
    does: baselineWords(report),
  },
  ...(report.baseline.naive ?? []).map((naive) => ({
    ...naive,
    name: naive.kind === "last" ? "Last value" : "Last season",
    does: `Repeats ${naive.label}, from the training rows`,
  })),
];

/** A search's error already says in how many folds it failed. */
export const failureOf = ({ error }: ModelReport) =>
  error?.startsWith("Failed") ? error : `Failed: ${error}`;

export function decisionSentences({ threshold, intervals }: ModelReport): string[] {
  const measured = intervals?.find(({ level }) => level === 0.9)?.test;
  if (measured)
    return [`Its 90% prediction intervals hold ${(100 * measured.coverage).toFixed(1)}% of the test rows.`];
  if (!threshold) return [];
  const { test } = threshold;
  const effect = test
    ? ` On the test rows it makes ${count(test.falsePositives, "false alarm")} and ${count(test.falseNegatives, "miss", "misses")}.`
    : "";
  return [thresholdSentence(threshold) + effect];
}
