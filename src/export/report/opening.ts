/** What a reader with one minute needs: the result in sentences, and the reasons to doubt it. */
import type { Notice } from "../../base/notice.ts";
import { count, quote, quoteList } from "../../base/words.ts";
import { METRICS } from "../../metrics/names.ts";
import { formatScore, inSentence } from "../../present/format.ts";
import { byCost, isDoubt, isRoutine } from "../../present/notices.ts";
import { decisionSentences } from "../../present/sentences.ts";
import type { Findings, Winner } from "./findings.ts";
import { markup } from "./markup.ts";
import { note, paragraph, section } from "./parts.ts";

/** The others are warnings. */
export const isAboutData = (notice: Notice, { plan }: Findings) =>
  !notice.serious &&
  !isDoubt(notice) &&
  (isRoutine(notice) ||
    notice.column !== undefined ||
    Boolean(plan?.source.notices.some(({ message }) => message === notice.message)));

export const titleOf = ({ experiment, report }: Findings) =>
  experiment.name?.trim() || `Predicting ${report.target}`;

export function header(findings: Findings) {
  const { report, files } = findings;
  const { target, task, classes, features, rows } = report;
  const goal = {
    regression: `the number ${quote(target)}`,
    binary: `whether ${quote(target)} is ${quote(classes[1] ?? "")}`,
    multiclass: `${quote(target)}, one of ${classes.length} classes,`,
  }[task];
  return markup`<header><p class="brand">Tabfit report</p><h1>${titleOf(findings)}</h1>
${note(`${files.data}, ${count(rows.read, "row")}. The models predict ${goal} from ${count(features.length, "feature")}.`)}</header>\n`;
}

function howChosen({ report }: Findings, { model }: Winner): string {
  const finished = report.models.filter(({ status }) => status === "done").length;
  const name = quote(model.name);
  if (finished === 1) return `The model is ${name}.`;
  return model.validation
    ? `${name} did best of ${finished} models in validation.`
    : `${name} is the first of ${finished} models: without validation, none was chosen over another.`;
}

function headline({ report: { metric, baseline } }: Findings, { model, evaluation }: Winner) {
  const label = inSentence(METRICS[metric].label);
  const tile = (name: string, score: number | null | undefined) =>
    markup`<div><dt>${name}</dt><dd>${formatScore(score)}</dd></div>`;
  return markup`<dl class="tiles">${[
    model.test && tile(`Test ${label}`, model.test[metric]),
    model.validation && tile(`Validation ${label}`, model.validation.mean),
    evaluation.source === "training" && tile(`Training ${label}`, evaluation.metrics[metric]),
    baseline.test
      ? tile(`Baseline's test ${label}`, baseline.test[metric])
      : baseline.validation && tile(`Baseline's validation ${label}`, baseline.validation.mean),
    model.randomSplit && tile(`${METRICS[metric].label} on a random split`, model.randomSplit[metric]),
  ]}</dl>`;
}

export function summarySection(findings: Findings) {
  const { report, winner, plan } = findings;
  const serious = report.notices.filter((notice) => notice.serious).length;
  const failed = report.models.filter(({ status }) => status === "failed").map(({ name }) => name);
  const caveats = [
    serious > 0 &&
      markup`<p class="serious">Read the ${serious > 1 ? `${serious} serious warnings` : "serious warning"} below before you trust these scores.</p>`,
    failed.length > 0 && paragraph(`${quoteList(failed)} could not be trained. The leaderboard says why.`),
    report.stopped && paragraph("The run was stopped before its end. This report has what had finished."),
    !plan &&
      note(
        "The data that this run was trained on was not at hand, so its columns and the explanations that need its rows are left out.",
      ),
  ];
  if (!winner) return section("Summary", markup`<p class="verdict">No model finished training.</p>`, caveats);
  const { summary, model } = winner;
  return section(
    "Summary",
    summary && markup`<p class="verdict">${summary.verdict}</p>`,
    paragraph(
      [howChosen(findings, winner), ...(summary?.sentences ?? []), ...decisionSentences(model)].join(" "),
    ),
    caveats,
    headline(findings, winner),
  );
}

export function noticeList(notices: readonly Notice[]) {
  const items = byCost(notices).map(({ serious, message }) =>
    serious ? markup`<li class="serious"><b>Serious.</b> ${message}</li>\n` : markup`<li>${message}</li>\n`,
  );
  return markup`<ul class="warnings">${items}</ul>`;
}

export function warningsSection(findings: Findings) {
  const warnings = findings.report.notices.filter((notice) => !isAboutData(notice, findings));
  return section(
    "Warnings",
    warnings.length > 0 ? noticeList(warnings) : paragraph("The run raised no warning."),
  );
}
