/** What a run found. The one definition: it types the report, validates a stored one, and is published to the API. */
import { z } from "zod";
import type { Notice } from "../../base/notice.ts";
import { TASK_NAMES } from "../../base/task.ts";
import { anyNumber as number } from "../../base/validate.ts";
import { countsSchema, metricsSchema as metrics } from "../../explain/evaluation.ts";
import { thresholdRuleSchema } from "../../explain/threshold.ts";
import { wordListSchema } from "../../explain/words.ts";
import { METRIC_NAMES } from "../../metrics/names.ts";
import type { LossPoint } from "../../models/learner.ts";
import { MODEL_KINDS } from "../../models/parameters.ts";
import { detailsSchema } from "../../models/predictor.ts";
import type { Validation } from "../../tuning/validation.ts";

export type { Validation };

const amount = z.int().min(0);
const params = z.record(z.string(), z.union([number, z.string(), z.boolean()]));
const validation = z.object({ mean: number.nullable(), folds: z.array(number.nullable()) });
const scores = z.object({ validation: validation.optional(), test: metrics.optional() });

const keyed = z.record(z.string(), z.unknown()).optional();
const lists = z.record(z.string(), z.array(z.unknown())).optional();
const remedy = z.object({
  label: z.string(),
  read: keyed,
  set: keyed,
  prepend: lists,
  append: lists,
  remove: lists,
  model: z.object({ name: z.string(), params: keyed, grid: lists }).optional(),
});
export const noticeSchema: z.ZodType<Notice> = z.object({
  code: z.string(),
  message: z.string(),
  column: z.string().optional(),
  serious: z.boolean().optional(),
  remedies: z.array(remedy).optional(),
  leftOut: z
    .object({
      reason: z.string(),
      total: z.int(),
      unit: z.string(),
      lines: z.array(z.object({ line: z.int(), text: z.string() })),
    })
    .optional(),
});

export const thresholdReportSchema = z.object({
  value: z.number().min(0).max(1),
  /** Absent when the value itself was given. */
  rule: thresholdRuleSchema.optional(),
  /** The experiment asked for none, but 0.5 would find few of the positives. */
  isDefault: z.literal(true).optional(),
  validation: countsSchema.optional(),
  test: countsSchema.optional(),
});

const lossPoint: z.ZodType<LossPoint> = z.object({
  step: number,
  train: number,
  validation: number.optional(),
});

const modelReport = z.object({
  name: z.string(),
  kind: z.enum([...MODEL_KINDS, "blend"]),
  /** Of a blend, heaviest first. */
  members: z.array(z.object({ name: z.string(), weight: number })).optional(),
  /** Only a model that is "done" has been refitted, and can be saved and used. */
  status: z.enum(["waiting", "searching", "refitting", "done", "stopped", "failed"]),
  backend: z.enum(["cpu", "webgpu", "mixed"]),
  backendReason: z.string(),
  /** Wall time from encoding and binning to the last test metric. */
  seconds: number,
  /** Of the best trial so far. Absent when the experiment has no validation. */
  validation: validation.optional(),
  /** In automatic mode: the settings that were tried on some of the folds before the grid, the winner first. */
  candidates: z.array(validation.extend({ params, rounds: number.optional() })).optional(),
  /** In automatic mode: it was out of reach of the others, so its final was a token one. */
  isFarBehind: z.literal(true).optional(),
  /** The finished trials, in the grid's order, with their swept values. One that failed has no mean and cannot win. */
  grid: z.array(validation.extend({ params, error: z.string().optional() })),
  /** After a stop: the trials that had only some of their folds. The others are null. */
  unfinished: z.array(validation.extend({ params })).optional(),
  /** Of the whole search. */
  cellCount: number,
  /** Trials whose scores an earlier run had found; `seconds` does not cover them. */
  reusedCells: amount,
  /** The best trial's swept values. */
  best: params,
  /** Every metric of the task, from the refit on all training rows. Absent when there are no test rows. */
  test: metrics.optional(),
  /** The same settings on a random split, where the test rows are later ones or whole groups. */
  randomSplit: metrics.optional(),
  /** Absent where it is 0.5 by default. */
  threshold: thresholdReportSchema.optional(),
  /** Of a regression that had validation. */
  intervals: z
    .array(z.object({ level: number, test: z.object({ coverage: number, meanWidth: number }).optional() }))
    .optional(),
  /** The refit's loss by iteration or round. */
  history: z.array(lossPoint).optional(),
  /** Of its free text. */
  words: z.array(wordListSchema).optional(),
  error: z.string().optional(),
  ...detailsSchema.partial().shape,
});

const SPLITS = ["random", "time", "group", "given"] as const;

export const reportSchema = z
  .object({
    version: z.literal(1),
    target: z.string(),
    task: z.enum(TASK_NAMES),
    /** Empty for regression. A binary target's positive class comes second. */
    classes: z.array(z.string()).readonly(),
    features: z.array(z.string()),
    metric: z.enum(METRIC_NAMES),
    /** The best finished model, chosen without the test rows; null while there is none. */
    winner: z.string().nullable(),
    rows: z.object({ read: amount, prepared: amount, train: amount, test: amount }),
    split: z.object({
      /** Of the test rows. "given" is by the experiment's own condition, file or fold column. */
      kind: z.enum(SPLITS),
      /** Of the time or the groups. */
      column: z.string().optional(),
      folds: z.enum([...SPLITS, "none"]),
    }),
    /** Whether the model that is saved and used is fitted again, on the test rows too. */
    refit: z.boolean(),
    notices: z.array(noticeSchema),
    /** A model that always predicts the training rows' mean or class shares. */
    baseline: scores.extend({
      /** Where it predicts this quantile in place of the mean. */
      quantile: number.optional(),
      /** Where its prediction is in proportion to this column. */
      exposure: z.string().optional(),
      /** Of a number at later dates: forecasts that need no model. */
      naive: z.array(scores.extend({ kind: z.enum(["last", "season"]), label: z.string() })).optional(),
    }),
    models: z.array(modelReport).min(1),
    /** Present when the run was stopped before its end. */
    stopped: z.literal(true).optional(),
  })
  .refine(
    ({ winner, models }) =>
      winner === null || models.some(({ name, status }) => name === winner && status === "done"),
    { path: ["winner"], error: "It is not a finished model" },
  );

/** What `tabfit run --json` prints. */
export type Report = z.infer<typeof reportSchema>;
export type ModelReport = Report["models"][number];
export type TrialReport = ModelReport["grid"][number];
export type ThresholdReport = z.infer<typeof thresholdReportSchema>;
export type SplitReport = Report["split"];
export type Scores = z.infer<typeof scores>;

export type RunEvent =
  /** At the start, and whenever trials or models have finished. */
  | { type: "report"; report: Report }
  | { type: "progress"; /** Of the whole run, from 0 to 1. */ fraction: number; model: string }
  /** New points of the loss curve that is being shown for a model. A new `fit` starts a new curve. */
  | { type: "loss"; model: string; fit: string; points: LossPoint[] };
