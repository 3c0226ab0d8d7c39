import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import { readInBatches, type ScoringBatch } from "../io/read-for-scoring.ts";
import type { ReadControl } from "../io/reading.ts";
import { applySteps } from "../prepare/apply.ts";
import type { Column } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { rangeNotices, sumNotices } from "./odd-rows.ts";
import type { Pipeline } from "./pipeline.ts";
import { columnsFor, predictPrepared } from "./predict.ts";
import { freeName, predictionColumns } from "./prediction-columns.ts";

/** Rows of the file in order, their cells as the file spelt them, then the predictions. */
export interface ScoredRows {
  table: Table;
  /** What the model read. */
  inputs: Table;
  /** About these rows alone. */
  notices: Notice[];
}

export interface ScoreControl extends ReadControl {
  /** A level such as 0.9, which adds `prediction_low` and `prediction_high`. */
  interval?: number;
}

export async function scoreBatch(
  pipeline: Pipeline,
  { typed, spelt }: ScoringBatch,
  { signal, interval }: ScoreControl = {},
) {
  const prepared = await applySteps(typed, pipeline.steps, { seed: pipeline.seed, signal });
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
    notices: [
      ...notices,
      ...scored.notices,
      ...rangeNotices(columnsFor(pipeline, prepared.table), pipeline.ranges),
    ],
  };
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
  const reading = await readInBatches(file, pipeline.inputs, pipeline.dialect, control, {
    mostRows: (width) => Math.ceil(batchCells / (width + pipeline.classes.length + 1)),
    async take(batch) {
      const rows = await scoreBatch(pipeline, batch, control);
      scoring = sumNotices(scoring, rows.notices);
      await onRows(rows, rowCount);
      rowCount += rows.table.rowCount;
    },
  });
  return { rowCount, notices: [...reading, ...scoring] };
}
