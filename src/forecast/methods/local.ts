/** The methods that look at one series at a time: seasonal naive, exponential smoothing and Theta. */
import { total } from "../../base/arrays.ts";
import { fitLine, mean } from "../../metrics/regression.ts";
import type { PoolTask } from "../../platform/pool.ts";
import { knownValues, type Outlook } from "../history.ts";
import { adjusted, seasonalPart } from "./seasons.ts";
import { smooth } from "./smoother.ts";

export interface LocalForecasts {
  naive: Float64Array;
  smoothing: Float64Array;
  theta: Float64Array;
  /** The deviation that smoothing expects of each forecast's error. NaN for a series too short to tell. */
  spread: Float64Array;
}

/** With fewer values there is nothing to fit, and their mean is the forecast. */
const LEAST_VALUES = 5;
const LEAST_FOR_TREND = 9;
/** Logarithms take only the first two, as growth that compounds for ever runs away. */
const TRENDS = ["none", "damped", "straight"] as const;
/** Older values no longer say anything that these do not. */
const [MOST_VALUES, MOST_LONG_CYCLES] = [1000, 6];
/** A longer season has too few cycles for the model to follow, and is taken out first. */
const LONGEST_SMOOTHED = 48;
const FIRST_CYCLES = 4;
/** The errors that tell how large the next will be. */
const RECENT_ERRORS = 36;

/** The latest known value at the same place in the season, or else the latest of all. */
function seasonalNaive(values: Float64Array, { horizon, seasons: [season = 1] }: Outlook): Float64Array {
  const latest = knownValues(values).at(-1) ?? NaN;
  return new Float64Array(horizon).map((_, step) => {
    const size = Math.round(season);
    for (let at = values.length - size + (step % size); at >= 0 && values.length >= size; at -= size)
      if (!Number.isNaN(values[at])) return values[at];
    return latest;
  });
}

const rootMeanSquare = (values: Float64Array) => Math.sqrt(mean(values.map((value) => value ** 2)));

/** The values or their logarithms, brought to a deviation of 1. A season that adds to logarithms multiplies. */
function scaled(values: Float64Array, inLogs: boolean) {
  const own = inLogs ? values.map(Math.log) : values;
  const known = knownValues(own);
  const centre = mean(known);
  const unit = rootMeanSquare(known.map((value) => value - centre));
  const back = (value: number) => (inLogs ? Math.exp(centre + unit * value) : centre + unit * value);
  // Makes likelihoods on the two scales comparable.
  const logSlope = Math.log(unit) + (inLogs ? centre : 0);
  return { values: own.map((value) => (value - centre) / unit), back, logSlope };
}

/** Takes out the seasons that the model does not follow. `starts` has no season, and the first cycles of the one that it does. */
function seasonsOut(
  values: Float64Array,
  seasons: readonly number[],
  followed: number | undefined,
  horizon: number,
) {
  if (!followed) return { ...adjusted(values, seasons, horizon), starts: [undefined] };
  const part = seasonalPart(values, followed, 0);
  const others = seasons.filter((season) => season !== followed);
  const { rest: bare, ahead } = adjusted(
    values.map((value, at) => value - part[at]),
    others,
    horizon,
  );
  const rest = bare.map((value, at) => value + part[at]);
  const first = seasonalPart(rest.subarray(0, FIRST_CYCLES * followed), followed, 0).subarray(0, followed);
  return { rest, ahead, starts: [undefined, first] };
}

/** Every form that the series is long enough for, averaged by their AICc weights. */
function smoothing(values: Float64Array, { horizon, seasons }: Outlook, isPositive: boolean) {
  const rows = knownValues(values).length;
  const followed = seasons.find(
    (season) => Number.isInteger(season) && season <= LONGEST_SMOOTHED && rows >= 3 * season,
  );
  const fits = (isPositive ? [false, true] : [false]).flatMap((inLogs) => {
    const { values: own, back, logSlope } = scaled(values, inLogs);
    const { rest, ahead, starts } = seasonsOut(own, seasons, followed, horizon);
    const trends = rows < LEAST_FOR_TREND ? TRENDS.slice(0, 1) : inLogs ? TRENDS.slice(0, 2) : TRENDS;
    const forms = starts.flatMap((season) => trends.map((trend) => ({ trend, season })));
    return forms.map((form) => {
      const { forecasts, variances, errors, size } = smooth(rest, form, horizon);
      const fitted = knownValues(errors.map((error, at) => back(own[at] - error)));
      const actual = knownValues(values);
      // A mean of logarithms comes back too low.
      const lift = inLogs ? mean(knownValues(errors).map((error) => back(error) / back(0))) : 1;
      const misses = actual
        .map((value, at) => value - fitted[at])
        .subarray(-Math.max(RECENT_ERRORS, 2 * (followed ?? 0)));
      const deviation = rootMeanSquare(misses) * Math.sqrt(rows / Math.max(1, rows - size));
      const penalty = (2 * (size + 1) * rows) / Math.max(0.5, rows - size - 2);
      return {
        forecasts: forecasts.map((value, step) => lift * back(value + ahead[step])),
        spread: variances.map((variance) => deviation * Math.sqrt(variance)),
        criterion: 2 * rows * (Math.log(rootMeanSquare(knownValues(errors)) + 1e-9) + logSlope) + penalty,
      };
    });
  });
  const least = Math.min(...fits.map(({ criterion }) => criterion));
  const weights = fits.map(({ criterion }) => Math.exp((least - criterion) / 2));
  const averaged = (key: "forecasts" | "spread") =>
    new Float64Array(horizon).map(
      (_, step) =>
        total(fits.map((fit, at) => (weights[at] > 0 ? weights[at] * fit[key][step] : 0))) / total(weights),
    );
  return { smoothing: averaged("forecasts"), spread: averaged("spread") };
}

/** Simple smoothing with half the slope of the whole series, as Hyndman and Billah (2003) restate the Theta method. */
function theta(values: Float64Array, { horizon, seasons }: Outlook, isPositive: boolean): Float64Array {
  const { rest, ahead } = adjusted(isPositive ? values.map(Math.log) : values, seasons, horizon);
  const factors = isPositive ? rest.map(Math.exp) : rest;
  const { values: own, back } = scaled(factors, false);
  const times = knownValues(own.map((value, at) => (Number.isNaN(value) ? NaN : at)));
  const slope = fitLine(times, knownValues(own))?.slope ?? 0;
  const { forecasts, alpha } = smooth(own, { trend: "none" }, horizon);
  const lag = (1 - (1 - alpha) ** own.length) / alpha;
  return forecasts.map((level, step) => {
    const value = back(level + (slope / 2) * (step + lag));
    return isPositive ? value * Math.exp(ahead[step]) : value + ahead[step];
  });
}

function forecastLocally(history: Float64Array, outlook: Outlook): LocalForecasts {
  const { horizon, seasons } = outlook;
  const naive = seasonalNaive(history, outlook);
  const recent = history.subarray(
    -Math.ceil(Math.max(MOST_VALUES, MOST_LONG_CYCLES * (seasons.at(-1) ?? 0))),
  );
  const values = recent.subarray(
    Math.max(
      0,
      recent.findIndex((value) => !Number.isNaN(value)),
    ),
  );
  const known = knownValues(values);
  const isConstant = known.every((value) => value === known[0]);
  if (known.length < LEAST_VALUES || isConstant) {
    const level = known.length > 0 ? new Float64Array(horizon).fill(mean(known)) : naive;
    return {
      naive,
      smoothing: level,
      theta: level,
      spread: level.map(() => (known.length < LEAST_VALUES ? NaN : 0)),
    };
  }
  const isPositive = known.every((value) => value > 0);
  const smoothed = smoothing(values, outlook, isPositive);
  // A series that is nothing but its season leaves Theta nothing to smooth.
  const drifting = theta(values, outlook, isPositive).map((value, step) =>
    Number.isFinite(value) ? value : naive[step],
  );
  return { naive, theta: drifting, ...smoothed };
}

export const localTask: PoolTask<Outlook & { histories: Float64Array[] }, LocalForecasts[]> = {
  name: "forecast-locally",
  run: ({ histories, ...outlook }) => histories.map((values) => forecastLocally(values, outlook)),
};
