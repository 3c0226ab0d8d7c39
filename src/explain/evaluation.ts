/** Chart-sized views of a model's predictions. */
import { z } from "zod";
import { gather, indicesWhere } from "../base/arrays.ts";
import { Stream, streamKey, uniform } from "../base/random.ts";
import { anyNumber as number } from "../base/validate.ts";
import type { Metrics } from "../metrics/names.ts";
import { areaUnder, precisionRecall, rank, roc, thinCurve, type Ranking } from "../metrics/ranking.ts";
import { fitLine } from "../metrics/regression.ts";
import { confusionOf, scoreAll, type Outcomes } from "../metrics/score.ts";
import { countsSchema as claimedCounts } from "../pipeline/provenance.ts";
import { histogram } from "../table/histogram.ts";
import { calibrationOf } from "./calibration.ts";
import { countsAt, countsByRank, type ThresholdCounts } from "./threshold.ts";
import { groupSchema, predictionGroups } from "./prediction-groups.ts";

export type { ThresholdCounts };

const amount = z.int().min(0);
const curve = z.array(z.object({ x: number, y: number }));
const sample = z.custom<Float64Array>((value) => value instanceof Float64Array, "must be a list of numbers");

export const metricsSchema: z.ZodType<Metrics> = z.record(z.string(), number.nullish());

export const countsSchema = claimedCounts.extend({ threshold: number });

/** Without test rows, the best trial's out-of-fold predictions stand in; without those too, the training rows. */
export const sourceSchema = z.enum(["test", "validation", "training"]);

const classCurves = z.object({
  /** This class against the rest. */
  class: z.string(),
  /** x: false positive rate, y: true positive rate. A few hundred points at most; empty when undefined. */
  roc: curve,
  /** x: recall, y: precision. */
  pr: curve,
  areaUnderROC: number.nullable(),
  areaUnderPR: number.nullable(),
  /** The class's share of the rows, which is the precision of guessing. */
  share: number,
  /** Empty where it was not measured. */
  calibration: z
    .array(z.object({ from: number, to: number, rows: amount, predicted: number, observed: number }))
    .default([]),
});

const common = z.object({ source: sourceSchema, rowCount: amount, metrics: metricsSchema });

export const evaluationSchema = z.discriminatedUnion("task", [
  common
    .extend({
      task: z.literal("binary"),
      curves: classCurves,
      /** Exact, for 0, 0.01, …, 1. */
      thresholds: z.array(countsSchema).min(1),
      /** Exact, for thresholds that are spaced by the rows that they flag. Where none were stored, `thresholds` stand in. */
      ranks: z.array(countsSchema).min(1).optional(),
    })
    .transform(({ ranks, ...binary }) => ({ ...binary, ranks: ranks ?? binary.thresholds })),
  common.extend({
    task: z.literal("multiclass"),
    curves: z.array(classCurves).min(1),
    /** [actual][predicted]. */
    confusion: z.array(z.array(number)),
  }),
  common.extend({
    task: z.literal("regression"),
    /** A seeded sample of at most 20,000 rows: draw it on a canvas. */
    points: z.object({ actual: sample, predicted: sample }),
    /** actual ≈ intercept + slope × predicted, over all rows. Null when every prediction is the same. */
    line: z.object({ slope: number, intercept: number }).nullable(),
    /** Of actual − predicted, over all rows. */
    residuals: z.object({ edges: z.array(number), counts: z.array(number) }),
    /** Of a target that is mostly 0, where the predictions aim at its mean. */
    groups: z.array(groupSchema).optional(),
  }),
]);

export type ClassCurves = z.infer<typeof classCurves>;
export type Evaluation = z.infer<typeof evaluationSchema>;

const MOST_POINTS = 20_000;
const THRESHOLD_STEPS = 100;
const RESIDUAL_BARS = 40;

function curvesOf(label: string, ranking: Ranking): ClassCurves {
  return {
    class: label,
    roc: thinCurve(roc, ranking),
    pr: thinCurve(precisionRecall, ranking),
    areaUnderROC: areaUnder(roc, ranking),
    areaUnderPR: areaUnder(precisionRecall, ranking),
    share: ranking.positives.length / (ranking.positives.length + ranking.negatives.length),
    calibration: calibrationOf(ranking),
  };
}

/** Which of so many evaluated rows are the evaluation's `points`. */
export function plottedPlaces(rowCount: number): Int32Array {
  const key = streamKey(0, Stream.thinning);
  return indicesWhere(rowCount, (row) => uniform(key, row) * rowCount < MOST_POINTS).slice(0, MOST_POINTS);
}

export function evaluate(
  outcomes: Outcomes,
  classes: readonly string[],
  source: Evaluation["source"],
): Evaluation {
  const { task, labels, predictions } = outcomes;
  const common = { source, rowCount: labels.length, metrics: scoreAll(outcomes) };
  switch (task) {
    case "regression": {
      const errors = labels.map((label, row) => label - predictions[row]);
      const shown = plottedPlaces(labels.length);
      const points = { actual: gather(labels, shown), predicted: gather(predictions, shown) };
      const residuals = histogram(errors, RESIDUAL_BARS);
      const { isMostlyZero, quantile } = outcomes.judging ?? {};
      const grouped = isMostlyZero && !quantile && { groups: predictionGroups(outcomes) };
      return { ...common, task, points, line: fitLine(predictions, labels), residuals, ...grouped };
    }
    case "multiclass": {
      const curves = classes.map((label, index) => curvesOf(label, rank(labels, predictions, index)));
      return { ...common, task, curves, confusion: confusionOf(outcomes) };
    }
    case "binary": {
      const ranking = rank(labels, predictions, 1);
      const thresholds = Array.from({ length: THRESHOLD_STEPS + 1 }, (_, step) =>
        countsAt(step / THRESHOLD_STEPS, ranking),
      );
      const curves = curvesOf(classes[1], ranking);
      return { ...common, task, curves, thresholds, ranks: countsByRank(ranking) };
    }
  }
}
