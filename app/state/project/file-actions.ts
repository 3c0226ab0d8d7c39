/** The actions on the project's files and their set-ups. Each takes the document and gives the next. */
import type { Remedy } from "../../../src/base/notice.ts";
import type { ForecastSpec } from "../../../src/experiment/spec/forecast.ts";
import type { Experiment, PredictFor } from "../../../src/experiment/spec/schema.ts";
import type { ReadOptions } from "../../../src/io/read-options.ts";
import type { StepOf } from "../../../src/prepare/step.ts";
import type { ExploreView, Project, ProjectFile, Related, SecondFile } from "../../../src/storage/project.ts";
import { isSame } from "../../../src/worker/declarations.ts";
import { edited, editedByForm, forTarget, withAnswer, withoutColumns } from "../experiment/edits.ts";
import { isAsked, JOBS, type Job } from "../experiment/job.ts";
import { remedied } from "../experiment/remedy.ts";
import { withoutUnset } from "../experiment/without-unset.ts";
import { BLANK, fileStem, hasSetUp, roleOf } from "./document.ts";
import { followingReading, linked, withTable } from "./related.ts";

export function inFile(
  project: Project,
  id: number,
  change: (entry: ProjectFile) => Partial<ProjectFile>,
): Project {
  const files = project.files.map((entry) => (entry.id === id ? { ...entry, ...change(entry) } : entry));
  return { ...project, files };
}

const inOpenFile = (project: Project, change: (entry: ProjectFile) => Partial<ProjectFile>) =>
  inFile(project, project.open, change);

const inExperiment = (project: Project, change: (experiment: Experiment) => Experiment) =>
  inOpenFile(project, ({ experiment }) => ({ experiment: change(experiment) }));

export const nextId = ({ files }: Project) => 1 + Math.max(0, ...files.map(({ id }) => id));

/** A file that has been read, with the set-up that it is to have. */
export interface Arrival extends Omit<ProjectFile, "id"> {
  /** The project's file that it is, or is a new version of. */
  id?: number;
}

export const NEW_EXPLORE_VIEW: ExploreView = {
  tab: "columns",
  raw: false,
  columnFilter: "",
  studio: { kind: "histogram", choices: {} },
};

/** Nothing but the choice of the sheet would be lost with it. */
const isUntouched = ({ experiment, testFile, second, explore }: ProjectFile) =>
  !(hasSetUp(experiment) || testFile || second || explore) &&
  isSame({ ...experiment.read, file: undefined, sheet: undefined, sample: undefined }, {});

export const FILE_EDITS = {
  /** `opens` is false for a file that is only added. `endsWait` is for one whose experiment was the waiting one. */
  putFile(project: Project, arrival: Arrival, { opens = true, endsWait = false } = {}): Project {
    const { file } = arrival;
    const earlier = project.files.find(({ id }) => id === arrival.id);
    const id = earlier?.id ?? nextId(project);
    const entry = { ...earlier, ...arrival, id, experiment: { ...arrival.experiment, data: file.name } };
    // The first file of a name is the one that queries know by it, so a new one goes before its namesakes.
    const isOlder = (other: File) =>
      other.name === file.name && other !== file && other !== earlier?.file && file !== earlier?.file;
    const place = project.files.findIndex((other) => other === earlier || isOlder(other.file));
    const files = project.files
      .filter((other) => other !== earlier)
      .map((other) => (other.file === earlier?.file ? { ...other, file } : other))
      .toSpliced(place < 0 ? Infinity : place, 0, entry)
      .map((other, _, all) => linked(other, all, file));
    return {
      ...project,
      name: project.name || entry.experiment.name?.trim() || fileStem(file.name) || "Untitled",
      files,
      open: opens || project.files.length === 0 ? id : project.open,
      waiting: endsWait ? undefined : project.waiting,
    };
  },

  /** Goes on to another sheet of a file. The one that is left, called `left`, stays if it was worked on. */
  openSheet(
    project: Project,
    id: number,
    left: string | undefined,
    sheet: string | undefined,
    experiment: Experiment,
  ): Project {
    const from = project.files.find((entry) => entry.id === id);
    if (!from || left === sheet) return project;
    const known = project.files.find(
      (other) => other !== from && other.file === from.file && other.sheet === sheet,
    );
    const entry = known ?? { id: nextId(project), file: from.file, sheet, experiment };
    const inItsPlace = [...(isUntouched(from) ? [] : [{ ...from, sheet: left }]), ...(known ? [] : [entry])];
    return {
      ...project,
      files: project.files.flatMap((other) => (other === from ? inItsPlace : other)),
      open: entry.id,
    };
  },

  /** The last one stays. Runs keep the files that they were trained on. */
  removeFile(project: Project, id: number): Project {
    const files = project.files
      .filter((entry) => entry.id !== id)
      .map((entry) => (entry.offer?.partner === id ? { ...entry, offer: undefined } : entry));
    return files.length === 0
      ? project
      : { ...project, files, open: project.open === id ? files[0].id : project.open };
  },

  setReading: (project: Project, id: number, read: ReadOptions | undefined, sheet?: string) =>
    followingReading(
      project,
      inFile(project, id, ({ experiment }) => ({ sheet, experiment: edited(experiment, { read }) })),
      id,
    ),

  /** The way that forms change the experiment. A key set to undefined goes back to its default. */
  editExperiment: (project: Project, changes: Partial<Experiment>) =>
    inExperiment(project, (experiment) => editedByForm(experiment, changes)),

  chooseTarget: (project: Project, target: string) =>
    inExperiment(project, (experiment) => forTarget(experiment, target)),

  /** A job that the file has done before comes back with the settings that it had. */
  chooseJob: (project: Project, job: Job, target?: string) =>
    inOpenFile(project, ({ experiment, forecast }) => ({
      experiment: edited(target === undefined ? experiment : forTarget(experiment, target), {
        task: JOBS[job].needsTarget ? undefined : (job as Experiment["task"]),
        forecast:
          job === "forecast" ? (experiment.forecast ?? forecast?.experiment.forecast ?? {}) : undefined,
      }),
    })),

  editClusters: (project: Project, changes: NonNullable<Experiment["clusters"]>) =>
    inExperiment(project, (experiment) =>
      edited(experiment, { clusters: withoutUnset({ ...experiment.clusters, ...changes }) }),
    ),

  editForecast: (project: Project, changes: ForecastSpec) =>
    inExperiment(project, (experiment) => ({
      ...experiment,
      forecast: withoutUnset({ ...experiment.forecast, ...changes }) ?? {},
    })),

  /** Undefined leaves out a file that came with the data, too. */
  setFutureFile: (project: Project, id: number, futureFile: File | undefined) =>
    inFile(project, id, (entry) => ({
      futureFile,
      second: (futureFile ?? entry.futureFile) ? entry.second : undefined,
    })),

  chooseAnswer: (project: Project, answer: PredictFor | undefined) =>
    inExperiment(project, (experiment) => withAnswer(experiment, answer)),

  applyRemedy: (project: Project, id: number, remedy: Remedy) =>
    followingReading(
      project,
      inFile(project, id, ({ experiment }) => ({ experiment: remedied(experiment, remedy) })),
      id,
    ),

  setWaiting: (project: Project, waiting: Experiment | undefined): Project => ({ ...project, waiting }),

  /** Steps and a target that need a lacking column stay, and say so: only the user knows what should replace it. */
  keepSetUp: (project: Project, lacking: string[]) =>
    inOpenFile(project, ({ experiment }) => ({
      misfit: undefined,
      experiment: edited(withoutColumns(experiment, lacking), {
        exclude: experiment.exclude?.filter((name) => !lacking.includes(name)),
      }),
    })),

  startAfresh: (project: Project) =>
    inOpenFile(project, ({ experiment: { data, read } }) => ({
      misfit: undefined,
      experiment: edited(BLANK, { data, read }),
    })),

  setTestFile: (project: Project, id: number, testFile: File | undefined) =>
    inFile(project, id, ({ second, experiment }) => ({
      testFile,
      second: second && roleOf(second, experiment) === "score" ? second : undefined,
    })),

  /** The one column that it lacks becomes the target, unless there is one. */
  setSecondFile: (project: Project, id: number, second: SecondFile | undefined) =>
    inFile(project, id, ({ experiment }) => {
      if (!second) return { second };
      const { suspects, submission } = second;
      const target =
        suspects.length === 1 ? suspects[0] : suspects.find((name) => submission?.includes(name));
      const isNew = target !== undefined && !isAsked(experiment);
      return { second, testFile: undefined, experiment: isNew ? forTarget(experiment, target) : experiment };
    }),

  /** An edit of the steps, after which one of them joins this table. */
  editWithTable: (project: Project, changes: Partial<Experiment>, table: Related) =>
    inOpenFile(project, ({ experiment, related }) => ({
      experiment: editedByForm(experiment, changes),
      related: withTable(related, table),
    })),

  /** Takes up the offer of the file `offerId`, and turns to the main table. A list of features gains the new columns. */
  join(
    project: Project,
    id: number,
    place: number,
    step: StepOf<"join">,
    file: File,
    offerId: number,
  ): Project {
    const joined = inFile(project, id, ({ experiment, related }) => ({
      related: withTable(related, { name: step.table, file }),
      experiment: edited(experiment, {
        prepare: (experiment.prepare ?? []).toSpliced(place, 0, step),
        features: experiment.features?.concat(step.columns!.map(({ name }) => name!)),
      }),
    }));
    return FILE_MOVES.showFile(
      inFile(joined, offerId, () => ({ offer: undefined })),
      id,
    );
  },

  swapOffer: (project: Project, id: number) =>
    inFile(project, id, ({ offer }) => ({ offer: offer && { ...offer, isMain: !offer.isMain } })),

  declineOffer: (project: Project, id: number) => inFile(project, id, () => ({ offer: undefined })),

  setSqlText: (project: Project, sql: string): Project => ({ ...project, sql }),
};

export const FILE_MOVES = {
  showFile: (project: Project, open: number): Project =>
    project.files.some(({ id }) => id === open) ? { ...project, open } : project,

  explore: (project: Project, changes: Partial<ExploreView>) =>
    inOpenFile(project, ({ explore = NEW_EXPLORE_VIEW }) => ({ explore: { ...explore, ...changes } })),
};
