/** What a model remembers of its training, so that a scored file can be set against it. It holds no row. */
import { z } from "zod";
import { columnReadingSchema } from "../io/reading.ts";
import { METRIC_NAMES, METRICS, type Judging, type ReportedMetric } from "../metrics/names.ts";
import { applySteps } from "../prepare/apply.ts";
import { stepSchema } from "../prepare/step.ts";
import type { Table } from "../table/table.ts";

const amount = z.int().min(0);
const shares = z.array(z.strictObject({ name: z.string(), share: z.number().min(0).max(1) }));

/** How to get a prepared column that is no feature from a raw file. */
const derivationSchema = z.strictObject({
  inputs: z.array(columnReadingSchema),
  steps: z.array(stepSchema.options[1]),
});

/** The confusion matrix when rows with a probability above `threshold` are called positive. */
export const countsSchema = z.object({
  threshold: z.number(),
  truePositives: amount,
  falsePositives: amount,
  falseNegatives: amount,
  trueNegatives: amount,
});

const judgingSchema: z.ZodType<Judging> = z.strictObject({
  metrics: z.array(z.enum(METRIC_NAMES)),
  quantile: z.number().gt(0).lt(1).optional(),
  isMostlyZero: z.boolean(),
});

const claimSchema = z.strictObject({
  source: z.enum(["test", "validation", "training"]),
  rows: amount,
  /** The one that picked the winner. */
  metric: z.enum(METRIC_NAMES),
  metrics: z.partialRecord(z.enum(Object.keys(METRICS) as ReportedMetric[]), z.number().nullable()),
  /** Of two classes. */
  counts: countsSchema.strict().optional(),
});

const horizonSchema = derivationSchema.extend({
  column: z.string(),
  /** Where `column` is a year. */
  monthColumn: z.string().optional(),
  /** Times are then seconds since 1970. */
  isDate: z.boolean(),
  /** Of the labelled rows. */
  last: z.number(),
  /** How far past its training rows the model was tested. */
  ahead: z.number().min(0),
  /** The features that never fall as time goes on, and so are bound to leave their range. */
  clocks: z.array(z.string()),
});

export const provenanceSchema = z.strictObject({
  /** How many rows the model learnt from. */
  rows: z.int().min(1),
  /** The scores that it was delivered with. */
  claim: claimSchema.optional(),
  /** The target's mean or quantile, for one unit of any exposure, or its classes' shares. */
  guess: z.array(z.number()).min(1).optional(),
  judging: judgingSchema.optional(),
  target: derivationSchema.optional(),
  /** The inputs that had missing cells. */
  blanks: shares.optional(),
  /** For each number feature, where most values of an ordinary file lie. */
  usual: z.array(z.strictObject({ name: z.string(), low: z.number(), high: z.number() })).optional(),
  /** The category features for which an ordinary file has rows of unseen levels. */
  novelty: shares.optional(),
  /** The model was tested on new values of this column. */
  newOf: z.string().optional(),
  /** A number feature that names an entity, and those that the model was both trained and tested on. */
  entities: z.strictObject({ column: z.string(), known: z.array(z.number()) }).optional(),
  /** Where it was tested on later rows. */
  horizon: horizonSchema.optional(),
});

export type Provenance = z.infer<typeof provenanceSchema>;
export type Claim = z.infer<typeof claimSchema>;
export type Derivation = z.infer<typeof derivationSchema>;
export type Horizon = z.infer<typeof horizonSchema>;

/** Undefined where the rows lack one of its inputs. */
export async function derived(
  { inputs, steps }: Derivation,
  typed: Table,
  options: { seed: number; signal?: AbortSignal },
): Promise<Table | undefined> {
  if (!inputs.every(({ name }) => typed.has(name))) return undefined;
  return (await applySteps(typed, steps, options)).table;
}
