import { z } from "zod";
import { groupBy } from "../base/arrays.ts";
import { TASK_NAMES } from "../base/task.ts";
import { originOf, specOf, type Encoder } from "../features/encoder.ts";
import { FEATURE_KINDS } from "../features/from-table.ts";
import { columnReadingSchema, dialectSchema } from "../io/reading.ts";
import { isBlend } from "../models/catalogue.ts";
import type { Encoded } from "../models/encoded.ts";
import type { ModelDetails, ModelShape } from "../models/predictor.ts";
import type { ModelKind, Params } from "../models/parameters.ts";
import { predictorOf } from "../models/predictors.ts";
import type { Calibration } from "./calibration.ts";
import { gatheringSchema } from "./gathering.ts";
import { intervalsSchema } from "./intervals.ts";
import type { Offsets } from "./offsets.ts";
import { provenanceSchema } from "./provenance.ts";
import type { Response } from "./response.ts";

/** Everything between a raw file and a model's features: inputs → steps → features. */
export const intakeSchema = z.strictObject({
  name: z.string(),
  target: z.string(),
  task: z.enum(TASK_NAMES),
  classes: z.array(z.string()),
  /** Binary: a row is positive when its probability is above this. */
  threshold: z.number().min(0).max(1).optional(),
  /** Of a regression that had validation. */
  intervals: intervalsSchema.optional(),
  /** How the training file was written, and how each needed column was read. */
  dialect: dialectSchema,
  inputs: z.array(columnReadingSchema),
  /** Only the steps that the features need, with the seed of their random functions. */
  steps: z.array(z.strictObject({ step: z.literal("derive"), column: z.string(), expression: z.string() })),
  /** Where joins or a group make some of the inputs. */
  gathering: gatheringSchema.optional(),
  seed: z.int(),
  features: z.array(z.strictObject({ name: z.string(), kind: z.enum(FEATURE_KINDS) })).min(1),
  /** The extremes of each number feature in training. Only for warnings, so a file may go without. */
  ranges: z
    .array(
      z
        .strictObject({ name: z.string(), min: z.number(), max: z.number() })
        .refine(({ min, max }) => min <= max, "Its min is above its max"),
    )
    .optional(),
  provenance: provenanceSchema.optional(),
});

type Intake = ModelShape & Omit<z.infer<typeof intakeSchema>, keyof ModelShape>;
export type Range = NonNullable<Intake["ranges"]>[number];

/** Everything between the features and the predictions: encoders → model → trend or calibration → offsets → response. */
export type Fitted<Kind extends ModelKind = ModelKind> = Encoded<Kind> & {
  /** For the record; scoring does not read them. */
  params: Params;
  calibration?: Calibration;
  offsets?: Offsets;
  response?: Response;
};

export type SinglePipeline<Kind extends ModelKind = ModelKind> = Intake & Fitted<Kind>;

/** It predicts the weighted mean of its members' values or probabilities. The weights sum to 1. */
export type BlendPipeline = Intake & {
  kind: "blend";
  members: (Fitted & { name: string; weight: number })[];
};

export type Pipeline = SinglePipeline | BlendPipeline;

export interface Member {
  weight: number;
  pipeline: SinglePipeline;
}

/** A single model is its own only member. */
export function membersOf(pipeline: Pipeline): Member[] {
  if (!isBlend(pipeline)) return [{ weight: 1, pipeline }];
  const { members, ...intake } = pipeline;
  return members.map(({ weight, ...member }) => ({ weight, pipeline: { ...intake, ...member } }));
}

/** A blend's members have the same one. */
export const exposureOf = (pipeline: Pipeline) =>
  (isBlend(pipeline) ? pipeline.members[0] : pipeline).response?.exposure;

function fittedOf<Kind extends ModelKind>(fitted: Fitted<Kind>): Fitted<Kind> {
  const { kind, params, encoders, model, trend, calibration, offsets, response } = fitted;
  return { kind, params, encoders, model, trend, calibration, offsets, response };
}

/** The members have the same features. */
export function blendOf(name: string, members: readonly Member[]): BlendPipeline {
  const { params, encoders, model, trend, calibration, offsets, response, ...intake } = members[0].pipeline;
  return {
    ...intake,
    name,
    kind: "blend",
    members: members.map(({ weight, pipeline }) => ({ name: pipeline.name, weight, ...fittedOf(pipeline) })),
  };
}

export function weightedMean(parts: readonly { weight: number; predictions: Float64Array }[]): Float64Array {
  if (parts.length === 1) return parts[0].predictions;
  const sums = new Float64Array(parts[0].predictions.length);
  for (const { weight, predictions } of parts) {
    for (let at = 0; at < sums.length; at++) sums[at] += weight * predictions[at];
  }
  return sums;
}

/** What the learner's model sees: the encoders' features. */
export function modelShapeOf(model: ModelShape & { encoders: Encoder[] }): ModelShape {
  const { task, classes, features, encoders } = model;
  return { task, classes, features: encoders.map((encoder) => specOf(encoder, features)) };
}

function summedByColumn(importances: ModelDetails["importances"]): ModelDetails["importances"] {
  return groupBy(importances, ({ column }) => column)
    .map((parts) => ({ column: parts[0].column, value: parts.reduce((sum, { value }) => sum + value, 0) }))
    .sort((a, b) => b.value - a.value);
}

/** Importances are summed over the features that come from one column, such as a date's parts, and over a blend's members. */
export function detailsOf(pipeline: Pipeline): ModelDetails {
  if (isBlend(pipeline)) {
    const weighted = membersOf(pipeline).flatMap(({ weight, pipeline: member }) =>
      detailsOf(member).importances.map(({ column, value }) => ({ column, value: weight * value })),
    );
    return { importances: summedByColumn(weighted) };
  }
  const shape = modelShapeOf(pipeline);
  const details = predictorOf(pipeline).details(pipeline.model, shape);
  const origins = new Map(
    shape.features.map(({ name }, index) => [name, originOf(pipeline.encoders[index], pipeline.features)]),
  );
  const byOrigin = details.importances.map(({ column, value }) => ({ column: origins.get(column)!, value }));
  const isOfLogs = details.coefficients && pipeline.response?.logShift !== undefined;
  return { ...details, ...(isOfLogs && { coefficientScale: "log" }), importances: summedByColumn(byOrigin) };
}
