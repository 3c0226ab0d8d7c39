/** What a column of free text becomes. */
import { z } from "zod";
import { gather, indices } from "../../base/arrays.ts";
import { asCategories, isText, type Feature } from "../feature.ts";
import type { FeatureSpec } from "../from-table.ts";
import { isWhole, scoreTexts, termsShape } from "../text/weights.ts";
import { defineEncoder, input } from "./definition.ts";

const suits = ({ input }: { input: number }, inputs: readonly FeatureSpec[]) =>
  inputs[input]?.kind === "text";

/** The text itself, for a learner that reads words. For the others, `models/text-scores.ts` replaces it. */
export const text = defineEncoder({
  schema: z.strictObject({ kind: z.literal("text"), input }),
  use: "main",
  fit: ({ feature, input }) => (isText(feature) ? [{ kind: "text" as const, input }] : []),
  suits,
  gives: () => "text",
  transform: ({ input }, inputs) => asCategories(inputs[input]),
});

function lengthsOf(feature: Feature, least = 0): Float64Array {
  const { codes, levels } = asCategories(feature);
  return Float64Array.from(codes, (code) => Math.max(least, code < 0 ? 0 : Math.log1p(levels[code].length)));
}

/** Rounded, so that most folds agree on it and can share their table. */
const leastLength = (feature: Feature, rows: Int32Array) =>
  Math.floor(2 * gather(lengthsOf(feature), rows).reduce((least, length) => Math.min(least, length))) / 2;

/** In logarithms and no lower than training saw, so that a very long or a blank text does not pull a line far. */
export const textLength = defineEncoder({
  schema: z.strictObject({ kind: z.literal("textLength"), input, least: z.number() }),
  use: "beside",
  fit: ({ feature, input, rows }) =>
    isText(feature) ? [{ kind: "textLength" as const, input, least: leastLength(feature, rows) }] : [],
  suits,
  gives: () => "number",
  detail: () => "log length",
  transform: ({ input, least }, inputs) => ({ kind: "number", values: lengthsOf(inputs[input], least) }),
});

/** What a linear model of the words alone makes of the text. Fitting that needs a back end, so it is not done here. */
export const textScore = defineEncoder({
  schema: z
    .strictObject({
      kind: z.literal("textScore"),
      input,
      /** Of a multiclass target. */
      class: z.string().optional(),
      ...termsShape,
      weights: z.array(z.number()),
    })
    .refine(isWhole, "Its terms, counts and weights do not match"),
  use: "instead",
  fit: () => [],
  suits,
  gives: () => "number",
  detail: (state) => (state.class === undefined ? "word score" : `word score for ${state.class}`),
  transform(state, inputs) {
    const feature = asCategories(inputs[state.input]);
    return { kind: "number", values: scoreTexts(state, feature, indices(feature.codes.length)) };
  },
});

export type TextScore = z.infer<typeof textScore.schema>;
