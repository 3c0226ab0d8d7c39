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
import type { Pool } from "../platform/pool.ts";
import type { Table } from "../table/table.ts";
import { calibrated } from "./calibration.ts";
import { unseenNotices, type OddRows } from "./odd-rows.ts";
import { withOffsets } from "./offsets.ts";
import { membersOf, modelShapeOf, weightedMean, type Pipeline, type SinglePipeline } from "./pipeline.ts";
import { withResponse } from "./response.ts";

/** In the order of the pipeline's `features`. */
export function columnsFor({ features }: Pick<Pipeline, "features">, table: Table): Feature[] {
  return features.map((spec) => {
    if (spec.kind !== "number" || table.typeOf(spec.name) !== "text") return featureOf(table, spec);
    throw new InputError(`The model needs numbers in ${quote(spec.name)}, but the column is text.`);
  });
}

/** From what the learner's model gives to the predictions. */
export function finished(
  { task, classes, trend, calibration, offsets, response }: SinglePipeline,
  columns: readonly Feature[],
  learnt: Float64Array,
): Float64Array {
  let own = trend ? withTrend(trend, trendLine(trend, columns), learnt) : learnt;
  if (calibration) own = calibrated(calibration, own, predictionWidth(task, classes.length));
  if (offsets) own = withOffsets(offsets, task, columns[offsets.input] as CategoryFeature, own);
  return response ? withResponse(response, columns, own) : own;
}

function encodedFor(pipeline: SinglePipeline, columns: readonly Feature[], rowCount: number) {
  const predictor = predictorOf(pipeline);
  const features = pipeline.encoders.map((encoder) => encode(encoder, columns));
  return {
    predictor,
    job: [pipeline.model, modelShapeOf(pipeline), features, rowCount] as const,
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

export function predictSingle(pipeline: SinglePipeline, columns: readonly Feature[], rowCount: number) {
  const { predictor, job, notices } = encodedFor(pipeline, columns, rowCount);
  return { predictions: finished(pipeline, columns, predictor.predict(...job)), notices };
}

export interface Predictions {
  /** See `predictionWidth`. */
  predictions: Float64Array;
  notices: Notice[];
}

export function predictPrepared(pipeline: Pipeline, table: Table): Predictions {
  const columns = columnsFor(pipeline, table);
  return blended(
    membersOf(pipeline).map(({ weight, pipeline: member }) => ({
      weight,
      ...predictSingle(member, columns, table.rowCount),
    })),
  );
}

/** In the units of `rowCost`. Less work would not repay a thread's start. */
const LEAST_THREAD_WORK = 3e7;

/** The same from its `columns`. Heavy work goes to the pool, for the models that can use one. */
export async function predictColumns(
  pipeline: Pipeline,
  columns: readonly Feature[],
  rowCount: number,
  pool?: Pool,
) {
  const parts = membersOf(pipeline).map(async ({ weight, pipeline: member }) => {
    const { predictor, job, notices } = encodedFor(member, columns, rowCount);
    const isHeavy =
      rowCount * predictor.rowCost(member.model, { count: 0, perColumn: 0 }) >= LEAST_THREAD_WORK;
    const learnt =
      pool && isHeavy && predictor.predictOn
        ? await predictor.predictOn(pool, ...job)
        : predictor.predict(...job);
    return { weight, predictions: finished(member, columns, learnt), notices };
  });
  return blended(await Promise.all(parts));
}

function blended(parts: { weight: number; predictions: Float64Array; notices: OddRows[] }[]): Predictions {
  const notices = parts.flatMap((part) => part.notices);
  return {
    predictions: weightedMean(parts),
    // Members may know different levels of a column.
    notices: groupBy(notices, ({ column }) => column).map((ofColumn) =>
      ofColumn.reduce((a, b) => (b.rowCount > a.rowCount ? b : a)),
    ),
  };
}
