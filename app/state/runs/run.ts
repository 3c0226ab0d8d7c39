/** The project's runs as the screens see them: each with its results, and with its id in the engine. */
import { useShallow } from "zustand/react/shallow";
import type { ModelReport, Report } from "../../../src/experiment/results/report.ts";
import type { ProjectRun } from "../../../src/storage/project.ts";
import { held, modelsOf, useDerived } from "../engine/cache.ts";
import { currentProject, useProject } from "../project/store.ts";
import { useView, view } from "../view/view.ts";
import type { Run } from "./live-run.ts";

export type { Run };

/** By the handle of its models, or else by its results. */
const known = new WeakMap<object, Run>();

function asShown(run: ProjectRun): Run[] {
  const { results, thresholds: _, ...rest } = run;
  if (!results) return [];
  const models = held(modelsOf(run));
  const owner = models ?? results;
  if (known.get(owner)?.number !== run.number) {
    const started = new Date(run.started);
    known.set(owner, { ...rest, ...results, id: run.key, ...models, started, released: !models });
  }
  // Packing ends after the results are shown, and must not redraw them.
  return [Object.assign(known.get(owner)!, { packed: run.packed })];
}

/** The one shown most recently comes first. */
export const allRuns = () => currentProject().runs.flatMap(asShown);
/** One that is going takes over with its first finished model. */
export const shownRun = () => view().live?.run ?? allRuns().at(0);

export const useRuns = () => useDerived(useShallow(allRuns) as typeof allRuns);
export const useShownRun = () => useDerived(shownRun);
export const useIsRunning = () => useView(({ live, work }) => (live ?? work) !== undefined);

/** Those that a reload or a crash cut short. */
export function useInterrupted() {
  const isBusy = useView(({ live, packing }) => Boolean(live ?? packing));
  const unfinished = useProject((project) => project.unfinished);
  return isBusy ? [] : unfinished;
}

export function requireNoRun(): void {
  if (view().live ?? view().work) throw new Error("A run is going. Stop it first, or let it finish.");
}

export const finishedModels = (report: Report) => report.models.filter(({ status }) => status === "done");

export const hasModels = ({ released, report }: Run) => !released && report.winner !== null;

/** Whether the engine holds the rows that the run was scored on. */
export const hasRows = ({ released, report }: Run) =>
  !released && !report.notices.some(({ code }) => code === "data-changed");

export function shownModel({ models, winner }: Report, picked: string | undefined): ModelReport {
  const named = (name: string | null | undefined) => models.find((model) => model.name === name);
  return named(picked) ?? named(winner) ?? models.find(({ grid }) => grid.length > 0) ?? models[0];
}
