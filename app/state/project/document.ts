/** Questions about the project document, whose shape is in `src/storage/project.ts`. */
import type { Report } from "../../../src/experiment/results/report.ts";
import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import type {
  Project,
  ProjectFile,
  SecondFile,
  SetUp,
  StoredDiscovery,
  StoredForecast,
} from "../../../src/storage/project.ts";
import { isSame } from "../../../src/worker/declarations.ts";
import { jobOf } from "../experiment/job.ts";
import { targetOf } from "../experiment/formula.ts";
import { fileFor, relatedOf } from "./related.ts";

export { fileStem } from "./names.ts";

export const BLANK: Experiment = { format: "tabfit-experiment", version: 1 };

/** Before the first file. It is never saved. */
export const NO_PROJECT: Project = {
  name: "",
  files: [],
  open: 0,
  runs: [],
  runCount: 0,
  unfinished: [],
  backend: "auto",
};

export const openEntry = ({ files, open }: Project) => files.find(({ id }) => id === open);

export const isSameFile = (a?: File, b?: File) =>
  a?.name === b?.name && a?.size === b?.size && a?.lastModified === b?.lastModified;

/** Whether it says more than how to read its file. */
export const hasSetUp = ({ data: _data, read: _read, ...rest }: Experiment) => !isSame(rest, BLANK);

export function roleOf({ filled, absent, suspects }: SecondFile, experiment: Experiment): "test" | "score" {
  const target = targetOf(experiment) ?? "";
  return absent.includes(target) || (!filled.includes(target) && suspects.length > 0) ? "score" : "test";
}

export const testFileOf = ({ testFile, second, experiment }: ProjectFile) =>
  testFile ?? (second && roleOf(second, experiment) === "test" ? second.file : undefined);

export const setUpOf = (entry: ProjectFile): SetUp => ({
  dataFile: entry.file,
  testFile: testFileOf(entry),
  related: relatedOf(entry),
  experiment: entry.experiment,
});

const hasTablesOf = ({ related = [] }: Pick<SetUp, "related">, entry: ProjectFile) =>
  related.every(({ name, file }) => isSameFile(file, fileFor(name, entry.related)));

/** Whether a file's set-up is still the one that a run had. A threshold can be picked later, and changes no fit. */
export const isSetUpOf = (run: SetUp, entry: ProjectFile | undefined) =>
  entry !== undefined &&
  isSameFile(run.dataFile, entry.file) &&
  isSameFile(run.testFile, testFileOf(entry)) &&
  hasTablesOf(run, entry) &&
  isSame({ ...run.experiment, threshold: 0 }, { ...entry.experiment, threshold: 0 });

/** A file that came with the data serves a forecast as its future values. */
export const futureFileOf = ({ experiment, futureFile, second }: ProjectFile) =>
  experiment.forecast && (futureFile ?? second?.file);

export const forecastOf = (project: Project) => openEntry(project)?.forecast;

const withAnyMethod = (experiment: Experiment) => ({
  ...experiment,
  forecast: { ...experiment.forecast, method: 0 },
});

/** Whether a file's set-up is still the one that its forecast had. Every method was run, so any can be picked later. */
export const isForecastOf = (made: StoredForecast | undefined, entry: ProjectFile | undefined) =>
  made !== undefined &&
  entry !== undefined &&
  isSameFile(made.dataFile, entry.file) &&
  isSameFile(made.futureFile, futureFileOf(entry)) &&
  hasTablesOf(made, entry) &&
  isSame(withAnyMethod(made.experiment), withAnyMethod(entry.experiment));

/** That of the job that the file is set up for. */
export function discoveryOf(entry: ProjectFile | undefined): StoredDiscovery | undefined {
  const job = entry && jobOf(entry.experiment);
  return job === "clusters" || job === "outliers" ? entry![job] : undefined;
}

const withAnyNames = (experiment: Experiment) => ({ ...experiment, clusters: experiment.clusters?.count });

/** Whether a file's set-up is still the one that found these groups or rows. Groups can be named later. */
export const isDiscoveryOf = (made: StoredDiscovery | undefined, entry: ProjectFile | undefined) =>
  made !== undefined &&
  entry !== undefined &&
  isSameFile(made.dataFile, entry.file) &&
  hasTablesOf(made, entry) &&
  isSame(withAnyNames(made.experiment), withAnyNames(entry.experiment));

/** Those that the user set for a run, which may still be going. */
export const thresholdsIn = ({ runs, unfinished }: Project, key: string) =>
  [...runs, ...unfinished].find((run) => run.key === key)?.thresholds ?? [];

/** Whether a threshold's rule means the same for `experiment` as for the run. */
export const hasGoalOf = (run: SetUp, { target, task, classes }: Report, experiment: Experiment) =>
  targetOf(experiment) === target &&
  [run.experiment.task, task].includes(experiment.task) &&
  [run.experiment.positive, classes[1]].includes(experiment.positive);
