/** The actions on the project's runs and models. Each takes the document and gives the next. */
import type { BackendChoice } from "../../../src/compute/backend.ts";
import type { Report, ThresholdReport } from "../../../src/experiment/results/report.ts";
import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import type {
  Project,
  ProjectRun,
  SetUp,
  StoredDiscovery,
  StoredForecast,
  Unfinished,
} from "../../../src/storage/project.ts";
import { jobOf } from "../experiment/job.ts";
import { hasGoalOf, isSameFile, openEntry, testFileOf, thresholdsIn } from "./document.ts";
import { FILE_EDITS, inFile, nextId } from "./file-actions.ts";

const except = <Item extends { key: string }>(items: Item[], key: string) =>
  items.filter((item) => item.key !== key);

const inRun = (project: Project, key: string, change: (run: ProjectRun) => Partial<ProjectRun>): Project => ({
  ...project,
  runs: project.runs.map((run) => (run.key === key ? { ...run, ...change(run) } : run)),
});

const preferLoaded = (project: Project, preferred: boolean): Project => ({
  ...project,
  loadedModel: project.loadedModel && { ...project.loadedModel, preferred },
});

/** A pick among the run's models is a newer choice than the loaded model. */
const pickModel = (project: Project, picked: string | undefined) =>
  preferLoaded({ ...project, picked }, false);

const showRun = (project: Project, run: ProjectRun) =>
  pickModel({ ...project, runs: [run, ...except(project.runs, run.key)] }, undefined);

const discardUnfinished = (project: Project, key: string): Project => ({
  ...project,
  unfinished: except(project.unfinished, key),
});

/** Undefined puts back the one that the run gave the model. */
function setThreshold(
  project: Project,
  key: string,
  model: string,
  threshold: ThresholdReport | undefined,
): Project {
  const thresholds = [
    ...thresholdsIn(project, key).filter((set) => set.model !== model),
    ...(threshold ? [{ ...threshold, model }] : []),
  ];
  const unfinished = project.unfinished.map((run) => (run.key === key ? { ...run, thresholds } : run));
  return { ...inRun(project, key, () => ({ thresholds })), unfinished };
}

export const RUN_EDITS = {
  /** Shows it with its file and set-up. A file that has since been removed or renewed comes back beside the others. */
  restoreRun(project: Project, key: string, sheet: string | undefined): Project {
    const run = project.runs.find((other) => other.key === key);
    if (!run) return project;
    const { dataFile: file, testFile, related, experiment } = run;
    const sheets = project.files.filter((entry) => isSameFile(entry.file, file));
    const known = sheets.find((entry) => entry.sheet === sheet) ?? sheets.find((entry) => !entry.sheet);
    const entry = { ...(known ?? { id: nextId(project), file }), sheet, related, experiment };
    const shown = { ...showRun(project, run), open: entry.id };
    const restored = known
      ? inFile(shown, entry.id, () => entry)
      : { ...shown, files: [...shown.files, entry] };
    return isSameFile(testFileOf(entry), testFile)
      ? restored
      : FILE_EDITS.setTestFile(restored, entry.id, testFile);
  },

  removeRun: (project: Project, key: string): Project => ({ ...project, runs: except(project.runs, key) }),

  discardUnfinished,

  setThreshold,

  /** The rule goes into an experiment with the same goal, since a later run's models will each need a value of their own. */
  setThresholdAndRule(
    project: Project,
    run: SetUp & { key: string; report: Report },
    model: string,
    threshold: ThresholdReport | undefined,
    rule: Experiment["threshold"],
  ): Project {
    const entry = openEntry(project);
    const set = setThreshold(project, run.key, model, threshold);
    const isSameGoal = entry && hasGoalOf(run, run.report, entry.experiment);
    return isSameGoal ? FILE_EDITS.editExperiment(set, { threshold: rule }) : set;
  },

  setLoadedModel: (project: Project, file: File): Project => ({
    ...project,
    loadedModel: { file, preferred: true },
  }),
};

export const RUN_EVENTS = {
  /** The thresholds are the user's, and stay as they are. */
  trackRun(project: Project, run: Unfinished): Project {
    const { thresholds } = project.unfinished.find(({ key }) => key === run.key) ?? run;
    return {
      ...project,
      unfinished: [{ ...run, ...(thresholds && { thresholds }) }, ...except(project.unfinished, run.key)],
    };
  },

  /** For one that came to nothing. */
  forgetRun: discardUnfinished,

  addRun(project: Project, run: Omit<ProjectRun, "number">): Project {
    const number = project.runCount + 1;
    const thresholds = [...run.thresholds, ...thresholdsIn(project, run.key)];
    return { ...showRun(project, { ...run, number, thresholds }), runCount: number, picked: project.picked };
  },

  /** The pack takes the place of its checkpoints. */
  setPacked: (project: Project, key: string, packed: Blob) =>
    discardUnfinished(
      inRun(project, key, () => ({ packed })),
      key,
    ),

  setForecast: (project: Project, id: number, forecast: StoredForecast) =>
    inFile(project, id, ({ file }) => (file.name === forecast.dataFile.name ? { forecast } : {})),

  setDiscovery: (project: Project, id: number, found: StoredDiscovery) =>
    inFile(project, id, ({ file }) =>
      file.name === found.dataFile.name ? { [jobOf(found.experiment)]: found } : {},
    ),

  pickModel,

  pickLoadedModel: (project: Project) => preferLoaded(project, true),

  chooseBackend: (project: Project, backend: BackendChoice): Project => ({ ...project, backend }),
};
