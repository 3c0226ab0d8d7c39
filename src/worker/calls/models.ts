import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import type { Task } from "../../base/task.ts";
import type { ScoringControl } from "../../io/read-for-scoring.ts";
import type { ChosenContents, Contents } from "../../io/source.ts";
import { usualLevels } from "../../pipeline/intervals.ts";
import { modelFromText, modelToText } from "../../pipeline/model-file.ts";
import { subjectOf } from "../../pipeline/odd-rows.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import { scoreStream, type ScoreControl, type ScoredRows } from "../../pipeline/score.ts";
import type { ColumnType } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import type { Desk, TableSummary } from "../desk.ts";
import { keepOddRows, withTypedInputs } from "./scored-rows.ts";
import { csvBlob } from "./tables.ts";

export interface ModelSummary {
  id: string;
  name: string;
  kind: Pipeline["kind"];
  target: string;
  task: Task;
  classes: readonly string[];
  /** Binary: a row is positive when its probability is above this. */
  threshold?: number;
  /** Of the prediction intervals that it can give; often none. */
  intervalLevels: number[];
  /** The columns that a file must have to be scored. */
  inputs: { name: string; type: ColumnType }[];
}

export interface Scored {
  /** The first rows: the file's columns, then `prediction` and one `probability_<class>` for each class. The model's inputs are typed. */
  table: TableSummary;
  /** Of the whole file. */
  rowCount: number;
  /** Every row, with every cell as the file spelt it. */
  csv: Blob;
  /** The first rows, from anywhere in the file, that a notice is about. Each table has that one notice. */
  odd: TableSummary[];
  /** The sheets or files that could be scored instead. */
  contents: Contents[];
}

export interface ModelCalls {
  /** Takes a finished model out of its run; it lives until it is released. */
  keepModel(run: string, model: string, threshold?: number): Promise<ModelSummary>;
  saveModel(model: string): Promise<Blob>;
  /** The notices say what stays outside the graph. */
  exportOnnx(model: string): Promise<{ file: Blob; notices: Notice[] }>;
  loadModel(file: File): Promise<ModelSummary>;
  score(
    model: string,
    file: File,
    onProgress?: (fraction: number) => void,
    interval?: number,
    chosen?: ChosenContents,
  ): Promise<Scored>;
}

/** A browser stores a blob in its own time, and shows that it had no room only when the blob is read. */
async function stored(blob: Blob): Promise<Blob> {
  try {
    await blob.slice(-1).arrayBuffer();
    return blob;
  } catch {
    throw new InputError(
      "The browser has no room for so many scored rows. Free some disk space, or save the model and score the file with tabfit predict.",
    );
  }
}

export function modelCalls(desk: Desk): ModelCalls {
  const { models } = desk;

  function shelveModel(pipeline: Pipeline): ModelSummary {
    const { name, kind, target, task, classes, threshold } = pipeline;
    const inputs = pipeline.inputs.map((input) => ({ name: input.name, type: input.type }));
    const intervalLevels = usualLevels(pipeline.intervals);
    return { id: models.put(pipeline), name, kind, target, task, classes, threshold, intervalLevels, inputs };
  }

  return {
    async keepModel(run, name, threshold) {
      const pipeline = await desk.delivered(run, name);
      return shelveModel(
        pipeline.task === "binary" && threshold !== undefined ? { ...pipeline, threshold } : pipeline,
      );
    },

    saveModel: async (id) => new Blob([modelToText(models.get(id))], { type: "application/json" }),

    async exportOnnx(id) {
      const pipeline = models.get(id);
      const { exportOnnx } = await import("../../export/onnx/export.ts");
      const { bytes, notices } = await exportOnnx(pipeline);
      return { file: new Blob([bytes], { type: "application/octet-stream" }), notices };
    },

    loadModel: async (file) => shelveModel(modelFromText(await file.text())),

    async score(id, file, onProgress, interval, chosen) {
      const parts: Blob[] = [];
      const first: ScoredRows[] = [];
      const oddRows = new Map<string, Table>();
      const keep = async (rows: ScoredRows, firstRow: number) => {
        if (firstRow === 0) first.push(rows);
        keepOddRows(oddRows, rows, firstRow);
        parts.push(await stored(await csvBlob(rows.table, { header: firstRow === 0 })));
      };
      let contents: Contents[] = [];
      const control: ScoreControl & ScoringControl = {
        onProgress,
        interval,
        chosen,
        onContents: (found) => (contents = found),
        pool: desk.host.pool,
        signal: desk.lanes.fileSignal,
      };
      const { rowCount, notices } = await scoreStream(models.get(id), file, keep, control);
      const csv = new Blob(parts, { type: "text/csv" });
      const odd: TableSummary[] = [];
      for (const notice of notices) {
        const rows = oddRows.get(subjectOf(notice));
        if (rows) odd.push(await desk.shelveTable(rows, [notice]));
      }
      return {
        table: await desk.shelveTable(withTypedInputs(first[0]), notices),
        rowCount,
        csv,
        odd,
        contents,
      };
    },
  };
}
