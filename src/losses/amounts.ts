/** Losses for counts and amounts. A score is the logarithm of the mean, and a value is half the unit deviance. */
import { NEWTON, type Loss } from "./loss.ts";

/** Keeps the base score finite for a fold with no events. */
const LEAST_MEAN = 1e-30;

const LOG_LINKED = {
  link: "log",
  labelRange: [0, Infinity],
  baseScores: ([mean]) => [Math.log(mean || LEAST_MEAN)],
  hasConstantHessian: false,
  // Far from the labels, a Newton step on logarithms overshoots without limit.
  leafUpdate: { ...NEWTON, mostStep: 1 },
} satisfies Partial<Loss>;

const boostedDeviance = (power: string) => ({
  loss: `return deviance(score, label, ${power});`,
  slopes: `return devianceSlopes(score, label, ${power});`,
});

export const poisson = {
  ...LOG_LINKED,
  metric: "poissonDeviance",
  variancePower: () => 1,
  linear: {
    leaves: "curvatures",
    wgsl: /* wgsl */ `
      let margin = marginOf(row, 0, quad, inFold);
      let slope = expOf(margin) - label;
      result[residualAt(row, 0, quad)] = weight * slope;
      let loss = slope + label * (log(max(label, 1e-30)) - margin);`,
  },
  neural: {
    wgsl: /* wgsl */ `
      let slope = expOf(scoreOf(0)) - label;
      setDelta(0, share * slope);
      return slope + label * (log(max(label, 1e-30)) - scoreOf(0));`,
  },
  value: ([score], label) => Math.exp(score) - label + (label > 0 ? label * (Math.log(label) - score) : 0),
  boosting: { code: 8, wgsl: boostedDeviance("1.0") },
} satisfies Loss;

export const gamma = {
  ...LOG_LINKED,
  metric: "gammaDeviance",
  variancePower: () => 2,
  linear: {
    leaves: "curvatures",
    wgsl: /* wgsl */ `
      let gap = log(max(label, 1e-30)) - marginOf(row, 0, quad, inFold);
      let slope = 1.0 - expOf(gap);
      result[residualAt(row, 0, quad)] = weight * slope;
      let loss = -slope - gap;`,
  },
  neural: {
    wgsl: /* wgsl */ `
      let gap = log(max(label, 1e-30)) - scoreOf(0);
      let slope = 1.0 - expOf(gap);
      setDelta(0, share * slope);
      return -slope - gap;`,
  },
  labelRange: [Number.MIN_VALUE, Infinity],
  value: ([score], label) => label * Math.exp(-score) - 1 + score - Math.log(label),
  boosting: { code: 9, wgsl: boostedDeviance("2.0") },
} satisfies Loss;

/** Its power lies between Poisson's 1 and gamma's 2. */
export const tweedie = {
  ...LOG_LINKED,
  metric: "tweedieDeviance",
  variancePower: (power) => power,
  linear: {
    leaves: "curvatures",
    wgsl: /* wgsl */ `
      let margin = marginOf(row, 0, quad, inFold);
      let rising = expOf((2.0 - lossParameter) * margin);
      let falling = label * expOf((1.0 - lossParameter) * margin);
      let least = select(0.0, pow(max(label, 1e-30), 2.0 - lossParameter), label > 0.0);
      result[residualAt(row, 0, quad)] = weight * (rising - falling);
      let loss = (rising - least) / (2.0 - lossParameter) + (falling - least) / (lossParameter - 1.0);`,
  },
  neural: {
    wgsl: /* wgsl */ `
      let rising = expOf((2.0 - lossParameter) * scoreOf(0));
      let falling = label * expOf((1.0 - lossParameter) * scoreOf(0));
      let least = select(0.0, pow(max(label, 1e-30), 2.0 - lossParameter), label > 0.0);
      setDelta(0, share * (rising - falling));
      return (rising - least) / (2.0 - lossParameter) + (falling - least) / (lossParameter - 1.0);`,
  },
  parameter: "variancePower",
  value: ([score], label, power) =>
    label ** (2 - power) / ((1 - power) * (2 - power)) -
    (label * Math.exp((1 - power) * score)) / (1 - power) +
    Math.exp((2 - power) * score) / (2 - power),
  boosting: { code: 10, wgsl: boostedDeviance("job.lossParameter") },
} satisfies Loss;
