/** Saving, loading and scoring. The model in use is a loaded one, or else the run's. */
import { create } from "zustand";
import type { ModelSummary, Scored } from "../../src/worker/api.ts";
import { engine } from "../../src/worker/client.ts";
import { perform } from "./activity.ts";
import { downloadBlob, fileStem, MODEL_SUFFIX } from "./downloads.ts";
import { goTo } from "./navigation.ts";
import { finishedModels, hasModels, pickModel, useRun, type Run } from "./run.ts";
import { stoppable } from "./stop-reading.ts";

export interface ScoredFile extends Scored {
  fileName: string;
  model: Pick<ModelSummary, "name" | "threshold">;
}

interface Prediction {
  loaded?: { file: File; fileName: string; model: ModelSummary };
  preferLoaded: boolean;
  scored?: ScoredFile;
}

export const usePrediction = create<Prediction>(() => ({ preferLoaded: false }));

// A new result, or a click on the leaderboard, is the newer choice.
useRun.subscribe((now, before) => {
  if (now.run !== before.run || now.picked !== before.picked) usePrediction.setState({ preferLoaded: false });
});

export const chooseLoadedModel = () => usePrediction.setState({ preferLoaded: true });

export function chooseRunModel(name: string): void {
  pickModel(name);
  usePrediction.setState({ preferLoaded: false });
}

/** The name of the run's model that is in use; undefined when it is the loaded one, or there is none. */
export function runModelInUse(run: Run | undefined, picked: string | undefined, preferLoaded: boolean) {
  if (!run || run.released || preferLoaded) return undefined;
  return (
    finishedModels(run.report).find(({ name }) => name === picked)?.name ?? run.report.winner ?? undefined
  );
}

export const thresholdFor = (run: Run, threshold: number) =>
  run.report.task === "binary" ? threshold : undefined;

export function hasModel(): boolean {
  const { run } = useRun.getState();
  return usePrediction.getState().loaded !== undefined || (run !== undefined && hasModels(run));
}

async function withModel(job: (model: ModelSummary) => Promise<void>): Promise<void> {
  const { run, picked, threshold } = useRun.getState();
  const { loaded, preferLoaded } = usePrediction.getState();
  const name = runModelInUse(run, picked, preferLoaded);
  if (!run || name === undefined) return loaded && job(loaded.model);
  const model = await engine.keepModel(run.id, name, thresholdFor(run, threshold));
  try {
    await job(model);
  } finally {
    await engine.release(model.id);
  }
}

export function saveModel(): Promise<void> {
  return perform({ busy: "Saving the model", failed: "Could not save the model" }, () =>
    withModel(async ({ id, target, name }) => {
      downloadBlob(await engine.saveModel(id), `${target}-${name}${MODEL_SUFFIX}`.replaceAll(" ", "-"));
    }),
  );
}

export function loadModel(file: File): Promise<void> {
  return perform({ busy: `Loading ${file.name}`, failed: `Could not load ${file.name}` }, async () => {
    const model = await engine.loadModel(file);
    const before = usePrediction.getState().loaded;
    usePrediction.setState({ loaded: { file, fileName: file.name, model }, preferLoaded: true });
    goTo("predict");
    if (before) await engine.release(before.model.id);
  });
}

export function scoreFile(file: File): Promise<void> {
  return perform({ busy: `Scoring ${file.name}`, failed: `Could not score ${file.name}` }, (onProgress) =>
    withModel(async (model) => {
      const scored = await stoppable(engine.score(model.id, file, onProgress));
      const before = usePrediction.getState().scored;
      usePrediction.setState({ scored: { ...scored, fileName: file.name, model } });
      if (before) await engine.release(before.table.id);
    }),
  );
}

export function downloadScored({ csv, fileName }: ScoredFile): void {
  downloadBlob(csv, `${fileStem(fileName)}-scored.csv`);
}

export function downloadTable(id: string, fileName: string): Promise<void> {
  return perform({ busy: `Writing ${fileName}`, failed: `Could not write ${fileName}` }, async () =>
    downloadBlob(await engine.download(id), fileName),
  );
}
