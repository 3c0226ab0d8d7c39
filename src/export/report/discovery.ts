/** Groups or unusual rows as one HTML file. */
import { DISCOVERY_TASKS } from "../../base/task.ts";
import { count } from "../../base/words.ts";
import type { DiscoveryReport } from "../../discover/report.ts";
import type { Discovery } from "../../discover/run.ts";
import { reasonsInWords, shareInWords } from "../../discover/words.ts";
import { countFigure, groupColour, groupFigure, scoresFigure } from "../../present/figures/discovery.ts";
import { formatCount } from "../../present/format.ts";
import { figuresHtml } from "./figures.ts";
import type { FileNames } from "./findings.ts";
import { markup, type Content } from "./markup.ts";
import { noticeList } from "./opening.ts";
import { dot, facts, note, numeric, page, section, table } from "./parts.ts";
import { howToRepeat } from "./repeat.ts";

/** A column of sentences would squeeze it. */
const rowName = (name: Content) => markup`<div style="width:max-content;max-width:12em">${name}</div>`;

function groupsSection(report: DiscoveryReport) {
  const groups = report.clusters?.groups;
  if (!groups) return undefined;
  const rows = groups.map(({ name, size, sentence }, group) => [
    rowName([dot(groupColour(group)), name]),
    formatCount(size),
    shareInWords(size / report.rows.prepared),
    sentence,
  ]);
  return section(
    "Groups",
    table("Groups", ["Group", numeric("Rows"), numeric("Share"), "What sets it apart"], rows),
    figuresHtml([...groups.map((_, group) => groupFigure(report, group)), countFigure(report)]),
  );
}

function oddRowsSection(report: DiscoveryReport) {
  const rows = report.outliers?.rows.map((row) => [
    rowName(row.row),
    row.score.toFixed(3),
    reasonsInWords(row),
  ]);
  if (!rows) return undefined;
  return section(
    "Unusual rows",
    figuresHtml([scoresFigure(report)]),
    table("Unusual rows", ["Row", numeric("Score"), "What makes it unusual"], rows),
  );
}

export function discoveryHtml({ report, experiment }: Discovery, files: FileNames): string {
  const { task, rows, features, verdict, notices, backend } = report;
  const serious = notices.filter((notice) => notice.serious);
  const title = experiment.name?.trim() || (report.clusters ? "Groups" : "Unusual rows");
  return page(title, [
    markup`<header><p class="brand">Tabfit report</p><h1>${title}</h1>
${note(`${files.data}, ${count(rows.read, "row")}. Rows are compared in ${count(features.length, "column")}.`)}</header>\n`,
    section("Summary", markup`<p class="verdict">${verdict}</p>`, serious.length > 0 && noticeList(serious)),
    groupsSection(report),
    oddRowsSection(report),
    section(
      "Method",
      facts([
        ["Model", DISCOVERY_TASKS[task].method],
        ["Rows after the steps", formatCount(rows.prepared)],
        ["Columns", features.join(", ")],
      ]),
      notices.map((notice) => !notice.serious && note(notice.message)),
    ),
    howToRepeat(experiment, files, { backend }),
  ]);
}
