/** A finished forecast, which needs neither its data nor its models. The schema gives its type and checks a stored one. */
import { z } from "zod";
import { anyNumber } from "../base/validate.ts";
import { noticeSchema } from "../experiment/results/report.ts";
import { forecastSchema, METHOD_NAMES } from "../experiment/spec/forecast.ts";
import { calendarSchema } from "./calendar.ts";

const numbers = z.instanceof<new () => Float64Array>(Float64Array);
const method = z.enum(METHOD_NAMES);

/** Over every series and step of the backtests. Null where there is nothing to divide by. */
const scoresSchema = z.object({
  mae: anyNumber,
  rmse: anyNumber,
  /** The absolute errors over the absolute values. */
  wape: z.number().nullable(),
  /** How much too high the forecasts were, as a share of the absolute values. */
  bias: z.number().nullable(),
});

const forecastReportSchema = z.object({
  target: z.string(),
  /** The experiment's `forecast`, with all that it left open settled. */
  forecast: forecastSchema.omit({ period: true }).required(),
  /** Such as "week". */
  period: z.string(),
  seriesCount: z.int().min(1),
  /** For each backtest, how many periods before the end its origin is. */
  backtests: z.array(z.int().min(1)),
  /** `weight` is the method's part in the blend. */
  models: z.array(z.object({ name: method, weight: z.number().optional(), backtest: scoresSchema })),
  notices: z.array(noticeSchema),
});

/** What was forecast at one origin, with `horizon` numbers for each series in turn. NaN for one that had not begun. */
const originSchema = z.object({
  back: z.int().min(0),
  forecasts: z.record(method, numbers),
  /** The deviations that smoothing expects of the errors. The total's come last, if the series end together. */
  spreads: numbers,
});

export const resultSchema = z
  .object({
    report: forecastReportSchema,
    calendar: calendarSchema,
    /** Only their recent past. */
    series: z.array(z.object({ key: z.array(z.string().nullable()), first: z.int(), values: numbers })),
    /** The backtests, and last the forecast itself. */
    origins: z.array(originSchema).min(1),
    /** No value was ever below 0, so no forecast or bound is. */
    hasFloor: z.boolean(),
  })
  .refine(
    ({ report, series, origins }) =>
      origins.every(({ forecasts }) =>
        Object.values(forecasts).every(({ length }) => length === series.length * report.forecast.horizon),
      ),
    "The forecasts do not match the series",
  );

export type Scores = z.infer<typeof scoresSchema>;
export type ForecastReport = z.infer<typeof forecastReportSchema>;
export type Origin = z.infer<typeof originSchema>;
export type ForecastResult = z.infer<typeof resultSchema>;

type Past = { first: number; values: Float64Array };

/** What followed an origin, laid out as its forecasts are. NaN where that is not known. */
export function actualsAfter(series: readonly Past[], back: number, horizon: number): Float64Array {
  const actuals = new Float64Array(series.length * horizon).fill(NaN);
  series.forEach(({ values }, place) => {
    const from = values.length - back;
    if (from > 0) actuals.set(values.subarray(from, from + horizon), place * horizon);
  });
  return actuals;
}

/** The sum of series that end together; undefined for others. */
export function totalOf(series: readonly Past[]): Past | undefined {
  const end = series[0].first + series[0].values.length;
  if (series.length < 2 || series.some(({ first, values }) => first + values.length !== end))
    return undefined;
  const start = series.reduce((earliest, { first }) => Math.min(earliest, first), end);
  const sums = new Float64Array(end - start);
  for (const { first, values } of series) {
    // One series' gap should not leave a hole in the total, so its last value stands in.
    let latest = 0;
    values.forEach(
      (value, at) => (sums[first - start + at] += latest = Number.isNaN(value) ? latest : value),
    );
  }
  return { first: start, values: sums };
}
