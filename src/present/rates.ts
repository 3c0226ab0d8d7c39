import type { ThresholdCounts } from "../explain/evaluation.ts";
import { ratio } from "../metrics/classification.ts";

/** Null where a rate is undefined, such as the precision when no row is called positive. */
export function ratesOf({ truePositives, falsePositives, falseNegatives, trueNegatives }: ThresholdCounts) {
  const errors = falsePositives + falseNegatives;
  return {
    precision: ratio(truePositives, truePositives + falsePositives),
    recall: ratio(truePositives, truePositives + falseNegatives),
    falsePositiveRate: ratio(falsePositives, falsePositives + trueNegatives),
    f1Positive: ratio(2 * truePositives, 2 * truePositives + errors),
    accuracy: ratio(truePositives + trueNegatives, truePositives + trueNegatives + errors),
  };
}
