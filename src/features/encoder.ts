/** An encoder makes one of a model's features from the table's columns. Encoders are plain JSON, and are saved. */
import { z } from "zod";
import type { FeatureSpec } from "./from-table.ts";

export const DATE_PARTS = ["month", "weekday", "hour"] as const;
export const SEASON_PARTS = [...DATE_PARTS, "dayOfYear"] as const;
export type DatePart = (typeof SEASON_PARTS)[number];

/** `input` is an index into the columns that the model was given. */
const input = z.int().min(0);

const columnEncoderSchema = z.discriminatedUnion("kind", [
  z.strictObject({ kind: z.literal("number"), input }),
  z.strictObject({ kind: z.literal("datePart"), input, part: z.enum(SEASON_PARTS) }),
  /** Buckets are closed on the left. */
  z.strictObject({ kind: z.literal("buckets"), input, edges: z.array(z.number()) }),
  /** A category, or a number as one. The `pooled` levels become one. */
  z.strictObject({ kind: z.literal("levels"), input, pooled: z.array(z.string()) }),
  /** A category as a number. `missing` also serves for levels that training never saw. */
  z
    .strictObject({
      kind: z.literal("mean"),
      input,
      /** Of a multiclass target: the class whose share the means are. */
      class: z.string().optional(),
      levels: z.array(z.string()),
      means: z.array(z.number()),
      missing: z.number(),
    })
    .refine(({ levels, means }) => levels.length === means.length, "Its levels and means differ in length"),
]);

export const encoderSchema = z.union([
  columnEncoderSchema,
  /** A category with a level for each combination of its factors' levels. */
  z.strictObject({ kind: z.literal("crossed"), factors: z.array(columnEncoderSchema).min(2) }),
  /** The product of the number factors, in the rows where the category factors have `level`; 0 in the others. */
  z.strictObject({
    kind: z.literal("product"),
    factors: z.array(columnEncoderSchema).min(2),
    level: z.string().optional(),
  }),
]);

export type ColumnEncoder = z.infer<typeof columnEncoderSchema>;
export type MeanEncoder = Extract<ColumnEncoder, { kind: "mean" }>;
export type Encoder = z.infer<typeof encoderSchema>;

export const factorsOf = (encoder: Encoder): ColumnEncoder[] =>
  "factors" in encoder ? encoder.factors : [encoder];

export function givesNumbers(encoder: Encoder): boolean {
  return (
    encoder.kind === "number" ||
    encoder.kind === "product" ||
    encoder.kind === "mean" ||
    (encoder.kind === "datePart" && (encoder.part === "hour" || encoder.part === "dayOfYear"))
  );
}

/** Whether every column that the encoder reads exists, and is of the kind it needs. */
export function suits(encoder: Encoder, inputs: readonly FeatureSpec[]): boolean {
  const factors = factorsOf(encoder);
  if ("factors" in encoder && factors.some(givesNumbers) !== (encoder.kind === "product")) return false;
  return factors.every(
    ({ kind, input: index }) =>
      inputs[index] &&
      (kind === "levels" || inputs[index].kind === (kind === "mean" ? "category" : "number")),
  );
}

/** The column, or the formula's term, that the feature comes from. */
export function originOf(encoder: Encoder, inputs: readonly FeatureSpec[]): string {
  return factorsOf(encoder)
    .map((factor) => inputs[factor.input].name)
    .join(":");
}

function detailOf(encoder: Encoder): string | undefined {
  if (encoder.kind === "mean")
    return encoder.class === undefined ? "mean target" : `share of ${encoder.class}`;
  if (encoder.kind === "datePart") return encoder.part === "dayOfYear" ? "day of year" : encoder.part;
  return encoder.kind === "product" ? encoder.level : undefined;
}

export function specOf(encoder: Encoder, inputs: readonly FeatureSpec[]): FeatureSpec {
  const detail = detailOf(encoder);
  const name = originOf(encoder, inputs) + (detail === undefined ? "" : ` (${detail})`);
  return { name, kind: givesNumbers(encoder) ? "number" : "category" };
}
