/** The run in progress, and the last one that left results. */
import { create } from "zustand";
import type { BackendChoice } from "../../src/compute/backend.ts";
import type { Evaluation } from "../../src/explain/evaluation.ts";
import type { ModelReport, Report } from "../../src/experiment/report.ts";
import type { Experiment } from "../../src/experiment/schema.ts";
import { engine } from "../../src/worker/client.ts";
import { DEFAULT_THRESHOLD } from "../../src/worker/schemas.ts";
import { dismissFailure, showFailure } from "./activity.ts";
import { downloadBlob } from "./downloads.ts";
import { applyEvent, NOT_STARTED, type LiveRun } from "./live-run.ts";
import { goTo, useScreen } from "./navigation.ts";
import { usePreview } from "./preview.ts";
import { useWorkspace } from "./workspace.ts";

export interface Run {
  id: string;
  /** As it was when the run started. */
  experiment: Experiment;
  report: Report;
  /** By name, for the models that are done. */
  evaluations: ReadonlyMap<string, Evaluation>;
}

interface RunState {
  backend: BackendChoice;
  live?: LiveRun;
  stopping: boolean;
  run?: Run;
  /** The model that the user picked; without one, the winner is shown. */
  picked?: string;
  threshold: number;
}

/** The page redraws at this pace, however fast the events come. */
const REDRAW_MS = 250;

function backendInUrl(): BackendChoice {
  const backend = new URLSearchParams(location.search).get("backend");
  return backend === "cpu" || backend === "webgpu" ? backend : "auto";
}

export const useRun = create<RunState>(() => ({
  backend: backendInUrl(),
  stopping: false,
  threshold: DEFAULT_THRESHOLD,
}));

export const chooseBackend = (backend: BackendChoice) => useRun.setState({ backend });
export const pickModel = (picked: string) => useRun.setState({ picked });
export const setThreshold = (threshold: number) => useRun.setState({ threshold });

export const finishedModels = (report: Report) => report.models.filter(({ status }) => status === "done");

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

async function keep(id: string, experiment: Experiment, report: Report): Promise<void> {
  const before = useRun.getState().run;
  const hasResults = report.models.some(
    ({ status, grid }) => status === "done" || grid.some(({ mean }) => mean !== null),
  );
  if (before && !hasResults) {
    const cause = report.models.find(({ error }) => error)?.error ?? "The run was stopped.";
    showFailure("Nothing finished, so the earlier results are kept", cause);
    return engine.release(id);
  }
  const evaluations = await evaluateAll(id, report);
  useRun.setState({ run: { id, experiment, report, evaluations }, threshold: DEFAULT_THRESHOLD });
  if (before) await engine.release(before.id);
}

export async function train(): Promise<void> {
  const { data, experiment } = useWorkspace.getState();
  const { problem, checked } = usePreview.getState();
  if (!data || useRun.getState().live) return;
  // The set-up screen has the settings that put it right.
  if (problem !== undefined && checked === experiment) return goTo("train");

  const origin = useScreen.getState();
  let live = NOT_STARTED;
  dismissFailure();
  useRun.setState({ live, picked: undefined });
  goTo("results");
  const redraw = setInterval(() => useRun.setState({ live }), REDRAW_MS);
  try {
    const { id, report } = await engine.train(
      data.table.id,
      experiment,
      useRun.getState().backend,
      (event) => {
        live = applyEvent(live, event);
      },
    );
    await keep(id, experiment, report);
  } catch (error) {
    showFailure(useRun.getState().stopping ? "Stopped" : "Could not train", error);
    goTo(origin);
  }
  clearInterval(redraw);
  useRun.setState({ live: undefined, stopping: false });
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
