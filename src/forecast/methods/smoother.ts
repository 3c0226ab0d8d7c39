/** One additive exponential smoothing model in state-space form (Hyndman and others, 2008), fitted by least squares. */
import { fitLine, mean } from "../../metrics/regression.ts";
import { knownValues } from "../history.ts";
import { minimise } from "./simplex.ts";

export interface Form {
  trend: "none" | "damped" | "straight";
  /** The season at the start, with a number for each of its periods. */
  season?: Float64Array;
}

export interface Smoothed {
  forecasts: Float64Array;
  /** Of each forecast, over the variance of the first. */
  variances: Float64Array;
  /** Of one step ahead. NaN where the value is unknown. */
  errors: Float64Array;
  alpha: number;
  /** How many numbers were fitted. */
  size: number;
}

const [LEAST_DAMPING, MOST_DAMPING] = [0.8, 0.98];
const FIRST_VALUES = 10;
/** A model whose errors grow is no use, and a search must be able to compare it. */
const UNSTABLE = 1e300;

const share = (number: number) => 1 / (1 + Math.exp(-number));

/** `values` have a deviation of about 1. */
export function smooth(values: Float64Array, { trend, season }: Form, horizon: number): Smoothed {
  const length = season?.length ?? 1;
  const early = knownValues(values.map((value, at) => value - (season?.[at % length] ?? 0))).subarray(
    0,
    FIRST_VALUES,
  );
  const line =
    trend === "none"
      ? null
      : fitLine(
          early.map((_, at) => at + 1),
          early,
        );
  const pattern = new Float64Array(length);
  const errors = values.slice();
  const state = { level: 0, slope: 0, alpha: 0, beta: 0, gamma: 0, damping: 1 };

  function squaredError(point: Float64Array): number {
    let next = 0;
    const alpha = share(point[next++]);
    let level = (line?.intercept ?? mean(early)) + 0.2 * point[next++];
    const beta = line ? alpha * share(point[next++] - 2.5) : 0;
    let slope = line ? line.slope + 0.02 * point[next++] : 0;
    const damping =
      trend === "damped" ? LEAST_DAMPING + (MOST_DAMPING - LEAST_DAMPING) * share(point[next++] + 1) : 1;
    const gamma = season ? (1 - alpha) * share(point[next++] - 1.5) : 0;
    if (season) pattern.set(season);
    let sum = 0;
    for (let at = 0, slot = 0; at < values.length; at++) {
      slope *= damping;
      level += slope;
      const error = (errors[at] = values[at] - level - pattern[slot]);
      if (!Number.isNaN(values[at])) {
        sum += error * error;
        level += alpha * error;
        slope += beta * error;
        pattern[slot] += gamma * error;
      }
      if (++slot === length) slot = 0;
    }
    Object.assign(state, { level, slope, alpha, beta, gamma, damping });
    return sum < UNSTABLE ? sum : UNSTABLE;
  }

  const size = 2 + (line ? 2 : 0) + Number(trend === "damped") + Number(season !== undefined);
  squaredError(minimise(squaredError, new Float64Array(size).fill(-0.5, 0, 1)));
  const { level, slope, alpha, beta, gamma, damping } = state;
  const [forecasts, variances] = [new Float64Array(horizon), new Float64Array(horizon)];
  for (let step = 0, reach = 0, variance = 1; step < horizon; step++) {
    reach += damping ** (step + 1);
    forecasts[step] = level + reach * slope + pattern[(values.length + step) % length];
    variances[step] = variance;
    variance += (alpha + beta * reach + ((step + 1) % length === 0 ? gamma : 0)) ** 2;
  }
  return { forecasts, variances, errors, alpha, size: size + length - 1 };
}
