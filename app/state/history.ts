/** Going back to an earlier run, forgetting one, and resuming one that was cut short. */
import { engine } from "../../src/worker/client.ts";
import { perform, useActivity } from "./activity.ts";
import { reopenWith } from "./data-file.ts";
import { goToLater } from "./navigation.ts";
import { unpacked } from "./packed-runs.ts";
import { isOfWorkspace, showRun, useRun, type Run, type SetUp } from "./run.ts";
import { closeTestFile, readTestFile } from "./test-file.ts";
import { trainAndShow } from "./training.ts";
import { isReadAs, useWorkspace } from "./workspace.ts";

/** One job, so that the run restored last has the last word, and data that cannot be read changes nothing. */
function restoreSetUp({ dataFile, testFile, experiment }: SetUp): Promise<void> {
  return perform(
    { busy: `Reading ${dataFile.name}`, failed: "Could not open the run's files again" },
    async (onProgress) => {
      const { data } = useWorkspace.getState();
      if (data?.file !== dataFile || !isReadAs(data, experiment))
        await reopenWith(dataFile, experiment, onProgress);
      useWorkspace.setState({ experiment });
      if (testFile === useWorkspace.getState().test?.file) return;
      closeTestFile();
      if (testFile) await readTestFile(testFile);
    },
  );
}

/** Gives the engine a run's models again, from their saved form. */
export function loadModels(run: Run): Promise<void> {
  return perform(
    { busy: `Loading run ${run.number}`, failed: `Could not load the models of run ${run.number}` },
    async (onProgress) => {
      const isWanted = () => useRun.getState().run === run;
      if (!isWanted()) return;
      const loaded = await unpacked(run, onProgress);
      if (isWanted()) showRun(loaded);
      else await engine.release(loaded.id);
    },
  );
}

/** Brings back its results, its experiment and its files. */
export async function restoreRun(run: Run): Promise<void> {
  useRun.setState({ picked: undefined });
  showRun(run);
  await restoreSetUp(run);
  // The next job would take a failure off the screen.
  if (run.released === "stored" && !useActivity.getState().failure) await loadModels(run);
}

export async function resumeRun(): Promise<void> {
  const { unfinished } = useRun.getState();
  if (!unfinished) return;
  const show = goToLater();
  await restoreSetUp(unfinished);
  useRun.setState({ backend: unfinished.backend });
  if (isOfWorkspace(unfinished, useWorkspace.getState())) await trainAndShow(show);
}

export const discardUnfinished = () => useRun.setState({ unfinished: undefined });

export function removeRun({ id }: Run): void {
  const history = useRun.getState().history.filter((run) => run.id !== id);
  useRun.setState({ history });
  if (useRun.getState().run?.id === id) {
    useRun.setState({ run: undefined, picked: undefined });
    if (history.length > 0) showRun(history[0]);
    if (history[0]?.released === "stored") void loadModels(history[0]);
  }
  void engine.release(id);
}
