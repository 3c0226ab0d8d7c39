import { z } from "zod";
import { byName } from "../../base/by-name.ts";
import { LIMITS } from "../../base/limits.ts";
import { DISCOVERY_NAMES, TASK_NAMES } from "../../base/task.ts";
import { thresholdRuleSchema } from "../../explain/threshold.ts";
import { TREND_KINDS } from "../../features/encoding.ts";
import { readOptionsSchema } from "../../io/read-options.ts";
import { METRIC_NAMES } from "../../metrics/names.ts";
import { MODEL_KINDS } from "../../models/parameters.ts";
import { stepSchema } from "../../prepare/step.ts";
import { EFFORTS } from "./effort.ts";
import { LOSS_CHOICES, QUANTILE } from "../../models/loss-parameters.ts";
import { forecastSchema } from "./forecast.ts";

const columnName = z.string().min(1);
const parameterValue = z.union([z.number(), z.string(), z.boolean()]);

const modelSchema = z.strictObject({
  name: z.string().min(1),
  kind: z.enum(MODEL_KINDS),
  params: byName(parameterValue).optional(),
  grid: byName(z.array(parameterValue).min(1)).optional(),
  search: z
    .discriminatedUnion("method", [
      z.strictObject({ method: z.literal("grid") }),
      z.strictObject({ method: z.literal("greedy") }),
      z.strictObject({
        method: z.literal("random"),
        cells: z.int().min(1).max(10_000),
        seed: z.int().optional(),
      }),
    ])
    .optional(),
});

export const encodingSchema = z.strictObject({
  scale: z.enum(["none", "standard", "minMax"]).optional(),
  dropLast: z.boolean().optional(),
  maxCategories: z.int().min(0).max(10_000).optional(),
  buckets: byName(z.int().min(2).max(10_000)).optional(),
  minLevelCount: z.int().min(1).optional(),
  meanAbove: z.int().min(0).optional(),
  dates: z.enum(["parts", "number", "seasons"]).optional(),
  trend: z.enum(["none", ...TREND_KINDS]).optional(),
});

const resampling = {
  repeats: z.int().min(1).max(100).optional(),
  groupColumn: columnName.optional(),
  timeColumn: columnName.optional(),
};

export const predictForSchema = z.union(
  [z.literal("similar"), z.strictObject({ later: columnName }), z.strictObject({ new: columnName })],
  'Expected one of "similar", {later: column} and {new: column}',
);

export const experimentSchema = z.strictObject({
  format: z.literal("tabfit-experiment"),
  version: z.literal(1),
  name: z.string().optional(),
  data: z.string().optional(),
  seed: z.int().optional(),
  read: readOptionsSchema.optional(),
  prepare: z.array(stepSchema).optional(),
  target: columnName.optional(),
  /** With it, the target is forecast from its own past, and the keys about features, splits and models rest. */
  forecast: forecastSchema.optional(),
  /** The last two have no target: with them, only the keys about reading, steps and columns count. */
  task: z.enum([...TASK_NAMES, ...DISCOVERY_NAMES]).optional(),
  clusters: z
    .strictObject({
      /** Absent: found from the data. */
      count: z.int().min(2).max(LIMITS.groups).optional(),
      /** Of the groups, the largest first. */
      names: z.array(z.string()).max(LIMITS.groups).optional(),
    })
    .optional(),
  positive: parameterValue.optional(),
  features: z.array(columnName).optional(),
  exclude: z.array(columnName).optional(),
  formula: z.string().optional(),
  categorical: z.array(columnName).optional(),
  numeric: z.array(columnName).optional(),
  /** Read as free text. Absent: found from the data. */
  text: z.array(columnName).optional(),
  keepOutliers: z.boolean().optional(),
  weightColumn: columnName.optional(),
  /** Of every model that can take it. Absent: squared error, and in automatic mode what the target's shape calls for. */
  loss: z
    .union(
      [
        z.enum(LOSS_CHOICES).exclude(["quantile"]),
        z.strictObject({ quantile: z.number().min(QUANTILE.min).max(QUANTILE.max!) }),
      ],
      'Expected one of "squared", "absolute", "poisson", "gamma", "tweedie" and {quantile} between 0 and 1',
    )
    .optional(),
  /** Predictions are in proportion to it. It is no feature. */
  exposureColumn: columnName.optional(),
  /** Predictions never fall (1), or never rise (−1), as the column grows. */
  monotone: byName(z.literal([1, -1])).optional(),
  /** Models are fitted on logarithms. Predictions and errors stay in the target's units. */
  targetTransform: z.literal("log").optional(),
  /** Whether predictions and their bounds stop at 0. Absent: found from the target. */
  nonNegative: z.boolean().optional(),
  balanceClasses: z.boolean().optional(),
  dropDuplicates: z.boolean().optional(),
  encoding: encodingSchema.optional(),
  /** Absent: found from the data. */
  predictFor: predictForSchema.optional(),
  split: z
    .union(
      [
        z.strictObject({ testFraction: z.number().min(0).lt(1).optional(), seed: z.int().optional() }),
        z.strictObject({ testWhere: z.string() }),
      ],
      "Expected one of {testFraction} and {testWhere}",
    )
    .optional(),
  validation: z
    .union(
      [
        z.literal("none"),
        z.strictObject({ folds: z.int().min(2).optional(), ...resampling }),
        z.strictObject({ foldColumn: columnName }),
        z.strictObject({ trainRatio: z.number().gt(0).lt(1), ...resampling }),
        z.strictObject({ leaveOneOut: z.literal(true) }),
      ],
      'Expected one of {folds}, {trainRatio}, {foldColumn}, {leaveOneOut: true} and "none"',
    )
    .optional(),
  metric: z.enum(METRIC_NAMES).optional(),
  threshold: z
    .union(
      [z.number().min(0).max(1), thresholdRuleSchema],
      'Expected a number from 0 to 1, "f1", {share} between 0 and 1, or {falseAlarm, miss} with two costs above 0',
    )
    .optional(),
  calibrate: z.boolean().optional(),
  /** Whether the winner is fitted again on all labelled rows. */
  refit: z.boolean().optional(),
  /** Without them, Tabfit chooses, tunes and blends models by itself. */
  models: z.array(modelSchema).min(1).optional(),
  effort: z.enum(EFFORTS).optional(),
  /** In seconds. */
  timeLimit: z.number().gt(0).max(1_000_000).optional(),
});

export type Experiment = z.infer<typeof experimentSchema>;
/** The rows that the model will be asked about. */
export type PredictFor = z.infer<typeof predictForSchema>;
export type ModelSpec = z.infer<typeof modelSchema>;
