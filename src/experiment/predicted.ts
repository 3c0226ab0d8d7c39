import { concatenate } from "../base/arrays.ts";
import type { Predicted } from "./trained.ts";

export function onlyRows(
  { source, rows, predictions }: Predicted,
  keep: (row: number) => boolean,
): Predicted {
  const width = predictions.length / rows.length;
  return {
    source,
    rows: rows.filter(keep),
    predictions: predictions.filter((_, at) => keep(rows[Math.floor(at / width)])),
  };
}

/** The validation rows, and then the test rows. */
export function heldOutPredictions(validation: Predicted, predicted: Predicted): Predicted {
  if (predicted.source !== "test") return validation;
  return {
    source: "validation",
    rows: concatenate([validation.rows, predicted.rows]),
    predictions: concatenate([validation.predictions, predicted.predictions]),
  };
}
