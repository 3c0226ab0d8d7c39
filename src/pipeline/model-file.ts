/** The saved model: one JSON document, described in docs/reference/exports.md. */
import { z } from "zod";
import { groupBy } from "../base/arrays.ts";
import { byName } from "../base/by-name.ts";
import { InputError } from "../base/errors.ts";
import { isDiscovery, predictionWidth, TASKS } from "../base/task.ts";
import { parseDocument, validate } from "../base/validate.ts";
import { encoderSchema, suits } from "../features/encoder.ts";
import { trendSchema, trendSuits } from "../features/trend.ts";
import { columnReadingSchema } from "../io/reading.ts";
import { FAMILIES, isBlend } from "../models/catalogue.ts";
import { MODEL_KINDS, type ModelKind } from "../models/parameters.ts";
import { predictorOf, type FittedModel } from "../models/predictors.ts";
import { calibrationSchema } from "./calibration.ts";
import { finderSchema, type Scorer } from "./finder.ts";
import { offsetsSchema } from "./offsets.ts";
import { modelShapeOf, intakeSchema, type Pipeline } from "./pipeline.ts";
import { responseSchema } from "./response.ts";

const FORMAT = "tabfit-model";
/** Each version only adds optional keys to the one before, so none needs a migration. */
const VERSION = 3;

const readingsSchema = z.object({
  inputs: z.array(columnReadingSchema.partial({ missing: true })),
  /** For each input that has no list of its own. */
  missing: columnReadingSchema.shape.missing.optional(),
});

const headSchema = z.strictObject({
  format: z.literal(FORMAT),
  version: z.int().min(1).max(VERSION),
  ...intakeSchema.shape,
  ...readingsSchema.shape,
});

const fitted = {
  kind: z.enum(MODEL_KINDS),
  params: byName(z.union([z.number(), z.string(), z.boolean()])),
  encoders: z.array(encoderSchema).min(1),
  model: z.unknown(),
  trend: trendSchema.optional(),
  calibration: calibrationSchema.optional(),
  offsets: offsetsSchema.optional(),
  response: responseSchema.optional(),
};

const membersSchema = z
  .array(z.strictObject({ name: z.string(), weight: z.number().gt(0), ...fitted }))
  .refine(
    (members) => Math.abs(members.reduce((sum, { weight }) => sum + weight, 0) - 1) < 1e-9,
    "Their weights do not sum to 1",
  );

const keysSchema = z.discriminatedUnion("kind", [
  headSchema.extend(fitted),
  headSchema.extend({ kind: z.literal("blend"), members: membersSchema }),
]);

type Unchecked = z.infer<z.ZodObject<typeof fitted>>;

const fileSchema = keysSchema.superRefine((file, context) => {
  const { task, classes, features, intervals } = file;
  const { isAmount, hasClasses, classCount } = TASKS[task];
  const check = (key: string, holds: boolean, message: string) =>
    holds || context.addIssue({ code: "custom", path: [key], message });
  for (const { kind, encoders, trend, calibration, offsets, response } of isBlend(file)
    ? file.members
    : [file]) {
    const fitsFeatures = encoders.every((encoder) => suits(encoder, features));
    const fitsTime = !trend || (isAmount && trendSuits(trend, features));
    const fitsLevels =
      !offsets ||
      (features[offsets.input]?.kind === "category" &&
        offsets.values.length === offsets.levels.length * predictionWidth(task, classes.length));
    check("kind", FAMILIES[kind].tasks.includes(task), "It does not suit the task");
    check("encoders", fitsFeatures, "They do not match the features");
    check("trend", fitsTime, "It needs a regression, and a time and series among the features");
    check("calibration", hasClasses || !calibration, "Only a model of classes has one");
    check("offsets", fitsLevels, "They do not match a category's levels");
    const hasExposure = !response?.exposure || features[response.exposure.input]?.kind === "number";
    check(
      "response",
      !response || (isAmount && hasExposure),
      "It needs a regression, and numbers for exposure",
    );
  }
  const fitsTask = classes.length >= classCount.least && classes.length <= classCount.most;
  check("classes", fitsTask, "Their number does not suit the task");
  check("intervals", isAmount || !intervals, "Only a regression has them");
  check("classes", new Set(classes).size === classes.length, "One is repeated");
});

/** The same model gives the same text, whether it was trained or loaded. */
const KEY_ORDER = [...Object.keys(headSchema.shape), ...Object.keys(fitted), "members", "placings"];

/** The commonest list of missing spellings is written once. */
function withSharedMissing(inputs: Pipeline["inputs"]) {
  const groups = groupBy(inputs, ({ missing }) => JSON.stringify(missing));
  const usual = groups.reduce((most, group) => (group.length > most.length ? group : most), []);
  const sharing = new Set(usual);
  return {
    inputs: inputs.map((input) => (sharing.has(input) ? { ...input, missing: undefined } : input)),
    missing: usual[0]?.missing,
  };
}

export function modelToText(pipeline: Scorer): string {
  const file: Record<string, unknown> = {
    format: FORMAT,
    version: VERSION,
    ...pipeline,
    ...withSharedMissing(pipeline.inputs),
  };
  function asList(_key: string, value: unknown) {
    // Nine digits tell any two float32 apart.
    if (value instanceof Float32Array) return Array.from(value, (one) => Number(one.toPrecision(9)));
    return ArrayBuffer.isView(value) ? Array.from(value as Float64Array) : value;
  }
  try {
    return JSON.stringify(Object.fromEntries(KEY_ORDER.map((key) => [key, file[key]])), asList);
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new InputError("The model is too large for one file. Train it with fewer or shallower trees.");
  }
}

const SUBJECT = "The model file";

const spellingsSchema = readingsSchema.refine(
  ({ inputs, missing }) => missing ?? inputs.every((input) => input.missing),
  {
    path: ["inputs"],
    message: "One lacks its missing spellings",
  },
);

function inputsIn(document: unknown): Pipeline["inputs"] {
  const { inputs, missing } = validate(spellingsSchema, document, SUBJECT);
  return inputs.map(({ name, type, ...rest }) => ({ name, type, missing: missing!, ...rest }));
}

/** Any model, with a target or without. */
export function scorerFromText(text: string): Scorer {
  const document = parseDocument(text, "model", FORMAT, VERSION);
  if (!isDiscovery(document as { task?: string })) return pipelineFrom(document);
  const { format, version, missing, ...keys } = document as Record<string, unknown>;
  return validate(finderSchema, { ...keys, inputs: inputsIn(document) }, SUBJECT);
}

/** A model with a target. */
export const modelFromText = (text: string) => pipelineFrom(parseDocument(text, "model", FORMAT, VERSION));

function pipelineFrom(document: unknown): Pipeline {
  const { format, version, missing, ...keys } = validate(fileSchema, document, SUBJECT);
  const file = { ...keys, inputs: inputsIn(document) };
  function checked<Kind extends ModelKind>(
    part: Unchecked & { kind: Kind },
    path: PropertyKey[],
  ): FittedModel<Kind> {
    const schema = predictorOf<Kind>(part).schema(modelShapeOf({ ...file, encoders: part.encoders }));
    return { kind: part.kind, model: validate(schema, part.model, SUBJECT, [...path, "model"]) };
  }
  if (!isBlend(file)) return { ...file, ...checked(file, []) };
  return {
    ...file,
    members: file.members.map((part, place) => ({ ...part, ...checked(part, ["members", place]) })),
  };
}
