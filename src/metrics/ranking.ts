/** ROC and PR curves and their areas, exact and from probabilities. Tied scores make one step. */
import { countBelow, sortedNumbers } from "../base/sort.ts";

/** One class's scores against the rest's, each ascending. */
export interface Ranking {
  positives: Float64Array;
  negatives: Float64Array;
}

export interface CurvePoint {
  x: number;
  y: number;
}

/** `predictions` has one number a row for a binary target, whose `positive` is 1, and otherwise one a class. */
export function rank(labels: Float64Array, predictions: Float64Array, positive: number): Ranking {
  const width = predictions.length / labels.length;
  const offset = width === 1 ? 0 : positive;
  const scores = new Float64Array(labels.length);
  let front = 0;
  let back = labels.length;
  for (let row = 0, at = offset; row < labels.length; row++, at += width) {
    // Written at both ends and kept at one, since a branch on the label cannot be predicted.
    scores[front] = scores[back - 1] = predictions[at];
    const isPositive = Number(labels[row] === positive);
    front += isPositive;
    back -= 1 - isPositive;
  }
  return {
    positives: sortedNumbers(scores.subarray(0, front)),
    negatives: sortedNumbers(scores.subarray(front)),
  };
}

/** Visits each distinct score from the highest down, with the counts of rows at or above it. */
function sweep({ positives, negatives }: Ranking, visit: (found: number, falseAlarms: number) => void): void {
  let p = positives.length - 1;
  let n = negatives.length - 1;
  while (p >= 0 || n >= 0) {
    const score = Math.max(p >= 0 ? positives[p] : -Infinity, n >= 0 ? negatives[n] : -Infinity);
    // Written with `<` so that the loop ends even on NaN.
    while (p >= 0 && !(positives[p] < score)) p--;
    while (n >= 0 && !(negatives[n] < score)) n--;
    visit(positives.length - 1 - p, negatives.length - 1 - n);
  }
}

/** Visits a curve's points in order. It visits none where the curve is undefined. */
export type Curve = (ranking: Ranking, visit: (x: number, y: number) => void) => void;

export const roc: Curve = (ranking, visit) => {
  const { positives, negatives } = ranking;
  if (positives.length === 0 || negatives.length === 0) return;
  visit(0, 0);
  sweep(ranking, (found, falseAlarms) => visit(falseAlarms / negatives.length, found / positives.length));
};

/** As in Spark, the curve starts at recall 0 with the first point's precision. */
export const precisionRecall: Curve = (ranking, visit) => {
  if (ranking.positives.length === 0) return;
  let started = false;
  sweep(ranking, (found, falseAlarms) => {
    const precision = found / (found + falseAlarms);
    if (!started) visit(0, precision);
    started = true;
    visit(found / ranking.positives.length, precision);
  });
};

/** The same sum as `areaUnder` makes of `roc`, without its calls for each point: a search needs one for every fit. */
export function rocArea({ positives, negatives }: Ranking): number | null {
  if (positives.length === 0 || negatives.length === 0) return null;
  let p = positives.length - 1;
  let n = negatives.length - 1;
  let area = 0;
  let lastX = 0;
  // Between negatives the curve only rises, which adds no area.
  while (n >= 0) {
    const score = negatives[n];
    while (p >= 0 && positives[p] > score) p--;
    const lastY = (positives.length - 1 - p) / positives.length;
    while (p >= 0 && !(positives[p] < score)) p--;
    while (n >= 0 && !(negatives[n] < score)) n--;
    const x = (negatives.length - 1 - n) / negatives.length;
    area += ((x - lastX) * ((positives.length - 1 - p) / positives.length + lastY)) / 2;
    lastX = x;
  }
  return area;
}

/** By trapezoids. */
export function areaUnder(curve: Curve, ranking: Ranking): number | null {
  let area = 0;
  let points = 0;
  let lastX = 0;
  let lastY = 0;
  curve(ranking, (x, y) => {
    area += ((x - lastX) * (y + lastY)) / 2;
    lastX = x;
    lastY = y;
    points++;
  });
  return points > 0 ? area : null;
}

/** The curve for drawing: both ends of every step of `spacing` or more, and nothing nearer than that between them. */
export function thinCurve(curve: Curve, ranking: Ranking, spacing = 0.005): CurvePoint[] {
  const kept: CurvePoint[] = [];
  let skipped: CurvePoint | undefined;
  const isFar = (from: CurvePoint, x: number, y: number) =>
    Math.abs(x - from.x) + Math.abs(y - from.y) >= spacing;
  curve(ranking, (x, y) => {
    if (kept.length > 0 && !isFar(kept.at(-1)!, x, y)) return void (skipped = { x, y });
    if (skipped && isFar(skipped, x, y)) kept.push(skipped);
    kept.push({ x, y });
    skipped = undefined;
  });
  return skipped ? [...kept, skipped] : kept;
}

export function countAbove(ascending: Float64Array, threshold: number): number {
  return ascending.length - countBelow(ascending, threshold, true);
}
