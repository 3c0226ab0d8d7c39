/** Saving, loading and scoring. The model in use is a loaded one, or else the run's. */
import { create } from "zustand";
import type { Notice } from "../../src/base/notice.ts";
import type { ChosenContents } from "../../src/io/source.ts";
import type { DownloadChoice, ModelSummary, Scored } from "../../src/worker/api.ts";
import { engine } from "../../src/worker/client.ts";
import { leadTo, perform } from "./activity.ts";
import type { Lead } from "./navigation.ts";
import { downloadBlob, MODEL_SUFFIX } from "./downloads.ts";
import { finishedModels, hasModels, pickModel, useRun, type Run } from "./run.ts";
import { stoppable } from "./stop-reading.ts";
import { thresholdOf } from "./threshold.ts";

export interface ScoredFile extends Scored {
  file: File;
  chosen?: ChosenContents;
  interval?: number;
  /** It may have been released since. */
  model: ModelSummary;
  /** The `scoringKey` at the time. */
  key: string;
}

interface Prediction {
  loaded?: { file: File; fileName: string; model: ModelSummary };
  preferLoaded: boolean;
  scored?: ScoredFile;
  /** The number of the run whose rows with no target were asked for. */
  blanksOf?: number;
  /** The level of the prediction intervals that are asked for. */
  interval?: number;
}

export const usePrediction = create<Prediction>(() => ({ preferLoaded: false }));

// A new result, or a click on the leaderboard, is the newer choice.
useRun.subscribe((now, before) => {
  if (now.run !== before.run || now.picked !== before.picked) usePrediction.setState({ preferLoaded: false });
});

export const showBlanks = ({ number }: Run) => usePrediction.setState({ blanksOf: number });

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

export const isOutput = (name: string) =>
  /^((prediction(_low|_high)?|residual)(_model)?$|probability_)/.test(name);

export const levelsOf = ({ report }: Run, model: string) =>
  report.models.find(({ name }) => name === model)?.intervals?.map(({ level }) => level) ?? [];

/** None, where the model lacks the level that is asked for. */
export const intervalFor = (levels: readonly number[], asked?: number) =>
  levels.find((level) => level === asked);

export const chooseInterval = (interval: number | undefined) => usePrediction.setState({ interval });

/** All that a row's predictions depend on: the model in use, its threshold and its interval. */
export function scoringKey(): string {
  const { run, picked } = useRun.getState();
  const { loaded, preferLoaded, interval } = usePrediction.getState();
  const name = runModelInUse(run, picked, preferLoaded);
  return JSON.stringify(
    run && name !== undefined
      ? [run.id, name, thresholdOf(run, name), intervalFor(levelsOf(run, name), interval)]
      : [loaded?.model.id, intervalFor(loaded?.model.intervalLevels ?? [], interval)],
  );
}

export function hasModel(): boolean {
  const { run } = useRun.getState();
  return usePrediction.getState().loaded !== undefined || (run !== undefined && hasModels(run));
}

async function withModel(job: (model: ModelSummary) => Promise<void>): Promise<void> {
  const { run, picked } = useRun.getState();
  const { loaded, preferLoaded } = usePrediction.getState();
  const name = runModelInUse(run, picked, preferLoaded);
  if (!run || name === undefined) return loaded && job(loaded.model);
  const model = await engine.keepModel(run.id, name, thresholdOf(run, name));
  try {
    await job(model);
  } finally {
    await engine.release(model.id);
  }
}

const modelStem = ({ target, name }: ModelSummary) => `${target}-${name}`.replaceAll(" ", "-");

export function saveModel(): Promise<void> {
  return perform({ busy: "Saving the model", failed: "Could not save the model" }, () =>
    withModel(async (model) => {
      downloadBlob(await engine.saveModel(model.id), modelStem(model) + MODEL_SUFFIX);
    }),
  );
}

export interface OnnxExport {
  fileName: string;
  notices: Notice[];
}

export const onnxOf = async (model: ModelSummary) => ({
  ...(await engine.exportOnnx(model.id)),
  fileName: `${modelStem(model)}.onnx`,
});

export function exportOnnx(onDone: (done: OnnxExport) => void): Promise<void> {
  return perform({ busy: "Exporting the model", failed: "Could not export the model" }, () =>
    withModel(async (model) => {
      const { file, fileName, notices } = await onnxOf(model);
      downloadBlob(file, fileName);
      onDone({ fileName, notices });
    }),
  );
}

export function loadModel(file: File, lead?: Lead): Promise<void> {
  return perform(
    { busy: `Loading ${file.name}`, failed: `Could not load ${file.name}` },
    async () => {
      const model = await engine.loadModel(file);
      const before = usePrediction.getState().loaded;
      usePrediction.setState({ loaded: { file, fileName: file.name, model }, preferLoaded: true });
      leadTo("predict");
      if (before) await engine.release(before.model.id);
    },
    lead,
  );
}

/** `isWanted` is asked when the job's turn comes. */
export function scoreFile(file: File, chosen?: ChosenContents, isWanted = () => true): Promise<void> {
  return perform(
    { busy: `Scoring ${file.name}`, failed: `Could not score ${file.name}` },
    async (onProgress) => {
      if (!isWanted()) return;
      const [key, asked] = [scoringKey(), usePrediction.getState().interval];
      await withModel(async (model) => {
        const interval = intervalFor(model.intervalLevels, asked);
        const scored = await stoppable(engine.score(model.id, file, { interval, chosen }, onProgress));
        const before = usePrediction.getState().scored;
        usePrediction.setState({ scored: { ...scored, file, chosen, interval, model, key } });
        for (const { id } of before ? [before.table, ...before.odd] : []) await engine.release(id);
      });
    },
  );
}

/** For a file too large to hold: it is scored again, into the download. */
export function downloadWhole({ file, chosen, interval }: ScoredFile, name: string, choice: DownloadChoice) {
  const options = { chosen, interval, columns: choice.columns, top: choice.view?.top };
  return perform({ busy: `Writing ${name}`, failed: `Could not write ${name}` }, (onProgress) =>
    withModel(async ({ id }) =>
      downloadBlob(await stoppable(engine.scoreToCsv(id, file, options, onProgress)), name),
    ),
  );
}
