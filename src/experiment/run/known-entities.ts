/** A model that is tuned for new entities still owes the known ones what their own rows say. */
import { concatenate } from "../../base/arrays.ts";
import { pause } from "../../base/pause.ts";
import type { CategoryFeature } from "../../features/feature.ts";
import type { SinglePipeline } from "../../pipeline/pipeline.ts";
import { predictPrepared } from "../../pipeline/predict.ts";
import { fitOffsets, fitRatios } from "../../tuning/fit-offsets.ts";
import type { Plan } from "../plan/plan.ts";
import { learntData } from "../../models/response.ts";
import { lossNamed } from "../../losses/catalogue.ts";
import { aimsAtMean, lossOf } from "../../models/loss.ts";

const ROWS_BETWEEN_PAUSES = 4096;

/** `rows` are those that the model learnt from. Its errors there are what it has yet to learn of their entities. */
export async function knowingEntities(
  { data, table }: Plan,
  fitted: SinglePipeline,
  rows: Int32Array,
  signal?: AbortSignal,
): Promise<SinglePipeline> {
  const input = data.features.findIndex(({ name }) => name === data.offsetColumn);
  if (input < 0 || !aimsAtMean(fitted.params, fitted.task)) return fitted;
  const plain = { ...fitted, offsets: undefined, response: undefined };
  const parts: Float64Array[] = [];
  for (let first = 0; first < rows.length; first += ROWS_BETWEEN_PAUSES) {
    const some = table.take(rows.subarray(first, first + ROWS_BETWEEN_PAUSES));
    parts.push(predictPrepared(plain, some).predictions);
    await pause(signal);
  }
  const entity = data.features[input] as CategoryFeature;
  const exposures = data.response?.exposure?.values;
  const { link } = lossNamed(lossOf(fitted.params, fitted.task).loss);
  const isRare = data.target.judging?.isMostlyZero && data.response?.logShift === undefined;
  const offsets = (link === "log" || isRare ? fitRatios : fitOffsets)(
    entity,
    learntData(data).target,
    rows,
    concatenate(parts),
    exposures,
  );
  return { ...fitted, offsets: { input, ...offsets } };
}

/** `predictions` are of `rows`, before the offsets. */
export function forKnownEntities(
  { table }: Plan,
  pipeline: SinglePipeline,
  rows: Int32Array,
  predictions: Float64Array,
) {
  return pipeline.offsets ? predictPrepared(pipeline, table.take(rows)).predictions : predictions;
}
