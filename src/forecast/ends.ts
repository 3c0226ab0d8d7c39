/** Brings the series to one origin, and says which have ended and which are short. */
import type { Notice } from "../base/notice.ts";
import { count, quoteList } from "../base/words.ts";
import type { ForecastSpec } from "../experiment/spec/forecast.ts";
import { periodsInWords, periodText, type Calendar } from "./calendar.ts";
import { knownValues } from "./history.ts";
import { LEAST_CYCLES } from "./methods/seasons.ts";
import { forecastRemedy, type Regular } from "./regular.ts";
import { seriesName, type SeriesKey } from "./rows.ts";

type Named = Regular & { key: SeriesKey };

/** A series may be reported this late. */
const LATE_PERIODS = 2;
/** Where fewer reach the table's end, the series are a collection with no end in common. */
const LEAST_LASTING = 0.2;
const SHORT = 8;

export function listed(series: readonly { key: SeriesKey }[]): string {
  return `${count(series.length, "series", "series")} (${quoteList(
    series.map(({ key }) => seriesName(key)),
    3,
  )})`;
}

/** The longest run of periods with nothing in them. */
function longestSilence(values: Float64Array): number {
  let [longest, run] = [0, 0];
  for (const value of values) longest = Math.max(longest, (run = value ? 0 : run + 1));
  return longest;
}

interface Ending {
  spec: ForecastSpec;
  calendar: Calendar;
  /** The first period after the table. */
  end: number;
  gaps: NonNullable<ForecastSpec["gaps"]>;
}

export function toOrigin<Series extends Named>(
  all: Series[],
  { spec, calendar, end, gaps }: Ending,
  notices: Notice[],
) {
  const silenceOf = ({ first, values }: Named) => end - first - values.length;
  const hasEnded = (one: Named) => {
    const own = longestSilence(one.values);
    return (
      silenceOf(one) >
      (gaps === "zero"
        ? Math.max(3 * own, 2 * SHORT - one.values.length, SHORT)
        : Math.max(own, LATE_PERIODS))
    );
  };
  const present = all.filter(({ values }) => knownValues(values).length > 0);
  const stopped = new Set(present.filter(hasEnded));
  const ended =
    spec.ended ?? (present.length - stopped.size < LEAST_LASTING * present.length ? "forecast" : "skip");
  if (stopped.size > 0) {
    const [done, remedy] =
      ended === "skip"
        ? ["left out", forecastRemedy("Forecast each from its own end", spec, { ended: "forecast" })]
        : ["forecast from its own end", forecastRemedy("Leave them out", spec, { ended: "skip" })];
    const message = `${listed([...stopped])} ended before ${periodText(calendar, end - 1)}. ${stopped.size > 1 ? "Each" : "It"} is ${done}.`;
    notices.push({ code: "forecast-ended", message, remedies: [remedy] });
  }
  const unborn = all.filter(({ values }) => knownValues(values).length === 0);
  if (unborn.length > 0)
    notices.push({
      code: "forecast-new",
      message: `${listed(unborn)} cannot be forecast, for want of a whole period with a value.`,
    });
  const series = present
    .filter((one) => ended === "forecast" || !stopped.has(one))
    .map((one) => {
      if (stopped.has(one) || silenceOf(one) === 0) return one;
      const values = new Float64Array(end - one.first).fill(gaps === "zero" ? 0 : NaN);
      values.set(one.values);
      return { ...one, values };
    });
  return { series, ended };
}

export function shortNotices(
  series: readonly Named[],
  calendar: Calendar,
  [season = 0]: readonly number[],
): Notice[] {
  const needed = Math.max(SHORT, Math.ceil(LEAST_CYCLES * season + 1));
  const short = series.filter(({ values }) => values.length < needed);
  if (short.length === 0) return [];
  const who =
    series.length === 1 ? "The series has" : `${listed(short)} ${short.length > 1 ? "have" : "has"}`;
  const lack = season > 0 ? "to show a season" : "to show a trend";
  return [
    {
      code: "forecast-short",
      message: `${who} fewer than ${periodsInWords(calendar, needed)}, too few ${lack}. Such forecasts rest mostly on the recent level.`,
    },
  ];
}
