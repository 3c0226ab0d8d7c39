/** The graph's inputs: the prepared columns that the model reads. */
import type { FeatureSpec } from "../../features/from-table.ts";
import type { Scorer } from "../../pipeline/finder.ts";
import { columnsFor } from "../../pipeline/predict.ts";
import { freeName } from "../../pipeline/prediction-columns.ts";
import { applySteps } from "../../prepare/apply.ts";
import type { Column, ColumnType } from "../../table/column.ts";
import { Table } from "../../table/table.ts";

export interface Input extends FeatureSpec {
  type: ColumnType;
  /** The texts that the graph knows. They are added as it is built. */
  texts: Set<string>;
}

function emptyColumn(type: ColumnType): Column {
  if (type === "text") return { type, codes: new Int32Array(), levels: [] };
  const values = new Float64Array();
  return type === "boolean" ? { type, values, spellings: ["false", "true"] } : { type, values };
}

/** A model does not store the types of derived columns, so its steps are run on no rows. */
export async function inputsOf(pipeline: Scorer): Promise<Input[]> {
  const raw = Table.of(
    0,
    pipeline.inputs.map(({ name, type }) => [name, emptyColumn(type)]),
  );
  const { table } = await applySteps(raw, pipeline.steps, { seed: pipeline.seed });
  return columnsFor(pipeline, table).map(({ name, kind }) => ({
    name,
    kind,
    type: table.typeOf(name),
    texts: new Set(),
  }));
}

export const elementTypeOf = ({ type }: Input) => (type === "text" ? "string" : "float64");

/** A string tensor has no missing value, but any text that the model never saw is treated as one. */
export const missingTextOf = ({ texts }: Input) => (texts.has("") ? freeName("(missing)", "_", texts) : "");

const MEANINGS: Record<ColumnType, string> = {
  text: "text",
  integer: "number",
  number: "number",
  boolean: "1 for true, 0 for false",
  datetime: "seconds since 1970-01-01 UTC",
};

/** For the metadata. */
export function describeInput(input: Input) {
  return {
    name: input.name,
    column: input.type,
    tensor: elementTypeOf(input),
    values: MEANINGS[input.type],
    missing: input.type === "text" ? missingTextOf(input) : "NaN",
  };
}
