/** A fitted linear model, as it is stored. There is one output for each class of a multiclass task, else one. */
import { z } from "zod";
import { predictionWidth } from "../../base/task.ts";
import { isWhole, termsShape } from "../../features/text/weights.ts";
import { linkSchema, type ModelShape } from "../predictor.ts";

export function linearModelSchema({ task, classes, features }: ModelShape) {
  const outputs = z.array(z.number()).length(predictionWidth(task, classes.length));
  const deviation = z.number().min(0);
  // Adds weight × (value − mean), which stays accurate for large values; a missing value adds nothing.
  // The weights are in the column's own units.
  const number = z.strictObject({ kind: z.literal("number"), mean: z.number(), deviation, weights: outputs });
  // Adds its level's weight; a missing, unseen or dropped level adds nothing.
  const category = z
    .strictObject({
      kind: z.literal("category"),
      levels: z.array(z.string()),
      /** For each level but a dropped last one, as the weights are. */
      deviations: z.array(deviation),
      weights: z.array(outputs),
    })
    .refine(
      ({ levels, deviations, weights }) =>
        weights.length === deviations.length && [0, 1].includes(levels.length - weights.length),
      "The weights do not match the levels",
    );
  // Adds its score; a blank text adds nothing.
  const text = z
    .strictObject({
      kind: z.literal("text"),
      ...termsShape,
      /** Output × term. */
      weights: z.array(z.array(z.number())).length(predictionWidth(task, classes.length)),
      /** Of its score in the training rows. */
      deviation,
    })
    .refine(
      (column) => column.weights.every((weights) => isWhole({ ...column, weights })),
      "Its terms, counts and weights do not match",
    );
  return z.strictObject({
    link: linkSchema(task),
    /** No prediction is above it. With a log link, a far-out row's would be of any size. */
    ceiling: z.number().optional(),
    /** The margins of a row whose values are all missing. */
    base: outputs,
    columns: z
      .array(z.discriminatedUnion("kind", [number, category, text]))
      .refine(
        (columns) =>
          columns.length === features.length &&
          columns.every(({ kind }, index) => kind === features[index].kind),
        "The columns do not match the features",
      ),
  });
}

export type LinearModel = z.infer<ReturnType<typeof linearModelSchema>>;
export type NumberColumn = Extract<LinearModel["columns"][number], { kind: "number" }>;
export type CategoryColumn = Extract<LinearModel["columns"][number], { kind: "category" }>;
export type TextColumn = Extract<LinearModel["columns"][number], { kind: "text" }>;

/** For each output, the margin of a row of zeros. */
export function interceptsOf({ base, columns }: Pick<LinearModel, "base" | "columns">): number[] {
  return base.map((margin, output) => {
    const parts = columns.map((column) =>
      column.kind === "number" ? column.weights[output] * column.mean : 0,
    );
    const intercept = parts.reduce((rest, part) => rest - part, margin);
    // A model without an intercept must show 0, not what rounding leaves.
    const rounding = 1e-14 * parts.reduce((sum, part) => sum + Math.abs(part), 0);
    return Math.abs(intercept) <= rounding ? 0 : intercept;
  });
}
