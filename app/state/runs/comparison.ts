/** Whether two runs' scores can be set against each other. */
import type { Step } from "../../../src/prepare/step.ts";
import { testRowsInWords } from "../../../src/present/split.ts";
import { isSame } from "../../../src/worker/declarations.ts";
import type { Run } from "./run.ts";

export const winnerOf = ({ report }: Run) => report.models.find(({ name }) => name === report.winner);

/** What lets the scored rows' answers reach the model: a feature, copies of the rows, or the split. */
const LEAKS = ["target-leak", "sum-leak", "single-leak", "duplicate-rows", "split-flatters"];

export const leakIn = ({ report }: Run) =>
  report.notices.find(({ code, serious }) => serious && LEAKS.includes(code));

export const fileKey = ({ name, size, lastModified }: File) => [name, size, lastModified];

/** Lower-case text in which a column's name can be sought. */
const searchable = (value: unknown) => JSON.stringify(value).toLowerCase();

/** Undefined for a step that chooses rows. Asking the steps' lineage would bring the parser into the first load. */
function madeBy(step: Step): string[] | undefined {
  switch (step.step) {
    case "derive":
      return [step.column];
    case "rename":
      return [step.to];
    case "drop":
      return [];
    case "join":
      return step.columns?.every(({ name }) => name) ? step.columns.map(({ name }) => name!) : undefined;
    case "group":
    case "filter":
    case "dropMissing":
    case "sample":
      return undefined;
  }
}

/**
 * The steps that choose rows, and those that make a column which they or `settings` mention.
 * Mentions are found by text, so it errs towards keeping a step.
 */
function stepsBehind(steps: readonly Step[], settings: unknown): Step[] {
  const kept: Step[] = [];
  let mentions = searchable(settings);
  let readsEveryColumn = false;
  for (const step of steps.filter(({ enabled }) => enabled !== false).reverse()) {
    const isNeeded = madeBy(step)?.some((name) => mentions.includes(searchable(name).slice(1, -1))) ?? true;
    if (!readsEveryColumn && !isNeeded) continue;
    kept.push(step);
    mentions += searchable(Object.values(step));
    readsEveryColumn ||= step.step === "dropMissing" && !step.columns;
  }
  return kept;
}

/** All that decides which rows are test rows, and what their true values are. */
function originOfRows(run: Run) {
  const { dataFile, testFile, experiment, report } = run;
  const { prepare = [], split = {}, seed, weightColumn, exposureColumn } = experiment;
  const { kind, column } = report.split;
  const settings = [
    report.target,
    testFile ? fileKey(testFile) : Object.values(split),
    kind === "given" ? undefined : column,
    weightColumn,
    exposureColumn,
  ];
  const steps = stepsBehind(prepare, settings);
  const joined =
    run.related?.filter(({ name }) => steps.some((step) => "table" in step && step.table === name)) ?? [];
  return [
    [dataFile, ...joined.map(({ file }) => file)].map(fileKey),
    experiment.read,
    report.rows,
    seed,
    kind,
    settings,
    steps,
  ];
}

function originOfFolds(run: Run) {
  const { prepare = [], validation = {} } = run.experiment;
  const { folds, column } = run.report.split;
  return [validation, folds, column, stepsBehind(prepare, [Object.values(validation), column])];
}

export interface Comparability {
  test: boolean;
  validation: boolean;
  /** Why not both. */
  caveat?: string;
}

export function comparability(a: Run, b: Run): Comparability {
  const goal = ({ report: { target, task, classes } }: Run) => [target, task, classes];
  const neither = (caveat: string) => ({ test: false, validation: false, caveat });
  const testOnly = (caveat: string) => ({ test: true, validation: false, caveat });
  if (!isSame(goal(a), goal(b)))
    return neither("These runs predict different things, so one's scores say nothing about the other's.");
  const [one, other] = [a, b].map((run) => testRowsInWords(run.report.split));
  if (one !== other)
    return neither(
      `One run's test rows are ${one} and the other's are ${other}, so their scores answer different questions.`,
    );
  const leaking = [a, b].filter(leakIn).map(({ number }) => number);
  if (leaking.length > 0)
    return neither(
      `${leaking.length > 1 ? "Both runs have" : `Run ${leaking[0]} has`} a leak warning. Such scores are too good to be true, so neither run is called better.`,
    );
  if (!isSame(originOfRows(a), originOfRows(b)))
    return neither(
      "These runs may have different rows, so a gap between their scores may come from the rows alone.",
    );
  if (a.report.metric !== b.report.metric)
    return testOnly("These runs were validated by different metrics, so only their test scores compare.");
  if (!isSame(originOfFolds(a), originOfFolds(b)))
    return testOnly("These runs were validated on different folds, so only their test scores compare.");
  return { test: true, validation: true };
}
