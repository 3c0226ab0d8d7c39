/** A finished forecast as a table, and as the chart-sized views of its series. */
import { indices, total } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { memoised } from "../base/memoise.ts";
import { foldedText } from "../base/words.ts";
import type { MethodName } from "../experiment/spec/forecast.ts";
import type { Column } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { scoresOf } from "./blend.ts";
import { hasDates, periodText, timeOf } from "./calendar.ts";
import { halfWidths } from "./intervals.ts";
import { actualsAfter, totalOf, type ForecastResult, type Scores } from "./result.ts";
import { seriesName } from "./rows.ts";

export const USUAL_INTERVAL = 0.9;

export interface Choice {
  method?: MethodName;
  interval?: number;
}

const OWN_NAMES = ["prediction", "prediction_low", "prediction_high"];
const totalIn = memoised(({ series }: ForecastResult) => totalOf(series));

/** Of every series or, as one series, of their total: each origin's forecasts, and the last one's bounds. */
function withBounds(result: ForecastResult, { method, interval = USUAL_INTERVAL }: Choice, isTotal = false) {
  const { horizon, method: usual } = result.report.forecast;
  const own = result.series.length * horizon;
  const summed = (forecasts: Float64Array) => {
    const sums = new Float64Array(horizon);
    forecasts.forEach((value, at) => (sums[at % horizon] += value || 0));
    return sums;
  };
  const series = isTotal ? [totalIn(result)!] : result.series;
  const shown = (forecasts: Float64Array) => (isTotal ? summed(forecasts) : forecasts);
  const trials = result.origins.map(({ back, forecasts, spreads }) => ({
    back,
    forecasts: shown(forecasts[method ?? usual]),
    rivals: [forecasts.smoothing, forecasts.theta, forecasts.boosting].map(shown),
    actuals: actualsAfter(series, back, horizon),
    spreads: isTotal ? spreads.subarray(own) : spreads.subarray(0, own),
  }));
  const [{ forecasts }, widths] = [trials.at(-1)!, halfWidths(trials, horizon, interval)];
  const floor = result.hasFloor ? 0 : -Infinity;
  const low = forecasts.map((value, at) => Math.max(floor, value - widths[at]));
  return { series, trials, forecasts, low, high: forecasts.map((value, at) => value + widths[at]) };
}

function textColumn(cells: readonly (string | null)[], cellOf: Int32Array): Column {
  const codeOf = new Map(
    [...new Set(cells)].filter((cell) => cell !== null).map((cell, code) => [cell, code]),
  );
  const codes = cells.map((cell) => (cell === null ? -1 : codeOf.get(cell)!));
  return { type: "text", codes: cellOf.map((cell) => codes[cell]), levels: [...codeOf.keys()] };
}

/** In time order within each series. Keys and times are text, as a file has them. */
export function forecastTable(result: ForecastResult, choice: Choice): Table {
  const { calendar, series, report } = result;
  const { time, series: names, horizon } = report.forecast;
  const { forecasts, low, high } = withBounds(result, choice);
  const rows = indices(forecasts.length);
  const seriesOf = rows.map((row) => Math.floor(row / horizon));
  const periods = rows.map(
    (row) => series[seriesOf[row]].first + series[seriesOf[row]].values.length + (row % horizon),
  );
  const placeOf = new Map([...new Set(periods)].map((period, place) => [period, place]));
  const times = [...placeOf.keys()].map((period) => periodText(calendar, period));
  const free = (name: string): string => (name === time || names.includes(name) ? free(`${name}_`) : name);
  return Table.of(rows.length, [
    ...names.map(
      (name, place) =>
        [
          name,
          textColumn(
            series.map(({ key }) => key[place]),
            seriesOf,
          ),
        ] as const,
    ),
    [
      time,
      textColumn(
        times,
        periods.map((period) => placeOf.get(period)!),
      ),
    ],
    ...[forecasts, low, high].map((values, at) => [free(OWN_NAMES[at]), { type: "number", values }] as const),
  ]);
}

/** A series' place in the result, or their total. */
export type SeriesChoice = number | "total";

export interface SeriesView {
  name?: string;
  isDate: boolean;
  /** The past that is shown, and then the horizon. */
  times: Float64Array;
  past: Float64Array;
  /** `from` is the place among the times of the first forecast. */
  backtests: { from: number; forecasts: Float64Array }[];
  forecasts: Float64Array;
  low: Float64Array;
  high: Float64Array;
  scores: Scores;
}

export function seriesView(result: ForecastResult, shown: SeriesChoice, choice: Choice): SeriesView {
  const { horizon, seasons } = result.report.forecast;
  const place = shown === "total" ? 0 : shown;
  if (!(shown === "total" ? totalIn(result) : result.series[place]))
    throw new InputError("The forecast has no such series.");
  const { series, trials, forecasts, low, high } = withBounds(result, choice, shown === "total");
  const own = (values: Float64Array) => values.slice(place * horizon, (place + 1) * horizon);
  // Enough to show the season twice, but not so much that the forecast is a sliver.
  const wanted = Math.max(
    trials[0].back + horizon,
    Math.min(Math.max(2.5 * (seasons.at(-1) ?? 0), 60), 12 * horizon),
  );
  const past = series[place].values.slice(-Math.round(wanted));
  const first = series[place].first + series[place].values.length - past.length;
  const backtests = trials.slice(0, -1).filter(({ back }) => back < past.length);
  return {
    name: shown === "total" ? undefined : seriesName(result.series[place].key),
    isDate: hasDates(result.calendar),
    times: new Float64Array(past.length + horizon).map((_, at) => timeOf(result.calendar, first + at)),
    past,
    backtests: backtests.map((trial) => ({
      from: past.length - trial.back,
      forecasts: own(trial.forecasts).subarray(0, trial.back),
    })),
    forecasts: own(forecasts),
    low: own(low),
    high: own(high),
    scores: scoresOf(backtests.map((trial) => [own(trial.forecasts), own(trial.actuals)])),
  };
}

export interface SeriesLine {
  place: number;
  name: string;
  /** The means of the last `horizon` periods, and of the next. */
  recent: number;
  ahead: number;
  scores: Scores;
}

/** The largest series whose names hold the text, and how many there are. */
export function seriesLines(result: ForecastResult, method: MethodName, search: string, most: number) {
  const { series, origins, report } = result;
  const { horizon } = report.forecast;
  const own = (values: Float64Array, place: number) =>
    values.subarray(place * horizon, (place + 1) * horizon);
  const found = series
    .map(({ key }, place) => ({
      place,
      name: seriesName(key),
      ahead: total(own(origins.at(-1)!.forecasts[method], place)) / horizon,
    }))
    .filter(({ name }) => foldedText(name).includes(foldedText(search)))
    .sort((a, b) => Math.abs(b.ahead) - Math.abs(a.ahead));
  const lines = found.slice(0, most).map((line): SeriesLine => {
    const recent = series[line.place].values.subarray(-horizon).filter((value) => !Number.isNaN(value));
    const pairs = origins.map(
      ({ back, forecasts }) =>
        [own(forecasts[method], line.place), actualsAfter([series[line.place]], back, horizon)] as const,
    );
    return { ...line, recent: total(recent) / recent.length, scores: scoresOf(pairs) };
  });
  return { lines, count: found.length };
}

export const hasTotal = (result: ForecastResult) => totalIn(result) !== undefined;
