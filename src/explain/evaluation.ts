import type { Metrics } from "../metrics/names.ts";

export interface CurvePoint {
  x: number;
  y: number;
}

/** The confusion matrix when rows with a probability above `threshold` are called positive. */
export interface ThresholdCounts {
  threshold: number;
  truePositives: number;
  falsePositives: number;
  falseNegatives: number;
  trueNegatives: number;
}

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
}

export type Evaluation = {
  /** Without test rows, the best cell's out-of-fold predictions stand in; without those too, the training rows. */
  source: "test" | "validation" | "training";
  rowCount: number;
  metrics: Metrics;
} & (
  | { task: "binary"; curves: ClassCurves; /** Exact, for 0, 0.01, …, 1. */ thresholds: ThresholdCounts[] }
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
