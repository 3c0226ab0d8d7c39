import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { count, quote, quoteList } from "../base/words.ts";
import { encode } from "../features/encode.ts";
import type { CategoryFeature } from "../features/feature.ts";
import { featureOf } from "../features/from-table.ts";
import { countLevels, levelLookup } from "../features/levels.ts";
import { readForScoring } from "../io/read-for-scoring.ts";
import type { ReadControl } from "../io/reading.ts";
import { PREDICTOR_OF } from "../models/predictors.ts";
import { applySteps } from "../prepare/apply.ts";
import type { Column } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { modelShapeOf, type Pipeline } from "./pipeline.ts";
import { freeName, predictionColumns } from "./prediction-columns.ts";

function unseenNotices(feature: CategoryFeature, known: readonly string[]): Notice[] {
  const counts = countLevels(feature, indices(feature.codes.length));
  const lookup = levelLookup(feature, known);
  const unseen = [...counts.keys()].filter((code) => counts[code] > 0 && lookup[code] < 0);
  if (unseen.length === 0) return [];
  const rows = count(
    unseen.reduce((sum, code) => sum + counts[code], 0),
    "row",
  );
  const levels = quoteList(unseen.map((code) => feature.levels[code]));
  const message = `${quote(feature.name)} has an unseen level in ${rows} (${levels}), scored as if it were missing.`;
  return [{ code: "unseen-level", column: feature.name, message }];
}

/** Predicts every row of a table that has the pipeline's features. See `predictionWidth`. */
export function predictPrepared(
  pipeline: Pipeline,
  table: Table,
): { predictions: Float64Array; notices: Notice[] } {
  const predictor = PREDICTOR_OF[pipeline.kind];
  const columns = pipeline.features.map((spec) => {
    if (spec.kind === "category" || table.typeOf(spec.name) !== "text") return featureOf(table, spec);
    throw new InputError(`The model needs numbers in ${quote(spec.name)}, but the column is text.`);
  });
  const features = pipeline.encoders.map((encoder) => encode(encoder, columns));
  return {
    predictions: predictor.predict(pipeline.model, modelShapeOf(pipeline), features, table.rowCount),
    notices: features.flatMap((feature, index) =>
      feature.kind === "category" ? unseenNotices(feature, predictor.knownLevels(pipeline.model, index)) : [],
    ),
  };
}

/** Every row of the file in order, its cells as the file spelt them, then the predictions. `inputs` is what the model read. */
export async function scoreFile(
  pipeline: Pipeline,
  file: Blob,
  control?: ReadControl,
): Promise<{ table: Table; inputs: Table; notices: Notice[] }> {
  const { typed, spelt, notices } = await readForScoring(file, pipeline.inputs, pipeline.dialect, control);
  const prepared = await applySteps(typed, pipeline.steps, { seed: pipeline.seed });
  const scored = predictPrepared(pipeline, prepared.table);
  const added = new Map(predictionColumns(pipeline, scored.predictions));
  const taken = new Set([...spelt.names, ...added.keys()]);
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
    notices: [...notices, ...scored.notices],
  };
}
