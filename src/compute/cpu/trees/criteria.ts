/** What a node's sums mean: its value, and whether its best split is worth making. Sums are given by address. */
import { UNBOUNDED, within, type Bounds } from "../../trees/constraints.ts";
import type { Arena } from "./arena.ts";

/** The search's limits, in the units of the quantised weights. */
export interface SearchRules {
  minWeight: number;
  l2: number;
  smoothing: number;
  entropy: boolean;
  /** 1 where a node's value rises with its mean, and −1 where it falls. */
  sense: number;
  /** Of the root's mean. */
  bounds: Bounds;
}

export interface Criterion {
  rules: SearchRules;
  /** G / (H + l2), which is what constraints bound. Classes have none. */
  meanOf?(sums: number): number;
  setValue(values: Float64Array, node: number, sums: number, bounds: Bounds): void;
  /** False for a node that is pure, or too light for two children. */
  maySplit(sums: number): boolean;
  /** The fall in loss for the search's `score`, or 0 when the split is not to be made. */
  gain(score: number, sums: number, leftSums: number, bounds: Bounds): number;
}

const NO_RULES: SearchRules = {
  minWeight: 0,
  l2: 0,
  smoothing: 0,
  entropy: false,
  sense: 0,
  bounds: UNBOUNDED,
};

/** Well above the relative error of a few float64 operations. */
const FLOAT_NOISE = 2 ** -48;

interface ClassOptions {
  classCount: number;
  entropy: boolean;
  weightScale: number;
  minInfoGain: number;
}

/** For slots of [weight of each class…, count]. */
export function classCriterion(arena: Arena, options: ClassOptions): Criterion {
  const { classCount, entropy, weightScale, minInfoGain } = options;
  const weightOf = (sums: number) => {
    let weight = 0;
    for (let label = 0; label < classCount; label++) weight += arena.integer(sums + 8 * label);
    return weight;
  };
  return {
    rules: { ...NO_RULES, entropy },
    setValue(values, node, sums) {
      const weight = weightOf(sums) || 1;
      for (let label = 0; label < classCount; label++)
        values[node * classCount + label] = arena.integer(sums + 8 * label) / weight;
    },
    maySplit(sums) {
      let present = 0;
      for (let label = 0; label < classCount; label++) if (arena.integer(sums + 8 * label) > 0) present++;
      return present > 1;
    },
    gain(score, sums) {
      const weight = weightOf(sums);
      return score / weight / weight >= minInfoGain ? score / weight / weightScale : 0;
    },
  };
}

/** Two classes' Gini impurity is twice the variance of the label, so slots are [positive weight, weight, count]. */
export function binaryGiniCriterion(arena: Arena, { weightScale, minInfoGain }: ClassOptions): Criterion {
  return {
    rules: NO_RULES,
    setValue(values, node, sums) {
      const positive = arena.integer(sums);
      const weight = arena.integer(sums + 8);
      values[2 * node] = (weight - positive) / (weight || 1);
      values[2 * node + 1] = positive / (weight || 1);
    },
    maySplit: (sums) => arena.integer(sums) > 0 && arena.integer(sums) < arena.integer(sums + 8),
    gain(score, sums) {
      const weight = arena.integer(sums + 8);
      return (2 * score) / weight / weight >= minInfoGain ? (2 * score) / weight / weightScale : 0;
    },
  };
}

interface MeanOptions {
  valueScale: number;
  weightScale: number;
  minInfoGain: number;
  /** A node's value is offset + factor × G / (H + l2). */
  offset: number;
  factor: number;
  /** The most that G / (H + l2) may be, either way. */
  mostStep?: number;
  smoothing: number;
  /** True when values were weighted before their weights were rounded, which adds to the noise. */
  roundedWeights: boolean;
  /** Given for Newton boosting, whose gain is not divided by the node's weight. */
  newton?: { l2: number; minChildWeight: number };
}

/** For slots of [G, H, count]: regression trees and boosting. */
export function meanCriterion(arena: Arena, options: MeanOptions): Criterion {
  const { valueScale, weightScale, minInfoGain, offset, factor, newton, mostStep } = options;
  const l2 = (newton?.l2 ?? 0) * weightScale;
  const minWeight = (newton?.minChildWeight ?? 0) * weightScale;
  const most = mostStep && mostStep * (valueScale / weightScale);
  const meanOf = (sums: number) => arena.integer(sums) / (arena.integer(sums + 8) + l2 || 1);
  return {
    rules: {
      minWeight,
      l2,
      smoothing: options.smoothing * weightScale,
      entropy: false,
      sense: Math.sign(factor),
      bounds: most ? [-most, most] : UNBOUNDED,
    },
    meanOf,
    setValue(values, node, sums, bounds) {
      values[node] = offset + factor * (within(meanOf(sums), bounds) / valueScale) * weightScale;
    },
    maySplit: (sums) => arena.integer(sums + 8) >= 2 * minWeight,
    gain(score, sums, leftSums, bounds) {
      const value = arena.integer(sums);
      const weight = arena.integer(sums + 8);
      const leftRows = arena.integer(leftSums + 16);
      const a = arena.integer(leftSums + 8) + l2;
      const b = weight + 2 * l2 - a;
      // The most that the two sides' means could differ by if they were equal before each row was rounded.
      const mean = Math.abs(value) / (a + b);
      const rowError = 0.5 + (options.roundedWeights ? mean : 0);
      const noise =
        rowError * (leftRows / a + (arena.integer(sums + 16) - leftRows) / b) + mean * FLOAT_NOISE;
      if (score <= noise * noise * a * b) return 0;
      // Two leaves pay the penalty twice.
      const penalty =
        bounds === UNBOUNDED
          ? (value * value * l2) / (weight + l2)
          : (a + b) * l2 * within(value / (a + b), bounds) * within(meanOf(sums), bounds);
      if (score <= penalty * (1 + FLOAT_NOISE)) return 0;
      const gain = (((score - penalty) / (a + b) / valueScale) * weightScale) / valueScale;
      // Labels near 1e-200 have a gain that underflows, and are still worth splitting.
      return (newton ? gain : (gain * weightScale) / weight) >= minInfoGain ? gain || Number.MIN_VALUE : 0;
    },
  };
}
