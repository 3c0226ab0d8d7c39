/** A formula's term of several columns, each through its own encoder. */
import { z } from "zod";
import { InputError } from "../../base/errors.ts";
import { compareCodePoints } from "../../base/sort.ts";
import { count, quote } from "../../base/words.ts";
import { asCategories, asNumbers, type Feature } from "../feature.ts";
import type { FeatureSpec } from "../from-table.ts";
import { crossedPair, fitLevels, type Categories } from "../levels.ts";
import { columnDefinitionOf, columnEncoderSchema, type ColumnEncoder } from "./columns.ts";
import type { EncoderDefinition } from "./definition.ts";

/** Each level of a number-by-category term is a whole column of numbers. */
const MOST_SLOPES = 200;

const factors = z.array(columnEncoderSchema).min(2);

export const interactionSchemas = [
  /** A category with a level for each combination of its factors' levels. */
  z.strictObject({ kind: z.literal("crossed"), factors }),
  /** The product of the number factors, in the rows where the category factors have `level`; 0 in the others. */
  z.strictObject({ kind: z.literal("product"), factors, level: z.string().optional() }),
] as const;

type Interaction = z.infer<(typeof interactionSchemas)[number]>;

const isNumber = (factor: ColumnEncoder) => columnDefinitionOf(factor).gives(factor) === "number";

const transformed = (factor: ColumnEncoder, inputs: readonly Feature[]) =>
  columnDefinitionOf(factor).transform(factor, inputs);

/** Of the factors that are categories; there must be one. */
const crossedLevels = (factors: readonly ColumnEncoder[], inputs: readonly Feature[]) =>
  factors
    .filter((factor) => !isNumber(factor))
    .map((factor): Categories => asCategories(transformed(factor, inputs)))
    .reduce((a, b) => crossedPair(a, b));

export const termName = (factors: readonly ColumnEncoder[], inputs: readonly FeatureSpec[]) =>
  factors.map(({ input }) => inputs[input].name).join(":");

export function fitInteraction(
  factors: ColumnEncoder[],
  inputs: readonly Feature[],
  rows: Int32Array,
): Interaction[] {
  if (factors.every(isNumber)) return [{ kind: "product", factors }];
  if (!factors.some(isNumber)) return [{ kind: "crossed", factors }];
  const levels = fitLevels(crossedLevels(factors, inputs), rows);
  if (levels.length > MOST_SLOPES) {
    throw new InputError(
      `The term ${quote(termName(factors, inputs))} needs a slope for each of ${count(levels.length, "level")}, and the most is ${MOST_SLOPES}. Pool its rare levels.`,
    );
  }
  return levels.sort(compareCodePoints).map((level) => ({ kind: "product", factors, level }));
}

export const interaction: EncoderDefinition<Interaction> = {
  suits: ({ kind, factors }, inputs) =>
    factors.some(isNumber) === (kind === "product") &&
    factors.every(
      (factor) => columnDefinitionOf(factor).suits(factor, inputs) && inputs[factor.input].kind !== "text",
    ),
  gives: ({ kind }) => (kind === "product" ? "number" : "category"),
  detail: (state) => (state.kind === "product" ? state.level : undefined),
  transform(state, inputs) {
    const { factors } = state;
    if (state.kind === "crossed") return { kind: "category", ...crossedLevels(factors, inputs) };
    const product = factors
      .filter(isNumber)
      .map((factor) => asNumbers(transformed(factor, inputs)).values)
      .reduce((a, b) => a.map((value, row) => (Number.isFinite(value * b[row]) ? value * b[row] : NaN)));
    if (factors.every(isNumber)) return { kind: "number", values: product };
    const { codes, levels } = crossedLevels(factors, inputs);
    const wanted = levels.indexOf(state.level ?? "");
    return {
      kind: "number",
      values: product.map((value, row) => (wanted >= 0 && codes[row] === wanted ? value : 0)),
    };
  },
};
