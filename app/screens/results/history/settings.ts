/** What differs between two runs, in words. The type checker holds the tables complete, so no key can be missed. */
import type { Experiment, ModelSpec } from "../../../../src/experiment/spec/schema.ts";
import type { Step } from "../../../../src/prepare/step.ts";
import { BACKEND_LABELS, inSentence } from "../../../../src/present/format.ts";
import { answerIn, answerInWords } from "../../../../src/present/split.ts";
import { stepTitle } from "../../../../src/present/steps.ts";
import type { ProjectRun } from "../../../../src/storage/project.ts";
import {
  DEFAULT_EFFORT,
  DEFAULT_FOLDS,
  DEFAULT_SEED,
  DEFAULT_TEST_FRACTION,
  DEFAULT_THRESHOLD,
  ENCODING_PARAMETERS,
  encodingParameter,
  encodingParams,
  isAutomatic,
  FAMILIES,
  METRICS,
  resolveParams,
  TASKS,
} from "../../../../src/worker/declarations.ts";
import { fileFor } from "../../../state/project/related.ts";
import { fileKey, winnerOf } from "../../../state/runs/comparison.ts";
import type { Run } from "../../../state/runs/run.ts";
import { lossWords, monotoneWords } from "../../../../src/present/amounts.ts";

export interface Difference {
  label: string;
  before: string[];
  after: string[];
}

type KeysOf<Union> = Union extends object ? keyof Union : never;
type Part = Experiment["read" | "split" | "validation" | "threshold"] | ModelSpec["search"] | Step;

/** The keys within the experiment's parts. An empty label leaves the value to speak for itself. */
const LABELS: Record<Exclude<KeysOf<Part>, "step" | "enabled">, string> = {
  delimiter: "delimiter",
  quotes: "quotes",
  titleLines: "title lines",
  skipRows: "rows skipped",
  rowNames: "row names",
  asStored: "cells as stored",
  decimal: "decimal mark",
  encoding: "character set",
  header: "column names",
  sheet: "sheet",
  file: "file",
  dayFirst: "day first",
  yearFirst: "year first",
  earliestYear: "earliest year",
  localTime: "local time",
  tidyText: "tidied text",
  missing: "missing values",
  alsoMissing: "Further missing values",
  types: "types",
  sample: "sample",
  testFraction: "share",
  testWhere: "where",
  seed: "seed",
  folds: "folds",
  repeats: "repeats",
  groupColumn: "kept together by",
  timeColumn: "in time by",
  foldColumn: "folds from",
  trainRatio: "share to fit on",
  leaveOneOut: "leave one out",
  share: "share to flag",
  falseAlarm: "cost of a false alarm",
  miss: "cost of a miss",
  method: "search",
  cells: "cells to try",
  where: "",
  column: "",
  columns: "",
  expression: "as",
  to: "to",
  fraction: "share",
  withReplacement: "with replacement",
  table: "",
  on: "on",
  otherOn: "matching",
  time: "before",
  otherTime: "timed by",
  byDay: "by day",
  exactKeys: "exact keys",
  read: "read with",
  by: "by",
};

function inWords(value: unknown): string {
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (Array.isArray(value)) return value.map(inWords).join(", ") || "none";
  if (typeof value === "object" && value !== null)
    return `(${phrases(value, {}, (name) => name).join(", ")})`;
  // A mark such as a tab or a comma would be lost among the words.
  return /^[\s,.;|]*$/.test(String(value)) ? JSON.stringify(value).replace("\\t", "tab") : String(value);
}

const labelOf = (key: string) => new Map(Object.entries(LABELS)).get(key) ?? key;

/** One for each setting that is not at its default, whatever the order of the keys. */
const phrases = (settings: object = {}, defaults: object = {}, label = labelOf): string[] =>
  Object.entries(settings)
    .filter(([key, value]) => value !== undefined && value !== new Map(Object.entries(defaults)).get(key))
    .map(([key, value]) => `${label(key)} ${inWords(value)}`.trim())
    .sort();

function stepInWords({ step, enabled: _, ...settings }: Step): string {
  const { column, columns, ...rest } = { column: undefined, columns: undefined, ...settings };
  const names = columns?.map((one) => (typeof one === "string" ? one : (one.name ?? one)));
  const others = { ...rest, columns: names };
  return [
    `${stepTitle({ step })}:`,
    ...phrases({ column }),
    ...phrases(others, { withReplacement: false, time: false, byDay: false, exactKeys: false }),
  ].join(" ");
}

const fileInWords = (file: File, earlier = file) =>
  file.name === earlier.name && String(fileKey(file)) !== String(fileKey(earlier))
    ? `another version of ${file.name}`
    : file.name;

/** A run's experiment, and beside it what the run made of the keys that were left out. */
interface Settled extends Experiment {
  seed: number;
  run: Run;
  earlier: Run;
  /** The thresholds that the user set after the run. */
  picked: ProjectRun["thresholds"];
}

function answerOf({ experiment, report: { split } }: Run) {
  const { kind, folds, column = "" } = split;
  const found = [kind, folds].includes("time")
    ? { later: column }
    : [kind, folds].includes("group")
      ? { new: column }
      : "similar";
  return answerIn(experiment) ?? found;
}

function testRows({ split = {}, seed, run, earlier }: Settled) {
  if (run.testFile) return fileInWords(run.testFile, earlier.testFile);
  return phrases(
    "testWhere" in split ? split : { ...split, testFraction: split.testFraction ?? DEFAULT_TEST_FRACTION },
    { seed },
  );
}

function validationOf({ validation = {} }: Settled) {
  if (validation === "none") return validation;
  const isByFolds = !(
    "trainRatio" in validation ||
    "foldColumn" in validation ||
    "leaveOneOut" in validation
  );
  const folds = isByFolds ? (validation.folds ?? DEFAULT_FOLDS) : undefined;
  return phrases({ ...validation, folds }, { repeats: 1 });
}

function thresholdOf({ threshold, run, picked }: Settled) {
  const rule = threshold ?? winnerOf(run)?.threshold?.rule ?? DEFAULT_THRESHOLD;
  const own = picked.map(({ model, value }) => `${value} set for ${model}`).sort();
  if (picked.some(({ model }) => model === run.report.winner)) return own;
  return [
    ...(typeof rule === "object" ? phrases(rule) : [rule === "f1" ? "the best F1" : String(rule)]),
    ...own,
  ];
}

const USUAL_ENCODING = Object.fromEntries(ENCODING_PARAMETERS.map((one) => [one.name, one.default]));
const encodingLabel = (name: string) => inSentence(encodingParameter(name)?.label ?? name);

type Row = [
  label: string,
  valueOf: (settled: Settled) => string | number | boolean | undefined | readonly string[],
];

/** Null for a key that says nothing of its own about a run. */
const ROWS: Record<keyof Experiment | "backend", Row | null> = {
  format: null,
  version: null,
  name: ["Title", ({ name }) => name],
  data: [
    "Data",
    ({ run, earlier }) => [
      fileInWords(run.dataFile, earlier.dataFile),
      ...(run.related ?? []).map(({ name, file }) => fileInWords(file, fileFor(name, earlier.related))),
    ],
  ],
  read: ["Reading", ({ read }) => phrases(read, { quotes: true })],
  prepare: ["Steps", ({ prepare }) => prepare?.filter(({ enabled }) => enabled !== false).map(stepInWords)],
  // A run never has these.
  forecast: null,
  clusters: null,
  target: ["Predicts", ({ run }) => run.report.target],
  task: ["Task", ({ run }) => TASKS[run.report.task].label],
  positive: [
    "Positive class",
    ({ run: { report } }) => (TASKS[report.task].hasThreshold ? report.classes[1] : undefined),
  ],
  features: ["Features", ({ run }) => run.report.features],
  // The features are those that it left.
  exclude: null,
  formula: ["Formula", ({ formula }) => formula],
  categorical: ["As categories", ({ categorical }) => categorical?.toSorted()],
  numeric: ["As amounts", ({ numeric }) => numeric?.toSorted()],
  text: ["As free text", ({ text }) => text && (text.length > 0 ? text.toSorted() : "none")],
  encoding: ["Encoding", ({ encoding }) => phrases(encodingParams(encoding), USUAL_ENCODING, encodingLabel)],
  loss: ["Loss", ({ loss }) => lossWords(loss)],
  exposureColumn: ["Exposure column", ({ exposureColumn }) => exposureColumn],
  monotone: ["Constraints", ({ monotone }) => monotoneWords(monotone)],
  targetTransform: ["Target transform", ({ targetTransform }) => targetTransform],
  nonNegative: [
    "Stop at 0",
    ({ nonNegative }) => (nonNegative === undefined ? undefined : nonNegative ? "yes" : "no"),
  ],
  weightColumn: ["Weight column", ({ weightColumn }) => weightColumn],
  balanceClasses: ["Balance the classes", ({ balanceClasses }) => balanceClasses ?? false],
  dropDuplicates: ["Keep one of each row", ({ dropDuplicates }) => dropDuplicates ?? false],
  keepOutliers: ["Keep wild values", (all) => all.keepOutliers ?? !isAutomatic(all)],
  predictFor: ["The model is for", ({ run }) => answerInWords(answerOf(run), [])],
  split: ["Test rows", testRows],
  validation: ["Validation", validationOf],
  metric: ["Metric", ({ run }) => METRICS[run.report.metric].label],
  threshold: ["Threshold", thresholdOf],
  effort: ["Effort", ({ effort }) => effort ?? DEFAULT_EFFORT],
  timeLimit: ["Time limit", ({ timeLimit }) => timeLimit && `${timeLimit} s`],
  calibrate: ["Calibrate the probabilities", (all) => all.calibrate ?? isAutomatic(all)],
  refit: ["Fit again on all rows", ({ run }) => run.report.refit],
  seed: ["Seed", ({ seed }) => seed],
  backend: [
    "Back end",
    ({ run }) => [...new Set(run.report.models.map(({ backend }) => BACKEND_LABELS[backend]))],
  ],
  models: ["Models", ({ models }) => models?.map(({ name }) => name) ?? "chosen by Tabfit"],
};

function modelInWords({ kind, params, grid = {}, search }: ModelSpec, { seed, encoding }: Settled): string[] {
  const { label, parameters } = FAMILIES[kind];
  const labelFor = (name: string) =>
    inSentence(parameters.find((one) => one.name === name)?.label ?? encodingLabel(name));
  const order =
    search?.method === "greedy" ? [`in the order ${Object.keys(grid).map(labelFor).join(", ")}`] : [];
  const inherited = { ...USUAL_ENCODING, ...encodingParams(encoding) };
  return [
    label,
    ...phrases({ ...resolveParams(kind, params), ...params, ...grid }, inherited, labelFor),
    ...phrases(search ?? { method: "grid" }, { seed }),
    ...order,
  ];
}

/** Of the models that both runs have, and only the settings that differ. */
const modelDifferences = (before: Settled, after: Settled): Difference[] =>
  (after.models ?? []).flatMap((model) => {
    const namesake = before.models?.find(({ name }) => name === model.name);
    if (!namesake) return [];
    const [old, now] = [modelInWords(namesake, before), modelInWords(model, after)];
    return { label: `Settings of ${model.name}`, before: without(old, now), after: without(now, old) };
  });

function without(items: string[], others: string[]): string[] {
  const unwanted = new Set(others);
  return items.filter((item) => !unwanted.has(item));
}

export function differences(earlier: Run, later: Run, stored: readonly ProjectRun[]): Difference[] {
  const [before, after] = [earlier, later].map((run): Settled => ({
    ...run.experiment,
    seed: run.experiment.seed ?? DEFAULT_SEED,
    run,
    earlier,
    picked: stored.find(({ key }) => key === run.key)?.thresholds ?? [],
  }));
  return Object.values(ROWS)
    .filter((row) => row !== null)
    .map(([label, valueOf]): Difference => {
      const items = (settled: Settled) => [valueOf(settled) ?? []].flat().map(inWords);
      return { label, before: items(before), after: items(after) };
    })
    .concat(modelDifferences(before, after))
    .filter((setting) => JSON.stringify(setting.before) !== JSON.stringify(setting.after));
}

export function summarise({ label, before, after }: Difference): string {
  if (before.length === 0) return `${label}: ${after.join(", ")}`;
  const added = without(after, before);
  const removed = without(before, after);
  if (added.length === 1 && removed.length === 1) return `${label}: ${removed[0]} → ${added[0]}`;
  const changes = [...added.map((item) => `+\u00a0${item}`), ...removed.map((item) => `−\u00a0${item}`)];
  return `${label}: ${changes.join(", ") || "in another order"}`;
}
