/** Jobs take turns, so the file dropped last is the one that stays. After each, the cache catches up with the document. */
import type { ProjectFile, SetUp } from "../../../src/storage/project.ts";
import { EngineStopped } from "../../../src/worker/client.ts";
import { discoveryOf, setUpOf } from "../project/document.ts";
import { currentEntry, currentProject, useTimeline } from "../project/store.ts";
import { runsToRelease } from "../runs/memory.ts";
import { allRuns, shownRun, type Run } from "../runs/run.ts";
import { attempt, type OnProgress, type Words } from "../view/activity.ts";
import { goToLater, type Lead } from "../view/navigation.ts";
import { setView, view } from "../view/view.ts";
import {
  discoveryIn,
  forecastIn,
  hold,
  modelIn,
  modelsOf,
  partsOf,
  releaseAllBut,
  slotOf,
  tablesOf,
  type Resource,
} from "./cache.ts";
import { openFuture } from "./open-tables.ts";

const present = (resources: (Resource | undefined)[]) => resources.filter((one) => one !== undefined);

const tablesFor = (setUp: SetUp | undefined) =>
  setUp ? [...partsOf(setUp), ...Object.values(tablesOf(setUp))] : [];

/** What the screens need. A run that is going may need the memory of the one before it. */
function needed(): Resource[] {
  const [entry, run, { loadedModel }] = [currentEntry(), shownRun(), currentProject()];
  const found = discoveryOf(entry);
  return present([
    ...tablesFor(entry && setUpOf(entry)),
    openFuture(),
    found && discoveryIn(found.packed),
    entry?.experiment.forecast && entry.forecast && forecastIn(entry.forecast.packed),
    run && !view().live ? modelsOf(run) : undefined,
    loadedModel && modelIn(loadedModel.file),
  ]);
}

/** Frees the rest. `spares` says which earlier runs may stay, if there is room for them. */
export function trimCache(spares = (_run: Run) => true): void {
  const runs = allRuns();
  const gone = runsToRelease(runs);
  const going = currentProject().unfinished.find(({ key }) => key === view().live?.key);
  const earlier = runs.filter((run) => !run.released && !gone.includes(run) && spares(run));
  releaseAllBut(present([...needed(), ...tablesFor(going), ...earlier.map(modelsOf)]));
}

/** What has failed is not tried again unasked. */
async function catchUp(): Promise<void> {
  trimCache();
  const missing = view().recovery === "halted" ? undefined : needed().find((resource) => !slotOf(resource));
  if (!missing) return;
  await attempt(missing.words, (onProgress) =>
    // The engine's recovery says so, and starts again.
    hold(missing, onProgress).catch(
      (error: unknown) => error instanceof EngineStopped || Promise.reject(error),
    ),
  );
  await catchUp();
}

let queue: Promise<unknown> = Promise.resolve();

/** Resolves when the jobs so far are done, and the engine holds what the document needs. */
export const settle = () => (queue = queue.then(catchUp));

useTimeline.subscribe(() => void settle());

/**
 * Says whether the job came to its end. It shows what it has made with `leadTo`, which leaves the user on a screen
 * that they chose meanwhile. `lead` is given where the job is a later part of what the user asked for.
 */
export async function perform(
  words: Words,
  job: (onProgress: OnProgress, leadTo: Lead) => Promise<unknown>,
  lead = goToLater(),
): Promise<boolean> {
  const done = queue.then(() => {
    setView({ failure: undefined });
    return attempt(words, (onProgress) => job(onProgress, lead));
  });
  queue = done;
  await settle();
  return done;
}

/** On the file that is on show now: another may be open by the job's turn. */
export function performOnFile(
  words: Words,
  job: (entry: ProjectFile, onProgress: OnProgress) => Promise<void>,
) {
  const { open } = currentProject();
  return perform(words, async (onProgress) => {
    const entry = currentProject().files.find(({ id }) => id === open);
    if (entry) await job(entry, onProgress);
  });
}

/** For something that could not be loaded, or whose reading was stopped. */
export const loadAgain = (resource: Resource) =>
  perform(resource.words, (onProgress) => hold(resource, onProgress));
