/** Losses for counts and amounts. A score is the logarithm of the mean, and a value is half the unit deviance. */
import { NEWTON, type Loss } from "./loss.ts";

/** Keeps the base score finite for a fold with no events. */
const LEAST_MEAN = 1e-30;

const LOG_LINKED = {
  link: "log",
  labelRange: [0, Infinity],
  metric: "rmse",
  baseScores: ([mean]) => [Math.log(Math.max(mean, LEAST_MEAN))],
  hasConstantHessian: false,
  leafUpdate: NEWTON,
} satisfies Partial<Loss>;

export const poisson = {
  ...LOG_LINKED,
  value: ([score], label) => Math.exp(score) - label + (label > 0 ? label * (Math.log(label) - score) : 0),
  boosting: { code: 8, wgsl: { loss: "return 0.0;", slopes: "return vec2f(0.0, 1.0);" } },
} satisfies Loss;

export const gamma = {
  ...LOG_LINKED,
  labelRange: [Number.MIN_VALUE, Infinity],
  value: ([score], label) => label * Math.exp(-score) - 1 + score - Math.log(label),
  boosting: { code: 9, wgsl: { loss: "return 0.0;", slopes: "return vec2f(0.0, 1.0);" } },
} satisfies Loss;

/** Its power lies between Poisson's 1 and gamma's 2. */
export const tweedie = {
  ...LOG_LINKED,
  parameter: "variancePower",
  value: ([score], label, power) =>
    label ** (2 - power) / ((1 - power) * (2 - power)) -
    (label * Math.exp((1 - power) * score)) / (1 - power) +
    Math.exp((2 - power) * score) / (2 - power),
  boosting: { code: 10, wgsl: { loss: "return 0.0;", slopes: "return vec2f(0.0, 1.0);" } },
} satisfies Loss;
