/** Chart-sized views of a model's predictions. */
import { gather, indicesWhere } from "../base/arrays.ts";
import { Stream, streamKey, uniform } from "../base/random.ts";
import type { Metrics } from "../metrics/names.ts";
import {
  areaUnder,
  precisionRecall,
  rank,
  roc,
  thinCurve,
  type CurvePoint,
  type Ranking,
} from "../metrics/ranking.ts";
import { fitLine } from "../metrics/regression.ts";
import { confusionOf, scoreAll, type Outcomes } from "../metrics/score.ts";
import { histogram } from "../table/histogram.ts";
import { calibrationOf, type CalibrationBin } from "./calibration.ts";
import { countsAt, countsByRank, type ThresholdCounts } from "./threshold.ts";

export type { CurvePoint, ThresholdCounts };

export interface ClassCurves {
  /** This class against the rest. */
  class: string;
  /** x: false positive rate, y: true positive rate. A few hundred points at most; empty when undefined. */
  roc: CurvePoint[];
  /** x: recall, y: precision. */
  pr: CurvePoint[];
  areaUnderROC: number | null;
  areaUnderPR: number | null;
  /** The class's share of the rows, which is the precision of guessing. */
  share: number;
  /** Absent in older saved runs. */
  calibration?: CalibrationBin[];
}

export type Evaluation = {
  /** Without test rows, the best cell's out-of-fold predictions stand in; without those too, the training rows. */
  source: "test" | "validation" | "training";
  rowCount: number;
  metrics: Metrics;
} & (
  | {
      task: "binary";
      curves: ClassCurves;
      /** Exact, for 0, 0.01, …, 1. */
      thresholds: ThresholdCounts[];
      /** Exact, for thresholds that are spaced by the rows that they flag. Absent in older saved runs. */
      ranks?: ThresholdCounts[];
    }
  | { task: "multiclass"; curves: ClassCurves[]; /** [actual][predicted]. */ confusion: number[][] }
  | {
      task: "regression";
      /** A seeded sample of at most 20,000 rows: draw it on a canvas. */
      points: { actual: Float64Array; predicted: Float64Array };
      /** actual ≈ intercept + slope × predicted, over all rows. Null when every prediction is the same. */
      line: { slope: number; intercept: number } | null;
      /** Of actual − predicted, over all rows. */
      residuals: { edges: number[]; counts: number[] };
    }
);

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

function samplePoints({ labels, predictions }: Outcomes) {
  const shown = plottedPlaces(labels.length);
  return { actual: gather(labels, shown), predicted: gather(predictions, shown) };
}

export function evaluate(
  outcomes: Outcomes,
  classes: readonly string[],
  source: Evaluation["source"],
): Evaluation {
  const { task, labels, predictions } = outcomes;
  const common = { source, rowCount: labels.length, metrics: scoreAll(outcomes) };
  if (task === "regression") {
    const residuals = histogram(
      labels.map((label, row) => label - predictions[row]),
      RESIDUAL_BARS,
    );
    return { ...common, task, points: samplePoints(outcomes), line: fitLine(predictions, labels), residuals };
  }
  if (task === "multiclass") {
    const curves = classes.map((label, index) => curvesOf(label, rank(labels, predictions, index)));
    return { ...common, task, curves, confusion: confusionOf(outcomes) };
  }
  const ranking = rank(labels, predictions, 1);
  const thresholds = Array.from({ length: THRESHOLD_STEPS + 1 }, (_, step) =>
    countsAt(step / THRESHOLD_STEPS, ranking),
  );
  return { ...common, task, curves: curvesOf(classes[1], ranking), thresholds, ranks: countsByRank(ranking) };
}
