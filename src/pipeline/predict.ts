/** From a table that has a pipeline's features to its predictions. */
import { groupBy } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { predictionWidth } from "../base/task.ts";
import { quote } from "../base/words.ts";
import { encode } from "../features/encode.ts";
import { definitionOf } from "../features/encoder.ts";
import { asCategories, type CategoryFeature, type Feature } from "../features/feature.ts";
import { featureOf, kindOf } from "../features/from-table.ts";
import { trendLine, withTrend } from "../features/trend.ts";
import { predictorOf } from "../models/predictors.ts";
import type { Table } from "../table/table.ts";
import { calibrated } from "./calibration.ts";
import { unseenNotices } from "./odd-rows.ts";
import { withOffsets } from "./offsets.ts";
import { membersOf, modelShapeOf, weightedMean, type Pipeline, type SinglePipeline } from "./pipeline.ts";

/** In the order of the pipeline's `features`. */
export function columnsFor({ features }: Pipeline, table: Table): Feature[] {
  return features.map((spec) => {
    if (spec.kind !== "number" || table.typeOf(spec.name) !== "text") return featureOf(table, spec);
    throw new InputError(`The model needs numbers in ${quote(spec.name)}, but the column is text.`);
  });
}

/** From what the learner's model gives to the predictions. */
export function finished(
  { task, classes, trend, calibration, offsets }: SinglePipeline,
  columns: readonly Feature[],
  learnt: Float64Array,
): Float64Array {
  let own = trend ? withTrend(trend, trendLine(trend, columns), learnt) : learnt;
  if (calibration) own = calibrated(calibration, own, predictionWidth(task, classes.length));
  return offsets ? withOffsets(offsets, task, columns[offsets.input] as CategoryFeature, own) : own;
}

export function predictSingle(pipeline: SinglePipeline, columns: readonly Feature[], rowCount: number) {
  const predictor = predictorOf(pipeline);
  const features = pipeline.encoders.map((encoder) => encode(encoder, columns));
  const learnt = predictor.predict(pipeline.model, modelShapeOf(pipeline), features, rowCount);
  return {
    predictions: finished(pipeline, columns, learnt),
    notices: pipeline.encoders.flatMap((encoder, index) => {
      const feature = features[index];
      const known = definitionOf(encoder).knownLevels?.(encoder);
      const source = columns[feature.sources[0]];
      if (known && source.kind === "category") return unseenNotices(source, known);
      return kindOf(feature) === "category"
        ? unseenNotices(asCategories(feature), predictor.knownLevels(pipeline.model, index))
        : [];
    }),
  };
}

/** Predicts every row. See `predictionWidth`. */
export function predictPrepared(
  pipeline: Pipeline,
  table: Table,
): { predictions: Float64Array; notices: Notice[] } {
  const columns = columnsFor(pipeline, table);
  const parts = membersOf(pipeline).map(({ weight, pipeline: member }) => ({
    weight,
    ...predictSingle(member, columns, table.rowCount),
  }));
  const notices = parts.flatMap((part) => part.notices);
  return {
    predictions: weightedMean(parts),
    // Members may know different levels of a column.
    notices: groupBy(notices, ({ column }) => column).map((ofColumn) =>
      ofColumn.reduce((a, b) => (b.rowCount > a.rowCount ? b : a)),
    ),
  };
}
