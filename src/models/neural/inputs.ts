/** How features become a network's inputs: fitted on a fold's training rows, and kept in the model. */
import { z } from "zod";
import { clamp } from "../../base/numbers.ts";
import type { InputRows } from "../../compute/neural/network.ts";
import { asCategories, asNumbers, type Feature } from "../../features/feature.ts";
import { levelLookup } from "../../features/levels.ts";

export const columnSchema = z.discriminatedUnion("kind", [
  z.strictObject({
    kind: z.literal("number"),
    centre: z.number(),
    spread: z.number().gt(0),
    isEmbedded: z.boolean(),
    /** A missing value is taken for the centre. With this, one more input is 1 where it is missing. */
    marksMissing: z.boolean(),
  }),
  z.strictObject({
    kind: z.literal("category"),
    /** The commonest first. */
    levels: z.array(z.string()),
    /** How many of them have vectors of their own. The others share the missing value's, which comes first. */
    distinct: z.int().min(0),
    /** For each level. */
    vectors: z.int().min(1).max(2),
  }),
]);

export type InputColumn = z.infer<typeof columnSchema>;

/** In spreads from the centre. A value is taken to lie no further off. */
export const FAR = 1000;

/** Like a logarithm far out, so that a long tail keeps its order and a wild value cannot swamp the other inputs. */
const squashed = (spreads: number) => Math.asinh(clamp(spreads, -FAR, FAR));

/** The feature that each of a network's numbers and codes comes from. The embedded numbers come first, and the marks last. */
export function inputsOf(columns: readonly InputColumn[]) {
  const all = columns.map((column, feature) => ({ ...column, feature }));
  const numbers = all.filter((column) => column.kind === "number");
  let tableRows = 0;
  const codes = all
    .filter((column) => column.kind === "category")
    .flatMap((column) =>
      Array.from({ length: column.vectors }, () => {
        const firstRow = tableRows;
        tableRows += 1 + column.distinct;
        return { ...column, firstRow };
      }),
    );
  return {
    numbers: numbers.toSorted((a, b) => Number(b.isEmbedded) - Number(a.isEmbedded)),
    marks: numbers.filter(({ marksMissing }) => marksMissing),
    codes,
    tableRows,
  };
}

export function inputRows(
  columns: readonly InputColumn[],
  features: readonly Feature[],
  rows: Int32Array,
): InputRows {
  const inputs = inputsOf(columns);
  const [numberCount, codeCount] = [inputs.numbers.length + inputs.marks.length, inputs.codes.length];
  const numbers = new Float32Array(numberCount * rows.length);
  const codes = new Int32Array(codeCount * rows.length);
  inputs.numbers.forEach(({ feature, centre, spread }, at) => {
    const { values } = asNumbers(features[feature]);
    for (let place = 0; place < rows.length; place++)
      numbers[place * numberCount + at] = squashed((values[rows[place]] - centre) / spread) || 0;
  });
  inputs.marks.forEach(({ feature }, mark) => {
    const { values } = asNumbers(features[feature]);
    for (let place = 0, at = inputs.numbers.length + mark; place < rows.length; place++, at += numberCount)
      numbers[at] = Number(Number.isNaN(values[rows[place]]));
  });
  inputs.codes.forEach(({ feature, levels, distinct, firstRow }, at) => {
    const category = asCategories(features[feature]);
    const lookup = levelLookup(category, levels.slice(0, distinct));
    for (let place = 0; place < rows.length; place++) {
      const code = category.codes[rows[place]];
      codes[place * codeCount + at] = firstRow + (code < 0 ? 0 : 1 + lookup[code]);
    }
  });
  return { rowCount: rows.length, numbers, codes };
}
