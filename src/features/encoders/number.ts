/** A number as it is. */
import { z } from "zod";
import { asNumbers } from "../feature.ts";
import { defineEncoder, input } from "./definition.ts";

function hasAtMost(distinct: number, values: Float64Array, rows: Int32Array): boolean {
  const seen = new Set<number>();
  for (let place = 0; place < rows.length && seen.size <= distinct; place++) {
    if (!Number.isNaN(values[rows[place]])) seen.add(values[rows[place]]);
  }
  return seen.size <= distinct;
}

export const number = defineEncoder({
  schema: z.strictObject({ kind: z.literal("number"), input }),
  use: "main",
  fit({ feature, input, rows, encoding: { maxCategories } }) {
    if (feature.kind !== "number") return [];
    const isCategory =
      maxCategories > 0 &&
      !feature.isTime &&
      !feature.monotone &&
      hasAtMost(maxCategories, feature.values, rows);
    return isCategory ? [] : [{ kind: "number" as const, input }];
  },
  suits: ({ input }, inputs) => inputs[input]?.kind === "number",
  gives: () => "number",
  transform({ input }, inputs) {
    const { values, monotone } = asNumbers(inputs[input]);
    return { kind: "number", values, ...(monotone && { monotone }) };
  },
});
