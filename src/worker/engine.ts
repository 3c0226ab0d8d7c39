import { InputError } from "../base/errors.ts";
import { pause } from "../base/pause.ts";
import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import { checkExperiment } from "../experiment/parse.ts";
import { planRun } from "../experiment/plan.ts";
import { preparedTable } from "../experiment/prepared.ts";
import { review } from "../experiment/review.ts";
import { runPlan, type Run } from "../experiment/run.ts";
import { predictionTable } from "../experiment/trained.ts";
import { evaluate } from "../explain/evaluation.ts";
import { viewTree } from "../explain/tree-view.ts";
import { readForScoring } from "../io/read-for-scoring.ts";
import { readTable, type ReadResult } from "../io/read-table.ts";
import { csvChunks } from "../io/write-csv.ts";
import { modelFromText, modelToText } from "../pipeline/model-file.ts";
import type { Pipeline } from "../pipeline/pipeline.ts";
import { scoreFile } from "../pipeline/score.ts";
import type { Host } from "../platform/host.ts";
import { cellText, type Column } from "../table/column.ts";
import { profileColumn, type ColumnProfile } from "../table/profile.ts";
import type { Table } from "../table/table.ts";
import { Hardware } from "../tuning/hardware.ts";
import { outcomesOf } from "../tuning/outcomes.ts";
import type { Engine, ModelSummary, RowWindow, TableSummary } from "./api.ts";
import { Shelf } from "./shelf.ts";

/** A boolean keeps the file's spelling, as it does in its profile and as a class. */
const shownText = (column: Column, row: number) =>
  column.type === "boolean" ? (column.spellings[column.values[row]] ?? null) : cellText(column, row);

function rowWindow(table: Table, start: number, count: number): RowWindow {
  const rows = Int32Array.from(
    { length: Math.max(0, Math.min(count, table.rowCount - start)) },
    (_, place) => start + place,
  );
  const window = table.take(rows);
  const columns = window.names.map((name) => window.column(name));
  return {
    start,
    rowNumbers: Array.from(window.sourceRows, (row) => row + 1),
    cells: Array.from(rows, (_, place) => columns.map((column) => shownText(column, place))),
  };
}

async function csvBlob(table: Table): Promise<Blob> {
  const parts: Blob[] = [];
  for (const chunk of csvChunks(table)) {
    parts.push(new Blob([chunk]));
    await pause();
  }
  return new Blob(parts, { type: "text/csv" });
}

export function createEngine(host: Host): Engine {
  const hardware = new Hardware(host);
  const tables = new Shelf<{ table: Table; source?: ReadResult }>("table");
  const runs = new Shelf<Run>("run");
  const models = new Shelf<Pipeline>("model");
  let running: AbortController | undefined;

  async function shelveTable(table: Table, notices: Notice[], source?: ReadResult): Promise<TableSummary> {
    const columns: ColumnProfile[] = [];
    for (const name of table.names) {
      columns.push(profileColumn(name, table.column(name)));
      await pause();
    }
    return { id: tables.put({ table, source }), rowCount: table.rowCount, columns, notices };
  }

  function shelveModel(pipeline: Pipeline): ModelSummary {
    const { name, kind, target, task, classes, threshold } = pipeline;
    const inputs = pipeline.inputs.map((input) => ({ name: input.name, type: input.type }));
    return { id: models.put(pipeline), name, kind, target, task, classes, threshold, inputs };
  }

  function sourceOf(id: string): ReadResult {
    const { source } = tables.get(id);
    if (!source) throw new TypeError("Only a table that was read from a file can be prepared or trained on.");
    return source;
  }

  const testRows = (id?: string) => (id === undefined ? undefined : tables.get(id).table);

  function finished(run: string, name: string) {
    const { plan, trained } = runs.get(run);
    const model = trained.get(name);
    if (!model) throw new InputError(`The model ${quote(name)} did not finish training.`);
    return { plan, model };
  }

  return {
    async open(file, read, onProgress) {
      const source = await readTable(file, read, { onProgress });
      return shelveTable(source.table, source.notices, source);
    },

    async openTest(id, file) {
      const { readings, dialect } = sourceOf(id);
      const { typed, notices } = await readForScoring(file, readings, dialect);
      return shelveTable(typed, notices);
    },

    async prepare(id, prepare, seed) {
      const { table, notices, steps } = await preparedTable(sourceOf(id).table, { prepare, seed });
      return { ...(await shelveTable(table, notices)), steps };
    },

    rows: async (id, start, count) => rowWindow(tables.get(id).table, start, count),

    async release(id) {
      for (const shelf of [tables, runs, models]) shelf.release(id);
    },

    review: async (id, experiment, test) => review(sourceOf(id), checkExperiment(experiment), testRows(test)),

    async train(id, experiment, backend, onEvent, test) {
      if (running) throw new InputError("A run is already going. Stop it first.");
      const { signal } = (running = new AbortController());
      try {
        const plan = await planRun(sourceOf(id), checkExperiment(experiment), {
          signal,
          test: testRows(test),
        });
        const run = await runPlan(plan, { hardware, backend, signal, onEvent });
        return { id: runs.put(run), report: run.report };
      } catch (error) {
        throw signal.aborted ? new InputError("The run was stopped before any model had started.") : error;
      } finally {
        running = undefined;
        hardware.rest();
      }
    },

    stop: async () => running?.abort(),

    async evaluate(run, name) {
      const { plan, model } = finished(run, name);
      const { rows, predictions, source } = model.predicted;
      return evaluate(outcomesOf(plan.target, rows, predictions), plan.target.classes, source);
    },

    async predictions(run, name, threshold) {
      const { plan, model } = finished(run, name);
      return shelveTable(predictionTable(plan, model, threshold), []);
    },

    viewTree: async (run, name, window) => viewTree(finished(run, name).model.pipeline, window),

    async keepModel(run, name, threshold) {
      const { pipeline } = finished(run, name).model;
      return shelveModel(
        pipeline.task === "binary" && threshold !== undefined ? { ...pipeline, threshold } : pipeline,
      );
    },

    saveModel: async (id) => new Blob([modelToText(models.get(id))], { type: "application/json" }),

    loadModel: async (file) => shelveModel(modelFromText(await file.text())),

    async score(id, file, onProgress) {
      const { table, notices } = await scoreFile(models.get(id), file, { onProgress });
      return { table: await shelveTable(table, notices), csv: await csvBlob(table) };
    },

    download: async (id) => csvBlob(tables.get(id).table),
  };
}
