import { z } from "zod";
import { DISCOVERY_TASKS, isDiscovery, TASKS } from "../src/base/task.ts";
import { seriousFirst } from "../src/pipeline/drift.ts";
import type { ColumnReading } from "../src/io/reading.ts";
import { goalOf, type Scorer } from "../src/pipeline/finder.ts";
import { groupKeys, needsOf, type TableReader } from "../src/pipeline/gathering.ts";
import { modelToText, scorerFromText } from "../src/pipeline/model-file.ts";
import { tableInFile } from "../src/pipeline/read-inputs.ts";
import { scoreBatch, scoreStream, type ScoreControl } from "../src/pipeline/score.ts";
import { cellText, type NumberColumn } from "../src/table/column.ts";
import type { Table } from "../src/table/table.ts";
import { checkOptions, controlled, controlSchema, tablesSchema } from "./control.ts";
import { blobOf, type Platform } from "./data.ts";
import { inputsFromRows, inputsFromTable, type Joining, type Sought } from "./inputs.ts";
import type * as Api from "./types.ts";
import { cellOf, originOf } from "./table.ts";

const optionsSchema = controlSchema.extend({ interval: z.number().optional(), tables: tablesSchema });

function predictionsIn(scored: Table, model: Scorer, interval?: number): Api.Prediction[] {
  const numbers = (name: string) => (scored.column(name) as NumberColumn).values;
  if (isDiscovery(model)) {
    return Array.from(numbers(DISCOVERY_TASKS[model.task].output), (prediction) =>
      model.task === "outliers"
        ? { prediction, outlierScore: prediction }
        : {
            prediction,
            cluster: prediction,
            ...(model.model.names && { clusterName: model.model.names[prediction - 1] }),
          },
    );
  }
  const { task, classes } = model;
  if (!TASKS[task].hasClasses) {
    const [low, high] = interval === undefined ? [] : [numbers("prediction_low"), numbers("prediction_high")];
    return Array.from(numbers("prediction"), (prediction, row) =>
      low && high ? { prediction, low: low[row], high: high[row] } : { prediction },
    );
  }
  const labels = scored.column("prediction");
  const shares = classes.map((name) => numbers(`probability_${name}`));
  return Array.from({ length: scored.rowCount }, (_, row) => ({
    prediction: cellText(labels, row)!,
    probabilities: Object.fromEntries(classes.map((name, label) => [name, shares[label][row]])),
  }));
}

function withGroups(scored: Table, pipeline: Scorer, interval?: number): Api.Prediction[] {
  const predictions = predictionsIn(scored, pipeline, interval);
  const keys = groupKeys(pipeline.gathering)?.filter((name) => scored.has(name)) ?? [];
  if (keys.length === 0) return predictions;
  const keyOf = (row: number) => keys.map((name) => [name, cellOf(scored.column(name), row)]);
  return predictions.map((prediction, row) => ({ group: Object.fromEntries(keyOf(row)), ...prediction }));
}

/** Undefined for a file. */
function inputsInMemory(model: Sought, rows: unknown, joining?: Joining) {
  const source = originOf(rows)?.source;
  return Array.isArray(rows)
    ? inputsFromRows(model, rows, joining)
    : source && inputsFromTable(model, source, joining);
}

const fileOf = (platform: Platform, rows: unknown) =>
  blobOf(platform, rows as Api.Data, { otherForms: "an array of rows, a table, " });

const tableReader =
  (platform: Platform, rows: unknown): TableReader =>
  async (sought, signal) =>
    inputsInMemory(sought, rows) ??
    tableInFile(await fileOf(platform, rows), platform.readingPool?.())(sought, signal);

async function predict(platform: Platform, pipeline: Scorer, rows: unknown, options: ScoreControl) {
  const held = await inputsInMemory(pipeline, rows, options);
  if (held) {
    const scored = await scoreBatch(pipeline, held, options);
    options.onProgress?.(1);
    return {
      predictions: withGroups(scored.table, pipeline, options.interval),
      notices: seriousFirst([...held.notices, ...scored.notices]),
    };
  }

  const batches: Api.Prediction[][] = [];
  const { notices } = await scoreStream(
    pipeline,
    await fileOf(platform, rows),
    async (scored) => void batches.push(withGroups(scored.table, pipeline, options.interval)),
    { ...options, pool: platform.readingPool?.(), isSpelt: () => false },
  );
  // No input column comes back, so none is renamed.
  return { predictions: batches.flat(), notices: notices.filter(({ code }) => code !== "renamed-input") };
}

export function modelOf(platform: Platform, pipeline: Scorer): Api.Model {
  const { name, task } = pipeline;
  const { target, classes } = goalOf(pipeline);
  const needs = needsOf(pipeline);
  const typesOf = (inputs: readonly ColumnReading[]) =>
    inputs.map((input) => ({ name: input.name, type: input.type }));
  return {
    name,
    target,
    task,
    classes: [...classes],
    inputs: typesOf(needs.inputs),
    tables: needs.tables.map((table) => ({ name: table.name, inputs: typesOf(table.inputs) })),
    async predict(rows, given) {
      const { interval, tables: others = {}, ...options } = checkOptions(optionsSchema, given);
      const tables = new Map(Object.entries(others).map(([key, own]) => [key, tableReader(platform, own)]));
      return controlled(options, (control) =>
        predict(platform, pipeline, rows, { ...control, interval, tables }),
      );
    },
    save: () => modelToText(pipeline),
  };
}

export async function loadOn(platform: Platform, file: Api.Data): Promise<Api.Model> {
  const blob = await blobOf(platform, file, { subject: "The model file" });
  return modelOf(platform, scorerFromText(await blob.text()));
}
