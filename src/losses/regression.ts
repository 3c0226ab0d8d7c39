/** On the GPU, these losses' `score` is the residual. */
import { NEWTON, SPARK_GRADIENT, type Loss } from "./loss.ts";

export const squared = {
  link: "identity",
  labelRange: [-Infinity, Infinity],
  metric: "rmse",
  value: ([score], label) => (score - label) ** 2 / 2,
  baseScores: (means) => means,
  hasConstantHessian: true,
  residualPower: 2,
  leafUpdate: NEWTON,
  boosting: { code: 0, wgsl: { loss: "return score * score;", slopes: "return vec2f(score, 1.0);" } },
  linear: {
    wgsl: /* wgsl */ `
      let margin = marginOf(row, 0, quad, inFold);
      result[residualAt(row, 0, quad)] = weight * margin;
      let loss = 0.5 * margin * margin;`,
  },
  neural: {
    wgsl: /* wgsl */ `
      let residual = scoreOf(0) - label;
      setDelta(0, share * residual);
      return 0.5 * residual * residual;`,
  },
} satisfies Loss;

/** The kernels of size × |residual| + tilt × residual. A linear model's round its corner over a width of 1. */
const cornerKernels = (size: string, tilt: string) => ({
  linear: {
    leaves: "curvatures" as const,
    wgsl: /* wgsl */ `
      let margin = marginOf(row, 0, quad, inFold);
      // So that its square is finite.
      let near = clamp(margin, vec4(-1e9), vec4(1e9));
      let root = sqrt(1.0 + near * near);
      result[residualAt(row, 0, quad)] = weight * (${size} * near / root + ${tilt});
      let loss = ${size} * max(root, abs(margin)) + ${tilt} * margin;`,
  },
  neural: {
    wgsl: /* wgsl */ `
      let residual = scoreOf(0) - label;
      let slope = select(-${size}, ${size}, residual > 0.0) + ${tilt};
      setDelta(0, share * slope);
      return slope * residual;`,
  },
});

/** The pinball loss. Its gradient is 0 where the score is the label, or a target of mostly zeros would give no split. */
export const quantile = {
  ...cornerKernels("0.5", "(0.5 - lossParameter)"),
  link: "identity",
  labelRange: [-Infinity, Infinity],
  metric: "pinball",
  parameter: "quantile",
  value: ([score], label, level) => (score > label ? 1 - level : -level) * (score - label),
  quantileLevel: (level) => level,
  baseScores: (quantiles) => quantiles,
  hasConstantHessian: true,
  residualPower: 1,
  leafUpdate: NEWTON,
  boosting: {
    code: 6,
    wgsl: {
      loss: "return score * (f32(score > 0.0) - job.lossParameter);",
      slopes: "return vec2f(abs(sign(score)) * (f32(score > 0.0) - job.lossParameter), 1.0);",
    },
  },
} satisfies Loss;

export const absolute = {
  ...cornerKernels("1.0", "0.0"),
  link: "identity",
  labelRange: [-Infinity, Infinity],
  metric: "mae",
  value: ([score], label) => Math.abs(score - label),
  quantileLevel: () => 0.5,
  baseScores: (medians) => medians,
  hasConstantHessian: true,
  residualPower: 1,
  leafUpdate: NEWTON,
  boosting: { code: 7, wgsl: { loss: "return abs(score);", slopes: "return vec2f(sign(score), 1.0);" } },
} satisfies Loss;

/** Spark has no base score, but its first tree fits the labels whole: starting from their mean gives the same sums. */
export const sparkSquared = {
  link: "identity",
  labelRange: [-Infinity, Infinity],
  metric: "rmse",
  value: ([score], label) => (score - label) ** 2,
  baseScores: (means) => means,
  hasConstantHessian: true,
  residualPower: 2,
  leafUpdate: SPARK_GRADIENT,
  boosting: {
    code: 3,
    wgsl: {
      loss: "return score * score;",
      slopes: "return vec2f(select(2.0 * score, score, firstRound), 1.0);",
    },
  },
} satisfies Loss;

export const sparkAbsolute = {
  ...sparkSquared,
  metric: "mae",
  value: ([score], label) => Math.abs(score - label),
  residualPower: 1,
  boosting: {
    code: 4,
    wgsl: {
      loss: "return abs(score);",
      slopes:
        "return vec2f(select(select(1.0, -1.0, score <= 0.0) * job.scoreUnit, score, firstRound), 1.0);",
    },
  },
} satisfies Loss;
