/**
 * Node values and gains in float64, from the exact sums that the device reports. See docs/reference/learners.md.
 * Nothing here allocates for a node, as a card makes nodes faster than the host reads them.
 */
import { UNBOUNDED, within, type Bounds } from "../../trees/constraints.ts";

/** A node's channels, the row count last. */
export type Sums = Float64Array;

export interface Criterion {
  /** What constraints bound, which classes lack: G / (H + l2), its bounds in a root, and 1 if values rise with it or else −1. */
  mean?: { of(sums: Sums): number; bounds: Bounds; sense: number };
  putValue(sums: Sums, values: Float64Array, node: number, bounds: Bounds): void;
  gain(left: Sums, right: Sums, bounds: Bounds): number;
}

export function classCriterion(classCount: number, entropy: boolean, weightScale: number): Criterion {
  const both = new Float64Array(classCount);
  function weightOf(sums: Sums): number {
    let weight = 0;
    for (let label = 0; label < classCount; label++) weight += sums[label];
    return weight;
  }
  function shareOf(side: Sums, parentWeight: number): number {
    const weight = weightOf(side);
    let distance = 0;
    for (let label = 0; label < classCount; label++) {
      const rate = side[label] / (weight || 1);
      const parentRate = both[label] / parentWeight;
      if (!entropy) distance += (rate - parentRate) ** 2;
      else if (rate > 0) distance += rate * Math.log2(rate / parentRate);
    }
    return weight * distance;
  }
  return {
    putValue(sums, values, node) {
      const weight = weightOf(sums) || 1;
      for (let label = 0; label < classCount; label++)
        values[node * classCount + label] = sums[label] / weight;
    },
    gain(left, right) {
      for (let label = 0; label < classCount; label++) both[label] = left[label] + right[label];
      const weight = weightOf(both) || 1;
      return Math.max(0, shareOf(left, weight) + shareOf(right, weight)) / weightScale;
    },
  };
}

interface MeanRule {
  valueScale: number;
  weightScale: number;
  l2: number;
  offset: number;
  factor: number;
  mostStep?: number;
}

/** A node's value is offset + factor × G / (H + l2). The gain has the form that gain-values.wgsl explains. */
export function meanCriterion({
  valueScale,
  weightScale,
  l2,
  offset,
  factor,
  mostStep,
}: MeanRule): Criterion {
  const sizeOf = (sums: Sums) => sums[1] / weightScale + l2;
  const meanOf = (sums: Sums) => (sums[0] === 0 ? 0 : sums[0] / valueScale / sizeOf(sums));
  /** The fall in loss as a side's value goes from `pooled` to its own. */
  function fallOn(side: Sums, pooled: number, bounds: Bounds): number {
    const held = within(meanOf(side), bounds);
    return sizeOf(side) * (held - pooled) * (2 * meanOf(side) - held - pooled);
  }
  return {
    mean: { of: meanOf, bounds: mostStep ? [-mostStep, mostStep] : UNBOUNDED, sense: Math.sign(factor) },
    putValue(sums, values, node, bounds) {
      values[node] = offset + factor * within(meanOf(sums), bounds);
    },
    gain(left, right, bounds) {
      const both = sizeOf(left) + sizeOf(right);
      const value = (left[0] + right[0]) / valueScale;
      if (bounds !== UNBOUNDED) {
        const pooled = within(value / both, bounds);
        const penalty = l2 * pooled * within(value / (both - l2), bounds);
        return Math.max(0, fallOn(left, pooled, bounds) + fallOn(right, pooled, bounds) - penalty);
      }
      const spread = ((sizeOf(left) * sizeOf(right)) / both) * (meanOf(left) - meanOf(right)) ** 2;
      return Math.max(0, spread - (l2 / both) * (value / (both - l2)) * value);
    },
  };
}
