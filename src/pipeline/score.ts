import type { Notice } from "../base/notice.ts";
import { isDiscovery } from "../base/task.ts";
import { quote } from "../base/words.ts";
import { asNumbers, type Feature } from "../features/feature.ts";
import { spaceWidth } from "../features/space.ts";
import type { Pool } from "../platform/pool.ts";
import { applySteps } from "../prepare/apply.ts";
import type { Column } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { Drift, seriousFirst } from "./drift.ts";
import { applyFinder, finderColumns, type Scorer } from "./finder.ts";
import { horizonNotices } from "./horizon.ts";
import { knownLevels } from "./known-levels.ts";
import { exposureNotices, rangeNotices, sumNotices } from "./odd-rows.ts";
import { exposureOf } from "./pipeline.ts";
import { columnsFor, predictColumns, type Predictions } from "./predict.ts";
import { freeName, predictionColumns } from "./prediction-columns.ts";
import { derived } from "./provenance.ts";
import { readInputs, type ScoringBatch, type ScoringControl } from "./read-inputs.ts";
import { Respeller } from "./spellings.ts";

/** Rows of the file in order, their cells as the file spelt them, then the predictions. */
export interface ScoredRows {
  table: Table;
  /** What the model read, and the further columns that were asked for. */
  inputs: Table;
  headings: ScoringBatch["headings"];
  /** See `predictionWidth`. */
  predictions: Float64Array;
  /** As the file has them, where the model has an exposure. */
  exposures?: Float64Array;
  /** About these rows alone. */
  notices: Notice[];
}

export interface ScoreControl extends ScoringControl {
  /** A level such as 0.9, which adds `prediction_low` and `prediction_high`. */
  interval?: number;
}

/** What lasts from batch to batch of a file. */
function watchFor(pipeline: Scorer) {
  const { ofInputs, ofMade, partial } = knownLevels(pipeline);
  const drift = new Drift(pipeline);
  const [inputs, made, near] = [ofInputs, ofMade, partial].map((known) => new Respeller(known));
  const judge = (notices: Notice[]) => [
    ...drift.judge(notices),
    ...inputs.notices(),
    ...made.notices(),
    ...near.notices(false),
  ];
  return { drift, inputs, made, near, judge };
}

type Predicted = Predictions & Pick<ScoredRows, "exposures">;

async function predicted(
  model: Scorer,
  features: Feature[],
  rowCount: number,
  pool?: Pool,
): Promise<Predicted> {
  if (isDiscovery(model)) return applyFinder(model, features, rowCount);
  const { predictions, notices } = await predictColumns(model, features, rowCount, pool);
  const exposure = exposureOf(model);
  const exposures = exposure && asNumbers(features[exposure.input]).values;
  return { predictions, exposures, notices: [...notices, ...exposureNotices(features, model)] };
}

/** The columns that scoring adds. */
export const outputColumns = (
  model: Scorer,
  { predictions, exposures }: Omit<Predicted, "notices">,
  interval?: number,
) =>
  isDiscovery(model)
    ? finderColumns(model, predictions, interval)
    : predictionColumns(model, predictions, interval, exposures);

/** Batches must come in order. The next may come once this has resolved, though its `rows` are still being predicted. */
async function startScoring(
  pipeline: Scorer,
  batch: ScoringBatch,
  { drift, inputs, made, near }: ReturnType<typeof watchFor>,
  { signal, interval }: ScoreControl,
  pool?: Pool,
): Promise<{ rows: Promise<ScoredRows> }> {
  const { typed } = batch;
  const options = { seed: pipeline.seed, signal };
  near.apply(typed);
  const prepared = made.apply((await applySteps(inputs.apply(typed), pipeline.steps, options)).table);
  const features = columnsFor(pipeline, prepared);
  const horizon = pipeline.provenance?.horizon;
  const timed = horizon && (await derived(horizon, typed, options));
  drift.add(typed, features);
  const late = timed ? horizonNotices(horizon, timed) : [];
  const far = rangeNotices(features, pipeline);
  const rows = predicted(pipeline, features, typed.rowCount, pool).then((own) =>
    withPredictions(pipeline, batch, { ...own, notices: [...late, ...own.notices, ...far] }, interval),
  );
  // A failure is met when the batch's turn comes, if an earlier one has not ended the work.
  rows.catch(() => {});
  return { rows };
}

function withPredictions(
  pipeline: Scorer,
  { typed, spelt, headings }: ScoringBatch,
  scored: Predicted,
  interval?: number,
): ScoredRows {
  const added = new Map(outputColumns(pipeline, scored, interval));
  const taken = new Set([...spelt.names, ...added.keys()]);
  const notices: Notice[] = [];
  const own = spelt.names.map((name): [string, Column] => {
    if (!added.has(name)) return [name, spelt.column(name)];
    const renamed = freeName(name, "_input", taken);
    notices.push({
      code: "renamed-input",
      column: name,
      message: `The file's own ${quote(name)} is kept as ${quote(renamed)}.`,
    });
    return [renamed, spelt.column(name)];
  });
  return {
    table: Table.of(spelt.rowCount, [...own, ...added]),
    inputs: typed,
    headings,
    predictions: scored.predictions,
    exposures: scored.exposures,
    notices: [...notices, ...scored.notices],
  };
}

/** Scores rows that are all in memory. */
export async function scoreBatch(
  pipeline: Scorer,
  batch: ScoringBatch,
  control: ScoreControl = {},
): Promise<ScoredRows> {
  const watch = watchFor(pipeline);
  const rows = await (await startScoring(pipeline, batch, watch, control)).rows;
  return { ...rows, notices: watch.judge(rows.notices) };
}

/** Of input and output together. */
const BATCH_CELLS = 2 ** 20;
/** Each has a batch in memory, and more would only wait for the reading. */
const MOST_THREADS = 6;

/** Scores a file of any size, a batch at a time. Reading waits for `onRows`, so a slow writer holds it back. */
export async function scoreStream(
  pipeline: Scorer,
  file: Blob,
  onRows: (rows: ScoredRows, firstRow: number) => Promise<void>,
  { batchCells = BATCH_CELLS, ...control }: ScoreControl & { batchCells?: number } = {},
): Promise<{ rowCount: number; notices: Notice[] }> {
  let rowCount = 0;
  let scoring: Notice[] = [];
  const watch = watchFor(pipeline);
  const optional = [...(control.optional ?? []), ...(pipeline.provenance?.horizon?.inputs ?? [])];
  const made = isDiscovery(pipeline) ? spaceWidth(pipeline) : pipeline.classes.length;
  const mostRows = (width: number) => Math.ceil(batchCells / (width + made + 1));
  // Its own, as the host's is closed whenever a training run ends.
  const size = Math.min(control.pool?.size ?? 0, MOST_THREADS);
  const pool = size > 1 ? control.pool?.another(size) : undefined;
  const started: Promise<ScoredRows>[] = [];
  async function giveAllBut(lead: number) {
    while (started.length > lead) {
      const rows = await started.shift()!;
      control.signal?.throwIfAborted();
      scoring = sumNotices(scoring, rows.notices);
      await onRows(rows, rowCount);
      rowCount += rows.table.rowCount;
    }
  }
  try {
    const reading = await readInputs(file, { ...pipeline, optional }, control, mostRows, async (batch) => {
      started.push((await startScoring(pipeline, batch, watch, control, pool)).rows);
      await giveAllBut(pool?.size ?? 0);
    });
    await giveAllBut(0);
    return { rowCount, notices: seriousFirst([...reading, ...watch.judge(scoring)]) };
  } finally {
    pool?.close();
  }
}
