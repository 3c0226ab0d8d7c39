/** Going back to an earlier run, and forgetting one. */
import { engine } from "../../src/worker/client.ts";
import { perform } from "./activity.ts";
import { openWith } from "./data-file.ts";
import { goTo } from "./navigation.ts";
import { showRun, useRun, type Run } from "./run.ts";
import { closeTestFile, openTestFile } from "./test-file.ts";
import { useWorkspace } from "./workspace.ts";

async function reopenData({ dataFile, experiment }: Run): Promise<void> {
  const { data } = useWorkspace.getState();
  if (data?.file === dataFile && JSON.stringify(data.read) === JSON.stringify(experiment.read)) return;
  await perform(
    { busy: `Reading ${dataFile.name}`, failed: `Could not open ${dataFile.name} again` },
    async (onProgress) => {
      await openWith(dataFile, experiment, onProgress);
      goTo("results");
    },
  );
}

/** Brings back its results, its experiment and its files. */
export async function restoreRun(run: Run): Promise<void> {
  useRun.setState({ picked: undefined });
  showRun(run);
  await reopenData(run);
  useWorkspace.setState({ experiment: run.experiment });
  if (run.testFile === useWorkspace.getState().test?.file) return;
  if (run.testFile) await openTestFile(run.testFile);
  else closeTestFile();
}

export function removeRun({ id }: Run): void {
  const history = useRun.getState().history.filter((run) => run.id !== id);
  useRun.setState({ history });
  if (useRun.getState().run?.id === id) {
    useRun.setState({ run: undefined, picked: undefined });
    if (history.length > 0) showRun(history[0]);
  }
  void engine.release(id);
}
