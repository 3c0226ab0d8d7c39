import { groupBy } from "../base/arrays.ts";
import { originOf, specOf, type Encoder } from "../features/encoder.ts";
import type { ColumnReading, Dialect } from "../io/reading.ts";
import type { ModelDetails, ModelShape } from "../models/learner.ts";
import type { ModelKind, Params } from "../models/parameters.ts";
import { PREDICTOR_OF } from "../models/predictors.ts";
import type { DeriveStep } from "../prepare/step.ts";

/** Everything between a raw file and its predictions: inputs → steps → features → encoders → model. */
export interface Pipeline extends ModelShape {
  name: string;
  kind: ModelKind;
  /** For the record; scoring does not read them. */
  params: Params;
  target: string;
  /** Binary: a row is positive when its probability is above this. */
  threshold?: number;
  /** How the training file was written, and how each needed column was read. */
  dialect: Dialect;
  inputs: ColumnReading[];
  /** Only the steps that the features need, with the seed of their random functions. */
  steps: DeriveStep[];
  seed: number;
  encoders: Encoder[];
  /** The learner's own model, with its levels, scales or bins. */
  model: unknown;
}

/** What the learner's model sees: the encoders' features. */
export function modelShapeOf({ task, classes, features, encoders }: Pipeline): ModelShape {
  return { task, classes, features: encoders.map((encoder) => specOf(encoder, features)) };
}

/** Importances are summed over the features that come from one column, such as a date's parts. */
export function detailsOf(pipeline: Pipeline): ModelDetails {
  const shape = modelShapeOf(pipeline);
  const details = PREDICTOR_OF[pipeline.kind].details(pipeline.model, shape);
  const origins = new Map(
    shape.features.map(({ name }, index) => [name, originOf(pipeline.encoders[index], pipeline.features)]),
  );
  const importances = groupBy(details.importances, ({ column }) => origins.get(column)!).map((parts) => ({
    column: origins.get(parts[0].column)!,
    value: parts.reduce((sum, { value }) => sum + value, 0),
  }));
  return { ...details, importances: importances.sort((a, b) => b.value - a.value) };
}
