/** The saved model: one JSON document, described in docs/model-file.md. */
import { z } from "zod";
import { byName } from "../base/by-name.ts";
import { InputError } from "../base/errors.ts";
import { TASKS } from "../base/task.ts";
import { parseDocument, validate } from "../base/validate.ts";
import { encoderSchema, suits } from "../features/encoder.ts";
import { columnReadingSchema, dialectSchema } from "../io/reading.ts";
import { MODEL_KINDS } from "../models/parameters.ts";
import { PREDICTOR_OF } from "../models/predictors.ts";
import { modelShapeOf, type Pipeline } from "./pipeline.ts";

const FORMAT = "tabfit-model";
const VERSION = 1;

const fileSchema = z
  .strictObject({
    format: z.literal(FORMAT),
    version: z.literal(VERSION),
    name: z.string(),
    kind: z.enum(MODEL_KINDS),
    params: byName(z.union([z.number(), z.string(), z.boolean()])),
    target: z.string(),
    task: z.enum(TASKS),
    classes: z.array(z.string()),
    threshold: z.number().min(0).max(1).optional(),
    dialect: dialectSchema,
    inputs: z.array(columnReadingSchema),
    steps: z.array(z.strictObject({ step: z.literal("derive"), column: z.string(), expression: z.string() })),
    seed: z.int(),
    features: z.array(z.strictObject({ name: z.string(), kind: z.enum(["number", "category"]) })).min(1),
    encoders: z.array(encoderSchema).min(1),
    model: z.unknown(),
  })
  .refine(({ encoders, features }) => encoders.every((encoder) => suits(encoder, features)), {
    path: ["encoders"],
    error: "They do not match the features",
  })
  .refine(
    ({ task, classes: { length } }) =>
      task === "regression" ? length === 0 : task === "binary" ? length === 2 : length >= 2,
    { path: ["classes"], error: "Their number does not suit the task" },
  )
  .refine(({ classes }) => new Set(classes).size === classes.length, {
    path: ["classes"],
    error: "One is repeated",
  });

export function modelToText({ model, steps, ...head }: Pipeline): string {
  const plainSteps = steps.map(({ step, column, expression }) => ({ step, column, expression }));
  const asList = (_key: string, value: unknown) =>
    ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  try {
    return JSON.stringify({ format: FORMAT, version: VERSION, ...head, steps: plainSteps, model }, asList);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError("The model is too large for one file. Train it with fewer or shallower trees.");
  }
}

export function modelFromText(text: string): Pipeline {
  const subject = "The model file";
  const { format, version, ...pipeline } = validate(
    fileSchema,
    parseDocument(text, "model", FORMAT, VERSION),
    subject,
  );
  const model = validate(
    PREDICTOR_OF[pipeline.kind].schema(modelShapeOf(pipeline)),
    pipeline.model,
    subject,
    ["model"],
  );
  return { ...pipeline, model };
}
