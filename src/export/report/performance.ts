/** The winner's scores and charts. */
import { count } from "../../base/words.ts";
import { METRICS, type ReportedMetric } from "../../metrics/names.ts";
import { formatScore } from "../../present/format.ts";
import { SOURCE_CAVEATS } from "../../present/sentences.ts";
import { countsNear, metricsAt, thresholdCaveat } from "../../present/thresholds.ts";
import { binaryFigures, multiclassFigures } from "./class-figures.ts";
import type { Findings, Winner } from "./findings.ts";
import { markup } from "./markup.ts";
import { figures, numeric, paragraph, section, table } from "./parts.ts";
import { regressionFigures } from "./regression-figures.ts";
import { timeFigure } from "./time-figure.ts";

/** For two classes, all at the model's own threshold. */
function resultsOf({ report }: Findings, { evaluation, model, counts, colour }: Winner) {
  const { metrics } = evaluation;
  if (evaluation.task === "regression")
    return { metrics, charts: regressionFigures(report, model, evaluation, colour) };
  if (evaluation.task === "multiclass")
    return { metrics, charts: multiclassFigures(report, evaluation, colour) };
  const at = counts ?? countsNear(evaluation, model.threshold);
  const atThreshold = metricsAt(evaluation, at);
  return {
    metrics: atThreshold,
    charts: binaryFigures(report, at, evaluation, colour),
    caveat: ` ${thresholdCaveat(report, atThreshold, at.threshold)}`,
  };
}

export function performanceSection(findings: Findings, winner: Winner) {
  const { source, rowCount } = winner.evaluation;
  const { metrics, charts, caveat } = resultsOf(findings, winner);
  const baseline = source === "test" ? findings.report.baseline.test : undefined;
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
    paragraph([`Measured on ${count(rowCount, `${source} row`)}. ${SOURCE_CAVEATS[source]}`, caveat]),
    markup`<div class="whole">${table("Scores", headings, rows)}</div>`,
    figures(winner.overTime && timeFigure(findings.report, winner.overTime, winner.colour), charts),
  );
}
