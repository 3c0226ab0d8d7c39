/** Calendar periods, in UTC like every date in a table. */
import { InputError } from "../base/errors.ts";
import { count, quote } from "../base/words.ts";
import { add, hour, month, quarter, truncate, unitNamed, weekday } from "../expression/functions/calendar.ts";
import { datetimeText } from "../table/column.ts";
import { DAY, SHORT_MONTH_NAMES } from "../table/datetime-text.ts";

const dateOf = (time: number) => datetimeText(time).split("T")[0];
const clockOf = (time: number) => datetimeText(time).replace(/T(\d+:\d+).*/, " $1");

/** Shortest first. */
const SPANS = {
  minute: { length: 60_000, label: clockOf },
  hour: { length: 3_600_000, label: clockOf },
  day: { length: DAY, label: dateOf },
  week: { length: 7 * DAY, label: dateOf },
  month: { length: 30.4 * DAY, label: (time: number) => dateOf(time).slice(0, -3) },
  quarter: { length: 91.3 * DAY, label: (time: number) => `${dateOf(time).slice(0, -6)} Q${quarter(time)}` },
  year: { length: 365.25 * DAY, label: (time: number) => dateOf(time).slice(0, -6) },
};

/** Periods that come round again. */
export const CYCLES = {
  "hour of day": { labels: Array.from({ length: 24 }, (_, index) => String(index)), codeOf: hour },
  "day of week": { labels: "Mon Tue Wed Thu Fri Sat Sun".split(" "), codeOf: weekday },
  "month of year": {
    labels: SHORT_MONTH_NAMES,
    codeOf: (time: number) => month(time) - 1,
  },
};

type Stretch = keyof typeof SPANS;
export type Period = Stretch | keyof typeof CYCLES;

export const isCycle = (period: Period): period is keyof typeof CYCLES => period in CYCLES;

/** The shortest period of which about `most` cover the times, and no shorter than a day for plain dates. */
export function fittingPeriod(min: number, max: number, most: number): Stretch {
  const shortest = min % DAY === 0 && max % DAY === 0 ? DAY : 0;
  const fits = ({ length }: { length: number }) => length >= shortest && (max - min) / length <= most;
  return (Object.keys(SPANS) as Stretch[]).find((period) => fits(SPANS[period])) ?? "year";
}

/** Every period from the one that holds `min` to the one that holds `max`. */
export function periodsOver(name: string, min: number, max: number, period: Stretch, most: number) {
  const { length, label } = SPANS[period];
  const about = Math.round((max - min) / length);
  if (about > most) {
    throw new InputError(
      `${quote(name)} runs from ${dateOf(min)} to ${dateOf(max)}: ${count(about, period)} are too many to draw. Choose a longer period, or filter the dates.`,
    );
  }
  const unit = unitNamed(period, 0);
  const edges = [truncate(min, unit)];
  while (edges[edges.length - 1] <= max) edges.push(add(edges[edges.length - 1], 1, unit));
  return { edges, labels: edges.slice(0, -1).map(label) };
}
