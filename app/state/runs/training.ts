/** Starting a run, following it, keeping what comes of it, and going back to an earlier one. */
import type { Report } from "../../../src/experiment/results/report.ts";
import type { Evaluation } from "../../../src/explain/evaluation.ts";
import { newKey } from "../../../src/storage/client.ts";
import type { Progress, Unfinished } from "../../../src/storage/project.ts";
import type { TrainEvent } from "../../../src/worker/api.ts";
import { engine, EngineStopped } from "../../../src/worker/client.ts";
import { hold, holdTables, keep, modelsOf, reading, tablesOf } from "../engine/cache.ts";
import { perform, settle, trimCache } from "../engine/jobs.ts";
import { preview } from "../engine/preview.ts";
import { sheetOf } from "../files/versions.ts";
import { isSetUpOf, setUpOf } from "../project/document.ts";
import { act, currentEntry, currentProject } from "../project/store.ts";
import { showFailure } from "../view/activity.ts";
import { goTo, goToLater } from "../view/navigation.ts";
import type { Screen } from "../view/screens.ts";
import { setView, view } from "../view/view.ts";
import { applyEvent, notStarted } from "./live-run.ts";
import { allRuns, finishedModels, shownRun, type Run } from "./run.ts";

type Show = (screen: Screen) => void;

/** A redraw takes a core from the training, so they thin out to one a second as a run goes on. */
const redrawDelay = (elapsedMs: number) => Math.min(1000, Math.max(250, elapsedMs / 2));

async function evaluateAll(id: string, report: Report, earlier?: Run): Promise<Map<string, Evaluation>> {
  const evaluations = new Map<string, Evaluation>();
  for (const { name } of finishedModels(report)) {
    try {
      evaluations.set(name, earlier?.evaluations.get(name) ?? (await engine.evaluate(id, name)));
    } catch (error) {
      if (!(error instanceof EngineStopped)) showFailure(`Could not chart ${name}`, error);
    }
  }
  return evaluations;
}

const progressOf = ({ metric, models }: Report): Progress => ({
  metric,
  models: models.map(({ name, cellCount, grid }) => ({
    name,
    cellCount,
    cells: grid.map(({ params, mean }) => ({ params, mean })),
  })),
});

/** The results do not wait for it. */
function packLater(key: string, id: string): void {
  const own = engine.packRun(id).then(
    (packed) => act.setPacked(key, packed),
    (error: unknown) => showFailure("Could not save the run", error),
  );
  const packing: Promise<unknown> = Promise.all([view().packing, own]).then(
    () => view().packing === packing && setView({ packing: undefined }),
  );
  setView({ packing });
}

const setUpIn = ({ key, dataFile, testFile, related, experiment }: Unfinished) => ({
  key,
  dataFile,
  testFile,
  related,
  experiment,
});

const secondsSince = (started: Date) => (Date.now() - started.getTime()) / 1000;

async function runSoFar(
  from: Unfinished,
  started: Date,
  id: string,
  report: Report,
  earlier?: Run,
): Promise<Run> {
  const evaluations = await evaluateAll(id, report, earlier);
  const number = currentProject().runCount + 1;
  return {
    ...setUpIn(from),
    id,
    number,
    started,
    seconds: secondsSince(started),
    isGoing: true,
    report,
    evaluations,
  };
}

async function addResults(
  from: Unfinished,
  started: Date,
  models: { id: string; report: Report },
  soFar?: Run,
) {
  const [{ key }, { id, report }, seconds] = [from, models, secondsSince(started)];
  const hasResults = report.models.some(
    ({ status, grid, unfinished }) =>
      status === "done" || unfinished || grid.some(({ mean }) => mean !== null),
  );
  if (shownRun() && !hasResults) {
    const cause = report.models.find(({ error }) => error)?.error ?? "The run was stopped.";
    showFailure("Nothing finished, so the earlier results are kept", cause);
    act.forgetRun(key);
    return engine.release(id);
  }
  const results = { report, evaluations: await evaluateAll(id, report, soFar) };
  packLater(key, id);
  act.addRun({ ...setUpIn(from), started: started.toISOString(), seconds, thresholds: [], results });
  keep(modelsOf(currentProject().runs[0]), models);
}

/** Earlier runs give way to one that may need their memory, if their models can be loaded again. */
async function makeRoom(): Promise<void> {
  await view().packing;
  if (view().live) trimCache(({ packed }) => !packed);
}

async function start(from: Unfinished, show: Show): Promise<void> {
  if (view().live) return;
  const [origin, started] = [view().screen, new Date()];
  const resumes = currentProject().unfinished.some(({ key }) => key === from.key);
  let unfinished = from;
  let live = notStarted(from.key);
  setView({ live, failure: undefined });
  act.trackRun(unfinished);
  act.pickModel(undefined);
  show("results");
  const goBackTo = goToLater();
  let redraw = setTimeout(function again() {
    // Checkpoints come in batches, so only the trials of the last redraw are sure to be in one.
    const drawn = view().live?.report;
    if (drawn) unfinished = { ...unfinished, progress: progressOf(drawn) };
    act.trackRun(unfinished);
    setView({ live });
    redraw = setTimeout(again, redrawDelay(Date.now() - started.getTime()));
  }, redrawDelay(0));
  let [doneCount, evaluating] = [0, Promise.resolve()];
  function onEvent(event: TrainEvent) {
    live = applyEvent(live, event);
    if (event.type === "report" && finishedModels(event.report).length > doneCount) {
      doneCount = finishedModels(event.report).length;
      evaluating = evaluating.then(async () => {
        const run = await runSoFar(from, started, live.id!, event.report, live.run);
        live = { ...live, run };
      });
    }
    if (event.type === "short-of-memory") void makeRoom();
    if (event.type === "checkpoint")
      unfinished = { ...unfinished, checkpoints: [...unfinished.checkpoints, event.blob] };
  }
  try {
    const [table, test] = await holdTables(from);
    if (resumes) await engine.restoreCheckpoints(from.checkpoints);
    // Until now the engine had no run to stop.
    if (view().stopping) throw new Error("The run was stopped before any model had started.");
    const models = await engine.train(table, from.experiment, from.backend, onEvent, test).finally(() => {
      clearTimeout(redraw);
      act.trackRun(unfinished);
    });
    await evaluating;
    await addResults(from, started, models, live.run);
  } catch (error) {
    clearTimeout(redraw);
    const hasDied = error instanceof EngineStopped;
    if (!hasDied) showFailure(view().stopping ? "Stopped" : "Could not train", error);
    // A resumed run that is stopped at once or cannot start, for want of a GPU say, keeps its trials.
    if (!hasDied && !resumes) {
      act.forgetRun(from.key);
      goBackTo(origin);
    }
  }
  setView({ live: undefined, stopping: false });
  await Promise.all([settle(), view().packing]);
}

/** Goes on with the interrupted run that has this very set-up, if there is one. */
export async function train(): Promise<void> {
  const [entry, { backend, unfinished }] = [currentEntry(), currentProject()];
  const { problem, checked, prepared } = preview();
  if (!entry) return;
  // That screen has the settings that put it right.
  if (problem !== undefined && checked === entry.experiment)
    return goTo(prepared?.failure ? "prepare" : "train");
  const hasEnded = ({ key }: Unfinished) => allRuns().some((run) => run.key === key);
  const earlier = unfinished.find((run) => isSetUpOf(run, entry) && !hasEnded(run));
  await start({ key: newKey(), checkpoints: [], ...earlier, ...setUpOf(entry), backend }, goTo);
}

/** It runs with its own files and set-up, and leaves those on the screens as they are. */
export const resume = (run: Unfinished, show: Show = goTo) => start(run, show);

export function stop(): void {
  setView({ stopping: true });
  engine.stop().catch((error: unknown) => showFailure("Could not stop", error));
}

/** The data is read first, so that a file that cannot be read changes nothing. */
export const restoreRun = (run: Run) =>
  perform({ ...reading(run.dataFile), failed: "Could not open the run's files again" }, async (onProgress) =>
    act.restoreRun(run.key, sheetOf(await hold(tablesOf(run).data, onProgress))),
  );
