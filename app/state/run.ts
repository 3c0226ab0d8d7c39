/** The run in progress, and the one whose results are shown, and those before it. */
import { create } from "zustand";
import type { BackendChoice } from "../../src/compute/backend.ts";
import type { Evaluation } from "../../src/explain/evaluation.ts";
import type { ModelReport, Report } from "../../src/experiment/report.ts";
import type { Experiment } from "../../src/experiment/schema.ts";
import type { Progress } from "../../src/storage/record.ts";
import { engine } from "../../src/worker/client.ts";
import { DEFAULT_THRESHOLD } from "../../src/worker/schemas.ts";
import { dismissFailure, showFailure } from "./activity.ts";
import { downloadBlob } from "./downloads.ts";
import { applyEvent, NOT_STARTED, type LiveRun } from "./live-run.ts";
import { goTo, useScreen } from "./navigation.ts";
import { pack } from "./packed-runs.ts";
import { usePreview } from "./preview.ts";
import { runsToRelease } from "./run-memory.ts";
import { useWorkspace } from "./workspace.ts";

/** All that a run is made from. */
export interface SetUp {
  dataFile: File;
  testFile?: File;
  /** As it was when the run started. */
  experiment: Experiment;
}

/** A run that is going, or that a reload or a crash cut short. */
export interface Unfinished extends SetUp {
  backend: BackendChoice;
  checkpoints: Blob[];
  /** The checkpoints may hold a few cells more. */
  progress?: Progress;
}

export interface Run extends SetUp {
  id: string;
  /** From 1, in the order of starting. */
  number: number;
  started: Date;
  /** From the press of Train to the last model. */
  seconds: number;
  /**
   * The engine has let go of its rows and models, or has yet to be given those of a "stored" run.
   * The report and the charts remain.
   */
  released?: true | "stored";
  report: Report;
  /** By name, for the models that are done. */
  evaluations: ReadonlyMap<string, Evaluation>;
}

interface RunState {
  backend: BackendChoice;
  live?: LiveRun;
  unfinished?: Unfinished;
  stopping: boolean;
  /** The one whose results are shown. It is also in `history`. */
  run?: Run;
  /** The one shown most recently comes first. */
  history: Run[];
  /** The number of the latest run, even if it was removed. */
  runCount: number;
  /** The model that the user picked; without one, the winner is shown. */
  picked?: string;
  threshold: number;
}

/** A redraw takes a core from the training, so they thin out to one a second as a run goes on. */
const redrawDelay = (elapsedMs: number) => Math.min(1000, Math.max(250, elapsedMs / 2));

export function backendInUrl(): BackendChoice {
  const backend = new URLSearchParams(location.search).get("backend");
  return backend === "cpu" || backend === "webgpu" ? backend : "auto";
}

export const useRun = create<RunState>(() => ({
  backend: backendInUrl(),
  stopping: false,
  history: [],
  runCount: 0,
  threshold: DEFAULT_THRESHOLD,
}));

export const chooseBackend = (backend: BackendChoice) => useRun.setState({ backend });
export const setThreshold = (threshold: number) => useRun.setState({ threshold });

/** A model whose experiment set its threshold brings that along. */
export const pickModel = (picked: string) =>
  useRun.setState(({ run, threshold }) => ({
    picked,
    threshold: (run && shownModel(run.report, picked).threshold?.value) ?? threshold,
  }));

export const finishedModels = (report: Report) => report.models.filter(({ status }) => status === "done");

export const hasModels = ({ released, report }: Run) => !released && report.winner !== null;

/** A threshold can be picked after the run, and changes no fit. */
const fitAlike = (a: Experiment, b: Experiment) =>
  a === b ||
  JSON.stringify({ ...a, threshold: undefined }) === JSON.stringify({ ...b, threshold: undefined });

/** Whether the set-up is still the one that the run had. */
export const isOfWorkspace = (
  run: SetUp,
  { data, test, experiment }: ReturnType<typeof useWorkspace.getState>,
) => fitAlike(run.experiment, experiment) && run.dataFile === data?.file && run.testFile === test?.file;

export function shownModel({ models, winner }: Report, picked: string | undefined): ModelReport {
  const named = (name: string | null | undefined) => models.find((model) => model.name === name);
  return named(picked) ?? named(winner) ?? models.find(({ grid }) => grid.length > 0) ?? models[0];
}

async function evaluateAll(id: string, report: Report): Promise<Map<string, Evaluation>> {
  const evaluations = new Map<string, Evaluation>();
  for (const { name } of finishedModels(report)) {
    try {
      evaluations.set(name, await engine.evaluate(id, name));
    } catch (error) {
      showFailure(`Could not chart ${name}`, error);
    }
  }
  return evaluations;
}

/** Shows a run's results, and lets go of the models for which there is then no room. */
export function showRun(run: Run): void {
  const runs = [run, ...useRun.getState().history.filter(({ number }) => number !== run.number)];
  const surplus = runsToRelease(runs);
  const history = runs.map((other): Run => (surplus.includes(other) ? { ...other, released: true } : other));
  const threshold = shownModel(run.report, useRun.getState().picked).threshold?.value ?? DEFAULT_THRESHOLD;
  useRun.setState({ run, history, threshold });
  for (const { id } of surplus) void engine.release(id);
}

const progressOf = ({ metric, models }: Report): Progress => ({
  metric,
  models: models.map(({ name, cellCount, grid }) => ({
    name,
    cellCount,
    cells: grid.map(({ params, mean }) => ({ params, mean })),
  })),
});

async function keep(run: Omit<Run, "number" | "evaluations">): Promise<Run | undefined> {
  const { id, report } = run;
  const before = useRun.getState().run;
  const hasResults = report.models.some(
    ({ status, grid }) => status === "done" || grid.some(({ mean }) => mean !== null),
  );
  if (before && !hasResults) {
    const cause = report.models.find(({ error }) => error)?.error ?? "The run was stopped.";
    showFailure("Nothing finished, so the earlier results are kept", cause);
    await engine.release(id);
    return undefined;
  }
  const evaluations = await evaluateAll(id, report);
  const kept = { ...run, number: useRun.getState().runCount + 1, evaluations };
  useRun.setState({ runCount: kept.number });
  showRun(kept);
  return kept;
}

export async function train(): Promise<void> {
  const { data, test, experiment } = useWorkspace.getState();
  const { problem, checked, prepared } = usePreview.getState();
  if (!data || useRun.getState().live) return;
  // That screen has the settings that put it right.
  if (problem !== undefined && checked === experiment) return goTo(prepared?.failure ? "prepare" : "train");

  const origin = useScreen.getState();
  const started = new Date();
  const { backend, unfinished: earlier } = useRun.getState();
  const setUp = { dataFile: data.file, testFile: test?.file, experiment };
  const resumes = earlier !== undefined && isOfWorkspace(earlier, useWorkspace.getState());
  let unfinished: Unfinished = { checkpoints: [], ...(resumes && earlier), ...setUp, backend };
  let live = NOT_STARTED;
  let kept: Run | undefined;
  let isInterrupted = false;
  dismissFailure();
  useRun.setState({ live, unfinished, picked: undefined });
  goTo("results");
  let redraw = setTimeout(function again() {
    // Checkpoints come in batches, so only the cells of the last redraw are sure to be in one.
    const drawn = useRun.getState().live?.report;
    if (drawn) unfinished = { ...unfinished, progress: progressOf(drawn) };
    useRun.setState({ live, unfinished });
    redraw = setTimeout(again, redrawDelay(Date.now() - started.getTime()));
  }, redrawDelay(0));
  try {
    if (resumes) await engine.restoreCheckpoints(unfinished.checkpoints);
    const { id, report } = await engine.train(
      data.table.id,
      experiment,
      backend,
      (event) => {
        live = applyEvent(live, event);
        if (event.type !== "checkpoint") return;
        unfinished = { ...unfinished, checkpoints: [...unfinished.checkpoints, event.blob] };
      },
      test?.table.id,
    );
    kept = await keep({ ...setUp, id, started, seconds: (Date.now() - started.getTime()) / 1000, report });
  } catch (error) {
    isInterrupted = error instanceof Error && error.name === "EngineStopped";
    showFailure(useRun.getState().stopping ? "Stopped" : "Could not train", error);
    // A resumed run that cannot start, for want of a GPU say, keeps its cells.
    isInterrupted ||= resumes && !useRun.getState().stopping;
    if (!isInterrupted) goTo(origin);
  }
  clearTimeout(redraw);
  // The checkpoints stay in the storage until the packed run can take their place.
  const packing =
    kept &&
    pack(kept).catch((error: unknown) => {
      showFailure("Could not save the run", error);
      useRun.setState((state) => ({ unfinished: state.unfinished ?? unfinished }));
    });
  useRun.setState({ live: undefined, stopping: false, unfinished: isInterrupted ? unfinished : undefined });
  await packing;
}

export function stop(): void {
  useRun.setState({ stopping: true });
  engine.stop().catch((error: unknown) => showFailure("Could not stop", error));
}

/** The same JSON as the command line writes. */
export function downloadReport(report: Report): void {
  const blob = new Blob([`${JSON.stringify(report, null, 2)}\n`], { type: "application/json" });
  downloadBlob(blob, `${report.target}-report.json`);
}
