/** Saving, loading and scoring. The model in use is a loaded one, or else the run's. */
import type { Notice } from "../../../src/base/notice.ts";
import type { ChosenContents } from "../../../src/io/source.ts";
import { keyOf } from "../../../src/storage/client.ts";
import type { Related } from "../../../src/storage/project.ts";
import type { DownloadChoice, ModelSummary } from "../../../src/worker/api.ts";
import { engine } from "../../../src/worker/client.ts";
import { held, hold, modelIn } from "../engine/cache.ts";
import { perform } from "../engine/jobs.ts";
import { useQuery } from "../engine/use-query.ts";
import { downloadBlob } from "../files/downloads.ts";
import { asOneFile } from "../files/one-file.ts";
import { ownCopy } from "../files/versions.ts";
import { fileFor } from "../project/related.ts";
import { act, currentProject } from "../project/store.ts";
import { stoppable, type OnProgress } from "../view/activity.ts";
import type { Lead } from "../view/navigation.ts";
import { setView, view, type ScoredFile } from "../view/view.ts";
import { finishedModels, hasModels, shownRun, type Run } from "./run.ts";
import { projectTable } from "./scoring-tables.ts";
import { thresholdOf } from "./threshold.ts";

export function loadedModel(): ModelSummary | undefined {
  const file = currentProject().loadedModel?.file;
  return held(file && modelIn(file));
}

/** The name of the shown run's model that is in use; undefined when it is the loaded one, or there is none. */
export function runModelInUse(): string | undefined {
  const [run, { picked, loadedModel: chosen }] = [shownRun(), currentProject()];
  if (!run || run.released || (chosen?.preferred && loadedModel())) return undefined;
  return (
    finishedModels(run.report).find(({ name }) => name === picked)?.name ?? run.report.winner ?? undefined
  );
}

export const hasModel = () => (runModelInUse() ?? loadedModel()) !== undefined;

/** How many rows of the run's data have no target, and so wait for a prediction. */
export function useBlankCount(run: Run | undefined): number {
  const { value = 0, stale } = useQuery(engine.countBlanks, run && hasModels(run) && [run.id]);
  return stale ? 0 : value;
}

export const showBlanks = ({ key }: Run) => setView({ blanksOf: key });

export const isOutput = (name: string) =>
  /^((prediction(_low|_high)?|residual)(_model)?$|probability_|cluster(_name)?$|outlier_score$)/.test(name);

export const levelsOf = ({ report }: Run, model: string) =>
  report.models.find(({ name }) => name === model)?.intervals?.map(({ level }) => level) ?? [];

/** None, where the model lacks the level that is asked for. */
export const intervalFor = (levels: readonly number[]) => levels.find((level) => level === view().interval);

/** All that a row's predictions depend on: the model in use, its threshold, its interval and the tables to join. */
export function scoringKey(): string {
  const [run, name, loaded] = [shownRun(), runModelInUse(), loadedModel()];
  const tables = currentProject().files.flatMap(({ related = [] }) => related.map(({ file }) => keyOf(file)));
  return JSON.stringify(
    run && name !== undefined
      ? [run.id, name, thresholdOf(run, name), intervalFor(levelsOf(run, name)), tables]
      : [loaded?.id, intervalFor(loaded?.intervalLevels ?? []), tables],
  );
}

export async function withKeptModel<Result>(
  run: string,
  name: string,
  threshold: number | undefined,
  job: (model: ModelSummary) => Promise<Result>,
): Promise<Result> {
  const model = await engine.keepModel(run, name, threshold);
  try {
    return await job(model);
  } finally {
    await engine.release(model.id);
  }
}

async function withModel(job: (model: ModelSummary) => Promise<void>): Promise<void> {
  const [run, name, loaded] = [shownRun(), runModelInUse(), loadedModel()];
  if (run && name !== undefined) await withKeptModel(run.id, name, thresholdOf(run, name), job);
  else if (loaded) await job(loaded);
}

const modelStem = ({ target, task, name }: ModelSummary) => `${target || task}-${name}`.replaceAll(" ", "-");

export const saveModel = () =>
  perform({ busy: "Saving the model", failed: "Could not save the model" }, () =>
    withModel(async (model) =>
      downloadBlob(await engine.saveModel(model.id), `${modelStem(model)}.tabfit-model.json`),
    ),
  );

export interface OnnxExport {
  fileName: string;
  notices: Notice[];
}

export const onnxOf = async (model: ModelSummary) => ({
  ...(await engine.exportOnnx(model.id)),
  fileName: `${modelStem(model)}.onnx`,
});

export const exportOnnx = (onDone: (done: OnnxExport) => void) =>
  perform({ busy: "Exporting the model", failed: "Could not export the model" }, () =>
    withModel(async (model) => {
      const { file, fileName, notices } = await onnxOf(model);
      downloadBlob(file, fileName);
      onDone({ fileName, notices });
    }),
  );

export const loadModel = (given: File, lead?: Lead) =>
  perform(
    modelIn(given).words,
    async (_, leadTo) => {
      const file = await ownCopy(given);
      await hold(modelIn(file));
      act.setLoadedModel(file);
      leadTo("predict");
    },
    lead,
  );

export function showScored(scored: ScoredFile | undefined): void {
  const before = view().scored;
  setView({ scored });
  for (const { id } of before ? [before.table, ...before.odd] : []) void engine.release(id);
}

async function score(
  model: ModelSummary,
  key: string,
  { file, chosen, given }: Pick<ScoredFile, "file" | "chosen" | "given">,
  onProgress: OnProgress,
) {
  const interval = intervalFor(model.intervalLevels);
  const tables = model.tables.flatMap(({ name }) => {
    const own = fileFor(name, given) ?? projectTable(name);
    return own ? { name, file: own } : [];
  });
  const scored = await stoppable(engine.score(model.id, file, { interval, chosen, tables }, onProgress));
  showScored({ ...scored, file, chosen, interval, tables, given, model, key });
}

const scoring = ({ name }: File) => ({ busy: `Scoring ${name}`, failed: `Could not score ${name}` });

/** With the tables that it came with. `isWanted` is asked when the job's turn comes. */
export const scoreFile = (file: File, chosen?: ChosenContents, isWanted = () => true) =>
  perform(scoring(file), async (onProgress) => {
    if (!isWanted()) return;
    const [key, { scored, tablesAhead }] = [scoringKey(), view()];
    const given = tablesAhead ?? (scored?.file === file ? scored.given : []);
    await withModel((model) => score(model, key, { file, chosen, given }, onProgress));
  });

/** Rows to score, tables that the model joins, or both. Tables by themselves go with the last rows, or wait for the next. */
export const scoreFiles = (files: readonly File[], named: Related[] = []) =>
  perform(scoring(files.length > 0 ? asOneFile(files) : named[0].file), (onProgress) => {
    const [key, { scored, tablesAhead = [] }] = [scoringKey(), view()];
    return withModel(async (model) => {
      const cast = model.tables.length > 0 ? await engine.castFiles(model.id, [...files]) : [];
      const filesOf = (name?: string) => files.filter((_, at) => cast[at] === name);
      const dropped = model.tables.flatMap(({ name }) =>
        filesOf(name).length > 0 ? { name, file: asOneFile(filesOf(name)) } : [],
      );
      const rows = filesOf(undefined);
      const earlier = [...tablesAhead, ...(rows.length > 0 ? [] : (scored?.given ?? []))];
      const given = [...named, ...dropped, ...earlier];
      const next = rows.length > 0 ? { file: asOneFile(rows) } : scored;
      if (next) await score(model, key, { ...next, given }, onProgress);
      setView({ tablesAhead: rows.length > 0 ? undefined : given });
    });
  });

/** For a file too large to hold: it is scored again, into the download. */
export function downloadWhole(
  { file, chosen, interval, tables }: ScoredFile,
  name: string,
  choice: DownloadChoice,
) {
  const options = { chosen, interval, tables, columns: choice.columns, top: choice.view?.top };
  return perform({ busy: `Writing ${name}`, failed: `Could not write ${name}` }, (onProgress) =>
    withModel(async ({ id }) =>
      downloadBlob(await stoppable(engine.scoreToCsv(id, file, options, onProgress)), name),
    ),
  );
}
