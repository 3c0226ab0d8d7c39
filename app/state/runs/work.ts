/** What a forecast and a search for groups or unusual rows share: each is one call of the engine, and gives one file. */
import type { ProjectFile } from "../../../src/storage/project.ts";
import { EngineStopped } from "../../../src/worker/client.ts";
import { settle } from "../engine/jobs.ts";
import { preview } from "../engine/preview.ts";
import { currentEntry } from "../project/store.ts";
import { showFailure, type OnProgress } from "../view/activity.ts";
import { goTo, goToLater } from "../view/navigation.ts";
import { setView, view } from "../view/view.ts";

interface Work {
  doing: string;
  failed: string;
  /** Loads the tables, and gives the call that needs them. */
  prepare(entry: ProjectFile): Promise<(onProgress: OnProgress) => Promise<void>>;
  stop(): Promise<void>;
}

export async function startWork({ doing, failed, prepare, stop: stopCall }: Work): Promise<void> {
  const [entry, { problem, checked, prepared }, origin] = [currentEntry(), preview(), view().screen];
  if (!entry || view().work) return;
  // That screen has the settings that put it right.
  if (problem !== undefined && checked === entry.experiment)
    return goTo(prepared?.failure ? "prepare" : "train");
  function stop() {
    setView({ stopping: true });
    void stopCall();
  }
  setView({ work: { doing, fraction: 0, stop }, failure: undefined });
  goTo("results");
  const goBackTo = goToLater();
  try {
    const call = await prepare(entry);
    // Until now the engine had nothing to stop.
    if (view().stopping) throw new Error("Nothing had started.");
    await call((fraction) => view().work && setView({ work: { doing, fraction, stop } }));
    await settle();
  } catch (error) {
    if (!(error instanceof EngineStopped)) showFailure(view().stopping ? "Stopped" : failed, error);
    goBackTo(origin);
  }
  setView({ work: undefined, stopping: false });
}
