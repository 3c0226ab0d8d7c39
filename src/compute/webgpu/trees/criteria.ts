/**
 * Node values and gains in float64, from the exact sums that the device reports. See docs/reference/learners.md.
 * Nothing here allocates for a node, as a card makes nodes faster than the host reads them.
 */

/** A node's channels, the row count last. */
export type Sums = Float64Array;

export interface Criterion {
  putValue(sums: Sums, values: Float64Array, node: number): void;
  gain(left: Sums, right: Sums): number;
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
}

/** A node's value is offset + factor × G / (H + l2). The gain has the form that gain-values.wgsl explains. */
export function meanCriterion({ valueScale, weightScale, l2, offset, factor }: MeanRule): Criterion {
  const sizeOf = (sums: Sums) => sums[1] / weightScale + l2;
  const meanOf = (sums: Sums) => (sums[0] === 0 ? 0 : sums[0] / valueScale / sizeOf(sums));
  return {
    putValue(sums, values, node) {
      values[node] = offset + factor * meanOf(sums);
    },
    gain(left, right) {
      const both = sizeOf(left) + sizeOf(right);
      const spread = ((sizeOf(left) * sizeOf(right)) / both) * (meanOf(left) - meanOf(right)) ** 2;
      const value = (left[0] + right[0]) / valueScale;
      return Math.max(0, spread - (l2 / both) * (value / (both - l2)) * value);
    },
  };
}
