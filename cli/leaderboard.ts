import { count } from "../src/base/words.ts";
import type { ModelReport, Report, Validation } from "../src/experiment/results/report.ts";
import type { Summary } from "../src/experiment/results/summary.ts";
import { METRICS } from "../src/metrics/names.ts";
import { spreadOf } from "../src/present/format.ts";
import { bestFirst } from "../src/present/ranking.ts";
import { FAR_BEHIND, baselinesOf, decisionSentences } from "../src/present/sentences.ts";
import { alignedLines, plainLine } from "./output.ts";

function figure(value: number | null | undefined): string {
  if (value === null || value === undefined) return "n/a";
  const size = Math.abs(value);
  return size >= 1000 ? value.toFixed(0) : size < 0.01 && size > 0 ? value.toPrecision(3) : value.toFixed(4);
}

function withSpread(validation?: Validation): string {
  const spread = validation && spreadOf(validation);
  return figure(validation?.mean) + (spread === undefined ? "" : ` ± ${figure(spread)}`);
}

export function leaderboard(report: Report): string {
  const { models, metric, winner, rows, target, task } = report;
  const ranked = bestFirst(models, metric, ({ validation }) => validation?.mean).sort(
    (a, b) => Number(b.status === "done") - Number(a.status === "done"),
  );
  const settings = ({ best, members, isFarBehind }: ModelReport) =>
    (isFarBehind ? `${FAR_BEHIND}: ` : "") +
    (members?.map(({ name, weight }) => [name, weight]) ?? Object.entries(best))
      .map((entry) => entry.join("="))
      .join(" ");
  const table = [
    ["", "Model", "Validation", "Test", "Seconds", "Back end", "Best settings"],
    ...ranked.map((model) => [
      model.name === winner ? "*" : "",
      model.name,
      withSpread(model.validation),
      figure(model.test?.[metric]),
      model.seconds.toFixed(2),
      model.backend,
      model.status === "done" ? settings(model) : `${model.status}: ${model.error ?? "it did not finish"}`,
    ]),
    ...baselinesOf(report).map(({ name, validation, test }) => [
      "",
      name,
      withSpread(validation),
      figure(test?.[metric]),
      "",
      "",
      "",
    ]),
  ];
  const { label, higherIsBetter } = METRICS[metric];
  const title = `${target} (${task}), by ${label}: ${higherIsBetter ? "higher" : "lower"} is better. ${count(rows.train, "training row")}, ${count(rows.test, "test row")}.`;
  return plainLine([title, "", ...alignedLines(table), ""].join("\n"));
}

/** About the winner, to follow the leaderboard. */
export function summaryLines({ models, winner }: Report, { verdict, sentences }: Summary): string {
  const model = models.find(({ name }) => name === winner)!;
  return plainLine(["", `${winner}: ${verdict}`, ...sentences, ...decisionSentences(model), ""].join("\n"));
}
