/** What an encoder declares. Its fitted `State` is plain JSON, which a model file holds. */
import { z } from "zod";
import type { Encoding } from "../encoding.ts";
import type { Dataset, Feature, Values } from "../feature.ts";
import type { FeatureSpec } from "../from-table.ts";

/** An index into the columns that the model was given. */
export const input = z.int().min(0);

/** One of those columns, and the only rows that a fit may look at. */
export interface TrainingColumn {
  data: Dataset;
  input: number;
  feature: Feature;
  rows: Int32Array;
  encoding: Encoding;
}

export interface EncoderDefinition<State> {
  /** Whether the columns that it reads exist, and are of the kind it needs. */
  suits(state: State, inputs: readonly FeatureSpec[]): boolean;
  gives(state: State): FeatureSpec["kind"];
  /** Follows the column's name in the feature's. */
  detail?(state: State): string | undefined;
  transform(state: State, inputs: readonly Feature[]): Values;
  /** Of one that learns from labels: as `transform`, but no training row's own label reaches its value. */
  crossFit?(state: State, data: Dataset, rows: Int32Array, key: number): Values;
  /** Of one that turns a category into something else: the levels that training saw. */
  knownLevels?(state: State): readonly string[];
}

export interface ColumnEncoderDefinition<State> extends EncoderDefinition<State> {
  /** A column has one "main" encoder, also within an interaction. Alone, it may get others "instead" or "beside". */
  use: "main" | "instead" | "beside";
  /** Nothing, for a column that it does not apply to. */
  fit(column: TrainingColumn): State[];
}

export const defineEncoder = <Schema extends z.ZodType>(
  definition: { schema: Schema } & ColumnEncoderDefinition<z.infer<Schema>>,
) => definition;
