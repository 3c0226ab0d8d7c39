/** Scores the backtests, and weighs the methods by them. */
import { total } from "../base/arrays.ts";
import { METHOD_NAMES, type MethodName } from "../experiment/spec/forecast.ts";
import type { Scores } from "./result.ts";

export type Member = Exclude<MethodName, "blend">;
export const MEMBERS = METHOD_NAMES.filter((name) => name !== "blend");

/** A method with a fifth more error gets half the weight. Seasonal naive repeats its noise, so it starts with less. */
const [POWER, NAIVE_SHARE] = [4, 0.3];

export interface Backtest {
  forecasts: Record<Member, Float64Array>;
  actuals: Float64Array;
}

export function scoresOf(
  pairs: readonly (readonly [forecasts: Float64Array, actuals: Float64Array])[],
): Scores {
  let [count, absolute, squared, signed, size] = [0, 0, 0, 0, 0];
  for (const [forecasts, actuals] of pairs)
    for (let at = 0; at < actuals.length; at++) {
      const error = forecasts[at] - actuals[at];
      if (Number.isNaN(error)) continue;
      count++;
      absolute += Math.abs(error);
      squared += error * error;
      signed += error;
      size += Math.abs(actuals[at]);
    }
  const share = (sum: number) => (size > 0 ? sum / size : null);
  return {
    mae: absolute / count,
    rmse: Math.sqrt(squared / count),
    wape: share(absolute),
    bias: share(signed),
  };
}

/** Each method weighs by a power of its error. Fitted weights would follow the chance of a few origins. */
export function blendWeights(backtests: readonly Backtest[]): number[] {
  const errors = MEMBERS.map(
    (name) => scoresOf(backtests.map(({ forecasts, actuals }) => [forecasts[name], actuals])).mae,
  );
  const least = Math.min(...errors);
  const weights = errors.map(
    (error, at) => (MEMBERS[at] === "naive" ? NAIVE_SHARE : 1) * (error > 0 ? (least / error) ** POWER : 1),
  );
  return weights.map((weight) => weight / total(weights));
}

export const blended = (forecasts: Backtest["forecasts"], weights: readonly number[]) =>
  forecasts.naive.map((_, at) =>
    MEMBERS.reduce((sum, name, place) => sum + weights[place] * forecasts[name][at], 0),
  );
