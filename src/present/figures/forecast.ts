import type { MethodName } from "../../experiment/spec/forecast.ts";
import type { SeriesView } from "../../forecast/output.ts";
import type { ForecastReport } from "../../forecast/result.ts";
import { linearAxis } from "../axes.ts";
import { exactAxis, formatTime } from "../exact-axes.ts";
import { amountText, METHODS, shareText } from "../forecast.ts";
import type { Figure, Mark } from "./figure.ts";

export const FORECAST_TITLE = "History and forecast";

const MOST_DATES = 8;
/** With more, a dot on each would hide the line. */
const MOST_DOTTED = 12;

/** Overlapping backtests would be a tangle, so only those that follow each other are drawn. */
function apart(backtests: SeriesView["backtests"]) {
  let free = Infinity;
  return backtests
    .toReversed()
    .filter(({ from, forecasts }) => from + forecasts.length <= free && (free = from) >= 0);
}

export function forecastFigure(
  view: SeriesView,
  report: ForecastReport,
  method: MethodName,
  level: number,
): Figure {
  const { times, past, forecasts, low, high, isDate, scores } = view;
  const { colour } = METHODS[method];
  const pointsOf = (values: Float64Array, from: number) =>
    Array.from(values, (y, at) => ({ x: times[from + at], y }));
  const drawn = apart(view.backtests);
  const [history, ahead] = [pointsOf(past, 0), pointsOf(forecasts, past.length)];
  const joint = history.slice(-1).filter(({ y }) => !Number.isNaN(y));
  const tested = drawn.map((one) => pointsOf(one.forecasts, one.from));
  const interval = `${Number((100 * level).toFixed(1))}% interval`;
  const dots = (points: typeof ahead, radius: number): Mark[] =>
    forecasts.length <= MOST_DOTTED ? [{ kind: "dots", points, colour, radius }] : [];
  const marks: Mark[] = [
    {
      kind: "band",
      points: [
        ...joint.map(({ x, y }) => ({ x, range: [y, y] })),
        ...ahead.map(({ x }, at) => ({ x, range: [low[at], high[at]] })),
      ],
      colour,
      opacity: 0.18,
    },
    { kind: "line", points: history, colour: "var(--text)", width: 1.25 },
    ...tested.flatMap((points): Mark[] =>
      points.length > 1 ? [{ kind: "line", points, colour, width: 1.5, dashed: true }] : dots(points, 2),
    ),
    { kind: "line", points: [...joint, ...ahead], colour, width: 2.25 },
    ...dots(ahead, 2.5),
  ];
  const testedAt = new Map(tested.flat().map(({ x, y }) => [x, y]));
  const timeText = (time: number) => (isDate ? formatTime(time) : String(time));
  const readings = [
    ...history.map(({ x, y }) => ({
      x,
      y,
      lines: [
        timeText(x),
        `Actual: ${amountText(y)}`,
        ...(testedAt.has(x) ? [`Backtest: ${amountText(testedAt.get(x)!)}`] : []),
      ],
    })),
    ...ahead.map(({ x, y }, at) => ({
      x,
      y,
      lines: [
        timeText(x),
        `Forecast: ${amountText(y)}`,
        `${interval}: ${amountText(low[at])} to ${amountText(high[at])}`,
      ],
    })),
  ];
  const subject = report.forecast.combine === "count" ? "Rows" : report.target;
  const of = view.name
    ? `${report.forecast.series.join(" · ")}: ${view.name}`
    : report.seriesCount > 1
      ? `The total of all series`
      : subject;
  const error = scores.wape === null ? "" : ` Its backtests were off by ${shareText(scores.wape)}.`;
  return {
    title: FORECAST_TITLE,
    note: `${of}.${error}`,
    chart: {
      kind: "plot",
      x: exactAxis(report.forecast.time, [times[0], times.at(-1)!], isDate, MOST_DATES),
      y: linearAxis(subject, [...past, ...low, ...high, ...testedAt.values()]),
      marks,
      legend: [
        { label: "Actual", colour: "var(--text)" },
        { label: "Backtests", colour, dashed: true },
        { label: `Forecast, with its ${interval}`, colour },
      ],
      readings,
    },
    wide: true,
  };
}
