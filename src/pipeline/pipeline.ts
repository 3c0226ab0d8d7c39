import type { ColumnReading, Dialect } from "../io/reading.ts";
import type { ModelShape } from "../models/learner.ts";
import type { ModelKind, Params } from "../models/parameters.ts";
import type { DeriveStep } from "../prepare/step.ts";

/** Everything between a raw file and its predictions. */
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
  /** The learner's own model, with its fitted encoders. */
  model: unknown;
}
