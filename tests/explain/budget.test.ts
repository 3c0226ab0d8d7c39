import { describe, expect, it } from "vitest";
import { bestThreshold, thresholdRuleSchema } from "../../src/explain/threshold.ts";
import { rank } from "../../src/metrics/ranking.ts";

function flaggedBy(share: number, scores: number[]): number {
  const labels = Float64Array.from(scores, (_, row) => Number(row % 3 === 0));
  const threshold = bestThreshold(rank(labels, Float64Array.from(scores), 1), { share });
  return scores.filter((score) => score > threshold).length;
}

describe("a threshold by share", () => {
  it("flags that share of the rows, however small the probabilities", () => {
    for (const scale of [1, 1e-3, 1e-9]) {
      const scores = Array.from({ length: 100 }, (_, row) => (scale * (((row * 37) % 100) + 1)) / 101);
      const flagged = [0.001, 0.05, 0.29, 0.555, 1].map((share) => flaggedBy(share, scores));
      expect(flagged).toEqual([1, 5, 29, 55, 100]);
    }
  });

  it("leaves out a tie that would go over the budget, unless nobody would be flagged", () => {
    expect(flaggedBy(0.3, [0.9, 0.8, 0.4, 0.4, 0.4, 0.1, 0.1, 0.1, 0.1, 0.1])).toBe(2);
    expect(flaggedBy(0.1, [0.4, 0.4, 0.4, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1, 0.1])).toBe(3);
    expect(flaggedBy(0.5, [0.7, 0.7, 0.7, 0.7])).toBe(0);
  });

  it("refuses a share that is none, or more than all", () => {
    for (const share of [0, -0.1, 5, "5%"])
      expect(thresholdRuleSchema.safeParse({ share }).success).toBe(false);
  });
});
