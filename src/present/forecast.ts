/** A forecast in words, for the page and the command line. */
import { count } from "../base/words.ts";
import type { MethodName } from "../experiment/spec/forecast.ts";
import type { ForecastReport } from "../forecast/result.ts";
import { formatAmount, formatPercent, withMinus } from "./format.ts";

export const METHODS: Record<MethodName, { label: string; does: string; colour: string }> = {
  naive: { label: "Seasonal naive", does: "Repeats the last season", colour: "#8c6d5a" },
  smoothing: {
    label: "Exponential smoothing",
    does: "Follows each series' level, trend and season",
    colour: "#2b8bd6",
  },
  theta: {
    label: "Theta",
    does: "Each series' level and season, with half its long-run trend",
    colour: "#0f9f78",
  },
  boosting: {
    label: "Boosted trees",
    does: "One model of all series, on lags, the calendar and what is known ahead",
    colour: "#e2920a",
  },
  blend: { label: "Blend", does: "The others, weighted by their earlier backtests", colour: "#8468d9" },
};

const NOT_KNOWN = "–";

export const shareText = (share: number | null) =>
  share === null || Number.isNaN(share) ? NOT_KNOWN : formatPercent(share);

export const signedShareText = (share: number | null) =>
  share === null || !Number.isFinite(share)
    ? NOT_KNOWN
    : withMinus(`${share < 0 ? "-" : "+"}${(100 * Math.abs(share)).toFixed(1)}%`);

export const amountText = (value: number) => (Number.isNaN(value) ? NOT_KNOWN : formatAmount(value));

export const byError = ({ models }: ForecastReport) =>
  models.toSorted((a, b) => a.backtest.mae - b.backtest.mae);

type Shape = Pick<ForecastReport, "forecast" | "period" | "seriesCount">;

function seasonsInWords({ forecast: { seasons }, period }: Shape): string {
  const lengths = seasons.map((length) => count(Math.round(length), period));
  return lengths.length === 0
    ? "no season"
    : `${lengths.length > 1 ? "seasons" : "a season"} of ${lengths.join(" and ")}`;
}

/** "45 series by Store · each week of Date · a season of 52 weeks". */
export function shapeInWords(shape: Shape): string[] {
  const { forecast, period, seriesCount } = shape;
  const by = forecast.series.length > 0 ? ` by ${forecast.series.join(" and ")}` : "";
  return [
    count(seriesCount, "series", "series") + by,
    forecast.time.toLowerCase() === period ? `each ${period}` : `each ${period} of ${forecast.time}`,
    seasonsInWords(shape),
    ...(forecast.known.length > 0 ? [`${count(forecast.known.length, "column")} known ahead`] : []),
  ];
}

export function backtestsInWords({ backtests, forecast, period }: ForecastReport): string {
  const ahead = count(Math.min(forecast.horizon, backtests[0]), period);
  return `${count(backtests.length, "backtest")}, each from the rows before its origin to ${ahead} after it`;
}

/** How far off a method was, and how that compares with repeating the past. */
export function verdictOn(report: ForecastReport, method: MethodName): string {
  const scoresOf = (name: MethodName) => report.models.find((model) => model.name === name)!.backtest;
  const { mae, wape } = scoresOf(method);
  if (Number.isNaN(mae)) return "No value could be backtested.";
  const each = report.seriesCount > 1 ? " and series" : "";
  const off = `In backtests it was off by ${formatAmount(mae)} a ${report.period}${each}${wape === null ? "" : `, or ${formatPercent(wape)}`}`;
  const gain = 1 - mae / scoresOf("naive").mae;
  if (method === "naive" || !Number.isFinite(gain)) return `${off}.`;
  const naive = `repeating the last ${report.forecast.seasons.length > 0 ? "season" : "value"}`;
  return gain > 0.005
    ? `${off}: ${Math.round(100 * gain)}% less than ${naive}.`
    : `${off}: no better than ${naive}.`;
}
