/** The winner's scores and charts. */
import { count } from "../../base/words.ts";
import { DEFAULT_THRESHOLD } from "../../metrics/classification.ts";
import { METRICS, type ReportedMetric } from "../../metrics/names.ts";
import { formatScore } from "../../present/format.ts";
import { SOURCE_CAVEATS } from "../../present/sentences.ts";
import { binaryFigures, multiclassFigures } from "./class-figures.ts";
import type { Findings, Winner } from "./findings.ts";
import { markup } from "./markup.ts";
import { figures, numeric, paragraph, section, table } from "./parts.ts";
import { regressionFigures } from "./regression-figures.ts";

function figuresOf({ report }: Findings, { evaluation, model, colour }: Winner) {
  if (evaluation.task === "regression") return regressionFigures(report, model, evaluation, colour);
  return evaluation.task === "binary"
    ? binaryFigures(report, model, evaluation, colour)
    : multiclassFigures(report, evaluation, colour);
}

export function performanceSection(findings: Findings, winner: Winner) {
  const { source, rowCount, metrics, task } = winner.evaluation;
  const baseline = source === "test" ? findings.report.baseline.test : undefined;
  const threshold = winner.model.threshold?.value ?? DEFAULT_THRESHOLD;
  const rows = (Object.keys(METRICS) as ReportedMetric[])
    .filter((name) => name in metrics)
    .map((name) => [
      markup`<span class="unbroken">${METRICS[name].label}</span>`,
      markup`<b>${formatScore(metrics[name])}</b>`,
      ...(baseline ? [formatScore(baseline[name], metrics[name])] : []),
      markup`<small>${METRICS[name].help}</small>`,
    ]);
  const headings = ["Metric", numeric("Score"), ...(baseline ? [numeric("Baseline")] : []), "Meaning"];
  return section(
    `How ${winner.model.name} performs`,
    paragraph([
      `Measured on ${count(rowCount, `${source} row`)}. ${SOURCE_CAVEATS[source]}`,
      task === "binary" &&
        ` The table calls classes at a threshold of ${DEFAULT_THRESHOLD}${threshold === DEFAULT_THRESHOLD ? "" : `, so that models compare; the charts use the model's own, ${threshold}`}.`,
    ]),
    markup`<div class="whole">${table("Scores", headings, rows)}</div>`,
    figures(figuresOf(findings, winner)),
  );
}
