/** What a family declares for using a fitted model. It needs no back end, and loads no training code. */
import { z } from "zod";
import type { Task } from "../base/task.ts";
import { anyNumber } from "../base/validate.ts";
import type { Feature } from "../features/feature.ts";
import type { FeatureSpec } from "../features/from-table.ts";
import type { TermWeights } from "../features/text/weights.ts";
import type { Pool } from "../platform/pool.ts";
import { LINK_NAMES, LINKS, type Scale } from "../losses/links.ts";

/** The shape that a model must fit: what it was trained on and what it predicts. */
export interface ModelShape {
  task: Task;
  classes: readonly string[];
  features: readonly FeatureSpec[];
}

/** Of a stored model. One that names none has the first that suits its task. */
export function linkSchema(task: Task) {
  const names = LINK_NAMES.filter((name) => LINKS[name].tasks.includes(task));
  return z.enum(names).default(names[0]);
}

const coefficient = z.object({
  column: z.string(),
  level: z.string().optional(),
  class: z.string().optional(),
  /** In the column's own units. */
  value: anyNumber,
  /** Of the column (or the level's indicator) in the training rows; value × deviation compares across columns. */
  deviation: anyNumber,
});

export const detailsSchema = z.object({
  coefficients: z.array(coefficient).optional(),
  /** One for each class of a multiclass model. */
  intercept: z.union([anyNumber, z.array(anyNumber)]).optional(),
  /** Present where an amount's coefficients and intercept add up to its logarithm. */
  coefficientScale: z.literal("log").optional(),
  /** By column, largest first, summing to 1 (or all 0). */
  importances: z.array(z.object({ column: z.string(), value: anyNumber })),
});

export type Coefficient = z.infer<typeof coefficient>;
export type ModelDetails = z.infer<typeof detailsSchema>;

/** Of a model that stores one importance for each feature. */
export const storedImportances = (
  { importances }: { importances: number[] },
  { features }: ModelShape,
): ModelDetails => ({
  importances: features
    .map(({ name }, at) => ({ column: name, value: importances[at] }))
    .sort((a, b) => b.value - a.value),
});

/** How each feature moves one row's prediction away from a base value. Only a learner's own are of a logarithm. */
export interface Contributions<Of extends Scale = Exclude<Scale, "log">> {
  scale: Of;
  /** The average output over the training rows, or with `fromBlank` that of a row whose values are all missing. */
  base: number;
  /** For each feature. With `base` they add up to the row's output. */
  values: number[];
  fromBlank?: boolean;
  /** The sum is exact, but each feature's share of it is estimated by sampling. */
  isApproximate?: boolean;
}

export interface ContributionJob {
  /** Of one row. */
  features: readonly Feature[];
  /** See `predictionWidth`. */
  output: number;
  /** A feature in a sample of the training rows, where there is one. */
  background?(feature: number): Feature;
}

/** The same rows many times over, with one column replaced each time. */
export interface VariantJob {
  rowCount: number;
  variantsPerColumn: number;
  /** In a form of the caller's: the features of the unchanged rows, and for each variant those that it replaces. */
  encoded<Form>(
    formOf: (feature: Feature, index: number) => Form,
  ): Promise<{ usual: Form[]; changes: Map<number, Form>[] }>;
  /** Hears of each piece of work, in the units of `rowCost`, and pauses. */
  advance(cost: number): Promise<void>;
}

/** A model is plain JSON, but for its typed arrays. */
export interface Predictor<Model> {
  /** The validator of a stored model: after it, `predict` is safe. */
  schema(shape: ModelShape): z.ZodType<Model>;
  /** `features` are in the shape's order, with levels of their own. See `predictionWidth`. */
  predict(model: Model, shape: ModelShape, features: readonly Feature[], rowCount: number): Float64Array;
  /** The same, with the most of the work on one of the pool's threads. */
  predictOn?(pool: Pool, ...job: Parameters<Predictor<Model>["predict"]>): Promise<Float64Array>;
  /** Of a family whose models may make no use of a feature. */
  sparse?: {
    /** Ascending. */
    usedFeatures(model: Model): number[];
    /** The same model over these features, which include those. */
    keep(model: Model, features: readonly number[]): Model;
  };
  /** The levels that the model knows of a category feature. */
  knownLevels(model: Model, feature: number): readonly string[];
  /** Of a feature that is free text, for one output. */
  termWeights?(model: Model, feature: number, output: number): TermWeights | undefined;
  details(model: Model, shape: ModelShape): ModelDetails;
  /** About how many steps down a tree it costs to predict one row and so many variants of it. */
  rowCost(model: Model, variants: { count: number; perColumn: number }): number;
  /** Exact ones. Without it they are estimated from `predict`. */
  contributions?(model: Model, shape: ModelShape, job: ContributionJob): Contributions<Scale>;
  /** Quicker than `predict` for each variant, which is done without it or where it declines. The unchanged rows come first. */
  predictVariants?(model: Model, shape: ModelShape, job: VariantJob): Promise<Float64Array[] | undefined>;
}
