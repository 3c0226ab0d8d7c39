import { z } from "zod";
import { TASKS } from "../src/base/task.ts";
import { seriousFirst } from "../src/pipeline/drift.ts";
import { modelFromText, modelToText } from "../src/pipeline/model-file.ts";
import type { Pipeline } from "../src/pipeline/pipeline.ts";
import { scoreBatch, scoreStream } from "../src/pipeline/score.ts";
import { cellText, type NumberColumn } from "../src/table/column.ts";
import { Table } from "../src/table/table.ts";
import { checkOptions, controlled, controlSchema } from "./control.ts";
import { blobOf, type Platform } from "./data.ts";
import { inputsFromRows, inputsFromTable } from "./inputs.ts";
import type * as Api from "./types.ts";
import { originOf } from "./table.ts";

const optionsSchema = controlSchema.extend({ interval: z.number().optional() });

function predictionsIn(scored: Table, { task, classes }: Pipeline, interval?: number): Api.Prediction[] {
  const numbers = (name: string) => (scored.column(name) as NumberColumn).values;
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

async function predict(platform: Platform, pipeline: Pipeline, rows: unknown, options: Api.PredictOptions) {
  const source = originOf(rows)?.source;
  const held = Array.isArray(rows)
    ? await inputsFromRows(pipeline, rows)
    : source && (await inputsFromTable(pipeline, source));
  if (held) {
    const { typed } = held;
    const scored = await scoreBatch(pipeline, { typed, spelt: Table.of(typed.rowCount, []) }, options);
    options.onProgress?.(1);
    return {
      predictions: predictionsIn(scored.table, pipeline, options.interval),
      notices: seriousFirst([...held.notices, ...scored.notices]),
    };
  }

  const batches: Api.Prediction[][] = [];
  const { notices } = await scoreStream(
    pipeline,
    await blobOf(platform, rows as Api.Data, { otherForms: "an array of rows, a table, " }),
    async (scored) => void batches.push(predictionsIn(scored.table, pipeline, options.interval)),
    { ...options, pool: platform.readingPool?.(), isSpelt: () => false },
  );
  // No input column comes back, so none is renamed.
  return { predictions: batches.flat(), notices: notices.filter(({ code }) => code !== "renamed-input") };
}

export function modelOf(platform: Platform, pipeline: Pipeline): Api.Model {
  const { name, target, task, classes, inputs } = pipeline;
  return {
    name,
    target,
    task,
    classes: [...classes],
    inputs: inputs.map((input) => ({ name: input.name, type: input.type })),
    async predict(rows, given) {
      const { interval, ...options } = checkOptions(optionsSchema, given);
      return controlled(options, (control) => predict(platform, pipeline, rows, { ...control, interval }));
    },
    save: () => modelToText(pipeline),
  };
}

export async function loadOn(platform: Platform, file: Api.Data): Promise<Api.Model> {
  const blob = await blobOf(platform, file, { subject: "The model file" });
  return modelOf(platform, modelFromText(await blob.text()));
}
