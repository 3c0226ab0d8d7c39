/** Node values and gains in float64, from the exact sums that the device reports. See docs/reference/learners.md. */
import { total } from "../../../base/arrays.ts";

/** A node's channels, the row count last. */
export type Sums = readonly number[];

export interface Criterion {
  value(sums: Sums): number[];
  gain(left: Sums, right: Sums): number;
}

export function classCriterion(classCount: number, entropy: boolean, weightScale: number): Criterion {
  const weightOf = (sums: Sums) => total(sums.slice(0, classCount));
  const value = (sums: Sums) => {
    const weight = weightOf(sums) || 1;
    return sums.slice(0, classCount).map((sum) => sum / weight);
  };
  const distance = entropy
    ? (rate: number, parentRate: number) => (rate > 0 ? rate * Math.log2(rate / parentRate) : 0)
    : (rate: number, parentRate: number) => (rate - parentRate) ** 2;
  return {
    value,
    gain(left, right) {
      const parent = value(left.map((sum, channel) => sum + right[channel]));
      const share = (side: Sums) =>
        weightOf(side) * total(value(side).map((rate, label) => distance(rate, parent[label])));
      return Math.max(0, share(left) + share(right)) / weightScale;
    },
  };
}

interface MeanRule {
  valueScale: number;
  weightScale: number;
  l2: number;
  offset: number;
  factor: number;
}

/** A node's value is offset + factor × G / (H + l2). The gain has the form that gain-values.wgsl explains. */
export function meanCriterion({ valueScale, weightScale, l2, offset, factor }: MeanRule): Criterion {
  const sizeOf = (sums: Sums) => sums[1] / weightScale + l2;
  const meanOf = (sums: Sums) => (sums[0] === 0 ? 0 : sums[0] / valueScale / sizeOf(sums));
  return {
    value: (sums) => [offset + factor * meanOf(sums)],
    gain(left, right) {
      const both = sizeOf(left) + sizeOf(right);
      const spread = ((sizeOf(left) * sizeOf(right)) / both) * (meanOf(left) - meanOf(right)) ** 2;
      const value = (left[0] + right[0]) / valueScale;
      return Math.max(0, spread - (l2 / both) * (value / (both - l2)) * value);
    },
  };
}
