/** What was done: the data, the steps and the validation. */
import type { Notice } from "../../base/notice.ts";
import { TASKS } from "../../base/task.ts";
import { count, quote } from "../../base/words.ts";
import { DEFAULT_SEED } from "../../experiment/spec/defaults.ts";
import type { Plan } from "../../experiment/plan/plan.ts";
import { METRICS } from "../../metrics/names.ts";
import { formatCount, formatPercent } from "../../present/format.ts";
import { byCost, isRoutine } from "../../present/notices.ts";
import { foldsInWords, testRowsInWords } from "../../present/split.ts";
import { describeStep, lineageOf, stepTitle } from "../../present/steps.ts";
import { isLeaveOneOut } from "../../tuning/outcomes.ts";
import type { ColumnFacts, Findings } from "./findings.ts";
import { markup, type Content } from "./markup.ts";
import { isAboutData } from "./opening.ts";
import { facts, note, notShown, numeric, paragraph, section, table } from "./parts.ts";
import { lossWords, monotoneWords } from "../../present/amounts.ts";

const MOST_COLUMNS = 200;
/** A longer list would push the results back by pages. */
const MOST_COLUMNS_IN_FRONT = 40;

function columnTable(columns: ColumnFacts[], plan: Plan, notices: Notice[]) {
  const roles = new Map(plan.roles.map((role) => [role.name, role]));
  const derived = new Set(plan.experiment.prepare?.flatMap((step) => lineageOf(step).makes));
  function useOf(name: string): Content {
    if (name === plan.targetName) return markup`<b>Target</b>`;
    if (!plan.table.has(name)) return markup`<small>Dropped or renamed</small>`;
    const role = roles.get(name);
    if (role?.used) return `Feature, as ${role.kind === "text" ? "free text" : `a ${role.kind}`}`;
    const isExplained = notices.some(
      ({ column, message }) => column === name && message.includes(role?.reason ?? ""),
    );
    return markup`<small>Left out${!isExplained && role?.reason && `. ${role.reason}`}</small>`;
  }
  const shown = columns.filter(({ name }, at) => at < MOST_COLUMNS || name === plan.targetName);
  const rows = shown.map(({ name, type, isRead, missing, rowCount }) => [
    name,
    [
      type,
      derived.has(name) || !isRead
        ? markup`<small>, ${isRead ? "until a step replaces it" : "from a step"}</small>`
        : "",
    ],
    missing > 0
      ? markup`${formatCount(missing)} <small>(${formatPercent(missing / rowCount)})</small>`
      : markup`<small>0</small>`,
    useOf(name),
  ]);
  return [
    markup`<div class="compact">${table("Columns", ["Column", "Type", numeric("Missing"), "Use"], rows)}</div>`,
    notShown(columns.length, shown.length, "more column"),
  ];
}

const dataNotices = (findings: Findings) =>
  findings.report.notices.filter((notice) => isAboutData(notice, findings));

export function dataSection(findings: Findings) {
  const { report, files, columns, plan } = findings;
  const width = plan && ` and ${count(plan.source.table.names.length, "column")}`;
  const notices = byCost(dataNotices(findings));
  const [others, routine] = [false, true].map((wanted) =>
    notices.filter((notice) => isRoutine(notice) === wanted).map(({ message }) => message),
  );
  return section(
    "Data",
    paragraph([`Read from ${files.data}: ${count(report.rows.read, "row")}`, width, "."]),
    others.length > 0 && markup`<ul>${others.map((message) => markup`<li>${message}</li>\n`)}</ul>`,
    routine.length > 0 && note(`Routine: ${routine.join(" ")}`),
    columns &&
      plan &&
      (columns.length > MOST_COLUMNS_IN_FRONT
        ? note("The columns are listed at the end.")
        : columnTable(columns, plan, notices)),
  );
}

export function columnsAppendix(findings: Findings) {
  const { columns = [], plan } = findings;
  return (
    plan &&
    columns.length > MOST_COLUMNS_IN_FRONT &&
    section("Columns", columnTable(columns, plan, dataNotices(findings)))
  );
}

export function stepsSection({ experiment: { prepare = [] }, stepRows }: Findings) {
  if (prepare.length === 0) return section("Steps", paragraph("None: the table was used as it was read."));
  const rows = prepare.map((step, at) => [
    markup`<span class="unbroken">${at + 1}. ${stepTitle(step)}</span>`,
    markup`<code>${describeStep(step)}</code>`,
    step.enabled === false
      ? markup`<small>Switched off</small>`
      : stepRows && formatCount(stepRows[at].rowsOut),
  ]);
  return section("Steps", table("Steps", ["Step", "Details", numeric(stepRows ? "Rows left" : "")], rows));
}

function testRule({ experiment: { split = {} }, report, files }: Findings): Content {
  if (report.rows.test === 0) return "None";
  const rows = formatCount(report.rows.test);
  if (files.test !== undefined) return `${rows}, from ${files.test}`;
  if ("testWhere" in split) return markup`${rows}, where <code>${split.testWhere}</code>`;
  const isByClass = report.split.kind === "random" && TASKS[report.task].hasClasses;
  return `${rows}, ${testRowsInWords(report.split)}${isByClass ? " from each class" : ""}`;
}

function validationRule({ experiment: { validation = {} }, report, plan }: Findings): string {
  if (validation === "none") return "None: each model was fitted once";
  if ("leaveOneOut" in validation || (plan && isLeaveOneOut(plan.folds)))
    return "Leave-one-out: each training row is predicted from all the others";
  const foldCount = report.baseline.validation?.folds.length ?? 0;
  if ("foldColumn" in validation)
    return `Cross-validation over the ${foldCount} values of ${quote(validation.foldColumn)}`;
  const order = foldsInWords(report.split);
  const { repeats = 1 } = validation;
  return [
    "trainRatio" in validation
      ? `A split that fits on ${formatPercent(validation.trainRatio)} of the training rows and scores the rest`
      : `${foldCount / repeats}-fold cross-validation on the training rows`,
    order && `where ${order}`,
    repeats > 1 && `repeated ${repeats} times`,
  ]
    .filter(Boolean)
    .join(", ");
}

export function validationSection(findings: Findings) {
  const { report, experiment } = findings;
  const { label, help, higherIsBetter } = METRICS[report.metric];
  const { weightColumn, balanceClasses, formula, seed = DEFAULT_SEED } = experiment;
  const { loss, exposureColumn, targetTransform, monotone } = experiment;
  const entries: [string, Content][] = [
    ["Training rows", formatCount(report.rows.train)],
    ["Test rows", testRule(findings)],
    ["Validation", validationRule(findings)],
    ["Metric", `${label}, where ${higherIsBetter ? "higher" : "lower"} is better. ${help}`],
    ["Formula", formula && markup`<code>${formula}</code>`],
    ["Loss", lossWords(loss)],
    ["Exposure", exposureColumn && `Predictions are in proportion to ${exposureColumn}`],
    ["Target", targetTransform && "Fitted on logarithms, and scored in its own units"],
    ["Constraints", monotoneWords(monotone)],
    ["Row weights", weightColumn],
    ["Classes", balanceClasses && "Weighted to count equally in training"],
    ["Seed", String(seed)],
  ];
  return section("Validation", facts(entries.filter(([, value]) => value)));
}
