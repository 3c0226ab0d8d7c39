import { predictionWidth } from "../../base/task.ts";
import type { Dataset } from "../../features/feature.ts";
import type { DesignLayout } from "../../features/design-matrix.ts";
import {
  fitFeatures,
  fitNumber,
  weighRows,
  type FittedFeature,
  type FittedNumber,
} from "../../features/terms.ts";

/** All that the trials of a search learn from a fold's training rows before they are fitted. */
export interface FoldSummary {
  rowCount: number;
  outputs: number;
  features: FittedFeature[];
  /** Of a regression. */
  target?: FittedNumber;
  /** By weight; empty for a regression. */
  classShares: Float64Array;
  /** Turns a deviation that divides by n into one that divides by n − 1, or its weighted form. */
  sampleCorrection: number;
}

export async function summariseFold(
  { target, weights }: Dataset,
  layout: DesignLayout,
  rows: Int32Array,
  signal: AbortSignal,
): Promise<FoldSummary> {
  const weighed = weighRows(rows, weights);
  const features = await fitFeatures(layout, target, weighed, signal);
  const classShares = new Float64Array(target.classes.length);
  let squaredShares = 0;
  for (let index = 0; index < rows.length; index++) {
    const share = (weights ? weights[rows[index]] : 1) / weighed.totalWeight;
    squaredShares += share * share;
    if (!layout.target) classShares[target.labels[rows[index]]] += share;
  }
  return {
    rowCount: rows.length,
    outputs: predictionWidth(target.task, target.classes.length),
    features,
    target: layout.target && fitNumber(layout.target, weighed),
    classShares,
    sampleCorrection: squaredShares < 1 ? 1 / Math.sqrt(1 - squaredShares) : 1,
  };
}
