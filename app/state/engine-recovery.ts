/** When the engine dies, a new one gets the page's work, and a run goes on from its checkpoints. */
import { create } from "zustand";
import { onEngineRestart } from "../../src/worker/client.ts";
import { useActivity } from "./activity.ts";
import { usePrediction } from "./prediction.ts";
import { reopenInEngine } from "./project-restore.ts";
import { isOfWorkspace, useRun } from "./run.ts";
import { trainAndShow } from "./training.ts";
import { useWorkspace } from "./workspace.ts";

/** "repeating" leaves a run for the user to resume; "halted" opens nothing until the user asks. */
export type Recovery = "reopened" | "resumed" | "repeating" | "halted";

export const useRecovery = create<{ recovery?: Recovery }>(() => ({}));
export const dismissRecovery = () => useRecovery.setState({ recovery: undefined });

/** So many deaths within the window are taken to come from the work itself. */
const REPEATING = 3;
const WINDOW_MS = 30 * 60_000;

let deaths: number[] = [];

function resume(): boolean {
  const { unfinished } = useRun.getState();
  // Resuming would undo what the user has changed since the run started.
  if (!unfinished || !isOfWorkspace(unfinished, useWorkspace.getState())) return false;
  useRun.setState({ backend: unfinished.backend });
  // The user asked for nothing, so the screen stays.
  void trainAndShow(() => undefined);
  return true;
}

async function recover(recovery: Recovery): Promise<void> {
  const own = deaths;
  const wasRunning = useRun.getState().live !== undefined;
  // The calls that were under way report their failures first.
  await new Promise((resolve) => setTimeout(resolve));
  const cutShort = wasRunning ? undefined : useActivity.getState().failure;
  if (recovery !== "halted") await reopenInEngine();
  if (deaths !== own) return;
  if (recovery === "halted") useActivity.setState({ failure: undefined });
  else if (useActivity.getState().failure) return;
  else if (recovery === "resumed" && !resume()) recovery = "reopened";
  if (cutShort && recovery !== "halted") useActivity.setState({ failure: cutShort });
  useRecovery.setState({ recovery });
}

export function reopenAfterHalt(): void {
  dismissRecovery();
  void recover("reopened");
}

onEngineRestart(() => {
  if (!useWorkspace.getState().data && !usePrediction.getState().loaded) return;
  const { live, stopping } = useRun.getState();
  deaths = [...deaths.filter((time) => Date.now() - time < WINDOW_MS), Date.now()];
  dismissRecovery();
  if (deaths.length > REPEATING) void recover("halted");
  else if (deaths.length === REPEATING) void recover("repeating");
  else void recover(live && !stopping ? "resumed" : "reopened");
});
