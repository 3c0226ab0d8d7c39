/** A model that is tuned for new entities still owes the known ones what their own rows say. */
import { gather } from "../base/arrays.ts";
import type { CategoryFeature } from "../features/feature.ts";
import { withOffsets, type Offsets } from "../pipeline/offsets.ts";
import { fitOffsets } from "../tuning/fit-offsets.ts";
import type { Plan } from "./plan.ts";
import { heldOutPredictions, onlyRows } from "./predicted.ts";
import type { Trained } from "./trained.ts";

/** For a model that learns from `rows`, out of the held-out predictions of those rows. */
export function offsetsFor(
  { data }: Plan,
  { validation, predicted }: Pick<Trained, "validation" | "predicted">,
  rows: Int32Array,
): { offsets?: Offsets } {
  const input = data.features.findIndex(({ name }) => name === data.offsetColumn);
  if (input < 0 || !validation) return {};
  const isLearnt = new Uint8Array(data.rowCount);
  for (const row of rows) isLearnt[row] = 1;
  const own = onlyRows(heldOutPredictions(validation, predicted), (row) => isLearnt[row] === 1);
  const entity = data.features[input] as CategoryFeature;
  return { offsets: { input, ...fitOffsets(entity, data.target, own.rows, own.predictions) } };
}

/** `predictions` are of `rows`. */
export function forKnownEntities(
  { data }: Plan,
  { offsets }: { offsets?: Offsets },
  rows: Int32Array,
  predictions: Float64Array,
) {
  if (!offsets) return predictions;
  const entity = data.features[offsets.input] as CategoryFeature;
  return withOffsets(
    offsets,
    data.target.task,
    { ...entity, codes: gather(entity.codes, rows) },
    predictions,
  );
}
