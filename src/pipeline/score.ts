import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import { readInBatches, type ScoringBatch, type ScoringControl } from "../io/read-for-scoring.ts";
import { applySteps } from "../prepare/apply.ts";
import type { Column } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { Drift, seriousFirst } from "./drift.ts";
import { horizonNotices } from "./horizon.ts";
import { rangeNotices, sumNotices } from "./odd-rows.ts";
import type { Pipeline } from "./pipeline.ts";
import { columnsFor, predictPrepared } from "./predict.ts";
import { freeName, predictionColumns } from "./prediction-columns.ts";
import { derived } from "./provenance.ts";

/** Rows of the file in order, their cells as the file spelt them, then the predictions. */
export interface ScoredRows {
  table: Table;
  /** What the model read, and the further columns that were asked for. */
  inputs: Table;
  /** See `predictionWidth`. */
  predictions: Float64Array;
  /** About these rows alone. */
  notices: Notice[];
}

export interface ScoreControl extends ScoringControl {
  /** A level such as 0.9, which adds `prediction_low` and `prediction_high`. */
  interval?: number;
}

async function scoreRows(
  pipeline: Pipeline,
  { typed, spelt }: ScoringBatch,
  drift: Drift,
  { signal, interval }: ScoreControl,
): Promise<ScoredRows> {
  const options = { seed: pipeline.seed, signal };
  const prepared = await applySteps(typed, pipeline.steps, options);
  const features = columnsFor(pipeline, prepared.table);
  const horizon = pipeline.provenance?.horizon;
  const timed = horizon && (await derived(horizon, typed, options));
  drift.add(typed, features);
  const scored = predictPrepared(pipeline, prepared.table);
  const added = new Map(predictionColumns(pipeline, scored.predictions, interval));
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
    predictions: scored.predictions,
    notices: [
      ...notices,
      ...(timed ? horizonNotices(horizon, timed) : []),
      ...scored.notices,
      ...rangeNotices(features, pipeline),
    ],
  };
}

/** Scores rows that are all in memory. */
export async function scoreBatch(
  pipeline: Pipeline,
  batch: ScoringBatch,
  control: ScoreControl = {},
): Promise<ScoredRows> {
  const drift = new Drift(pipeline);
  const rows = await scoreRows(pipeline, batch, drift, control);
  return { ...rows, notices: drift.judge(rows.notices) };
}

/** Of input and output together. */
const BATCH_CELLS = 2 ** 20;

/** Scores a file of any size, a batch at a time. Reading waits for `onRows`, so a slow writer holds it back. */
export async function scoreStream(
  pipeline: Pipeline,
  file: Blob,
  onRows: (rows: ScoredRows, firstRow: number) => Promise<void>,
  { batchCells = BATCH_CELLS, ...control }: ScoreControl & { batchCells?: number } = {},
): Promise<{ rowCount: number; notices: Notice[] }> {
  let rowCount = 0;
  let scoring: Notice[] = [];
  const drift = new Drift(pipeline);
  const optional = [...(control.optional ?? []), ...(pipeline.provenance?.horizon?.inputs ?? [])];
  const reading = await readInBatches(
    file,
    pipeline.inputs,
    pipeline.dialect,
    { ...control, optional },
    {
      mostRows: (width) => Math.ceil(batchCells / (width + pipeline.classes.length + 1)),
      async take(batch) {
        const rows = await scoreRows(pipeline, batch, drift, control);
        scoring = sumNotices(scoring, rows.notices);
        await onRows(rows, rowCount);
        rowCount += rows.table.rowCount;
      },
    },
  );
  return { rowCount, notices: seriousFirst([...reading, ...drift.judge(scoring)]) };
}
