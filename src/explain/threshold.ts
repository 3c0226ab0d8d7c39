/** The threshold that does best on some predictions. */
import { z } from "zod";
import { DEFAULT_THRESHOLD } from "../metrics/classification.ts";
import { countAbove, type Ranking } from "../metrics/ranking.ts";

const cost = z.number().gt(0).max(1e12);

export const thresholdRuleSchema = z.union(
  [z.literal("f1"), z.strictObject({ falseAlarm: cost, miss: cost })],
  'Expected "f1", or {falseAlarm, miss} with two costs above 0',
);

/** The highest F1 of the positive class, or the lowest total cost. */
export type ThresholdRule = z.infer<typeof thresholdRuleSchema>;

/** The confusion matrix when rows with a probability above `threshold` are called positive. */
export interface ThresholdCounts {
  threshold: number;
  truePositives: number;
  falsePositives: number;
  falseNegatives: number;
  trueNegatives: number;
}

export function countsAt(threshold: number, { positives, negatives }: Ranking): ThresholdCounts {
  const truePositives = countAbove(positives, threshold);
  const falsePositives = countAbove(negatives, threshold);
  return {
    threshold,
    truePositives,
    falsePositives,
    falseNegatives: positives.length - truePositives,
    trueNegatives: negatives.length - falsePositives,
  };
}

/** A short number near the middle, from `from` up to but not including `below`. */
function roundBetween(from: number, below: number): number {
  if (from <= DEFAULT_THRESHOLD && DEFAULT_THRESHOLD < below) return DEFAULT_THRESHOLD;
  for (let decimals = 2; decimals <= 17; decimals++) {
    const middle = Number(((from + Math.min(below, 1)) / 2).toFixed(decimals));
    if (middle >= from && middle < below) return middle;
  }
  return from;
}

/** Tries every gap between two probabilities. Of equally good gaps it takes the nearest to 0.5. */
export function bestThreshold({ positives, negatives }: Ranking, rule: ThresholdRule): number {
  let best = { merit: -Infinity, distance: Infinity, from: 0, below: Infinity };
  let missed = 0;
  let cleared = 0;
  for (let from = 0; from < Infinity;) {
    while (positives[missed] <= from) missed++;
    while (negatives[cleared] <= from) cleared++;
    const below = Math.min(positives[missed] ?? Infinity, negatives[cleared] ?? Infinity);
    const found = positives.length - missed;
    const falseAlarms = negatives.length - cleared;
    const merit =
      rule === "f1"
        ? (2 * found) / (2 * found + falseAlarms + missed || 1)
        : -(rule.falseAlarm * falseAlarms + rule.miss * missed);
    const distance = Math.max(0, from - DEFAULT_THRESHOLD, DEFAULT_THRESHOLD - below);
    if (merit > best.merit || (merit === best.merit && distance <= best.distance))
      best = { merit, distance, from, below };
    from = below;
  }
  return roundBetween(best.from, best.below);
}
