/** Numbers a forecast's periods without gaps, and gives each its time. Dates are milliseconds in UTC. */
import { z } from "zod";
import { LIMITS } from "../base/limits.ts";
import { countBelow } from "../base/sort.ts";
import { count } from "../base/words.ts";
import { addMonths, monthIndex } from "../expression/functions/calendar.ts";
import { datetimeText } from "../table/column.ts";
import { DAY } from "../table/datetime-text.ts";

export const [SECOND, MINUTE, HOUR, WEEK, YEAR] = [1000, 60_000, 3_600_000, 7 * DAY, 365.25 * DAY];
export const MONDAY = 4 * DAY;

export const calendarSchema = z.object({
  /** What `step` counts. "years" and "numbers" are of a column that holds no dates. */
  scale: z.enum(["milliseconds", "months", "years", "numbers"]),
  step: z.number().positive(),
  /** The time of period 0. Months keep its day, as far as they have it. */
  start: z.number(),
  /** A time belongs to the period that it falls in, rather than to the nearest. */
  isBinned: z.boolean(),
  /** The steps of a week, from `start`, that are periods at all: weekdays, say, or opening hours. */
  open: z.instanceof<new () => Int32Array>(Int32Array).optional(),
});

export type Calendar = z.infer<typeof calendarSchema>;

export const hasDates = ({ scale }: Calendar) => scale === "milliseconds" || scale === "months";

/** About how long a period of dates lasts. */
export const lengthOf = ({ scale, step }: Calendar) => (scale === "months" ? (step * YEAR) / 12 : step);

/** A time when all is closed belongs to the next period. */
export function periodOf({ scale, step, start, isBinned, open }: Calendar, time: number): number {
  if (scale === "months") return Math.floor((monthIndex(time) - monthIndex(start)) / step);
  const steps = Math.floor((time - start) / step + (isBinned ? 0 : 0.5));
  if (!open) return steps;
  const weeks = Math.floor(steps / (WEEK / step));
  return weeks * open.length + countBelow(open, steps - weeks * (WEEK / step), false);
}

export function timeOf({ scale, step, start, open }: Calendar, period: number): number {
  if (scale === "months") return addMonths(start, period * step);
  // Steps of 0.1 would otherwise end in …0004.
  if (!open) return Number((start + period * step).toPrecision(15));
  const weeks = Math.floor(period / open.length);
  return start + weeks * WEEK + open[period - weeks * open.length] * step;
}

/** `2024-03-01`, with a time of day only where the periods have one. */
export function periodText(calendar: Calendar, period: number): string {
  const time = timeOf(calendar, period);
  if (!hasDates(calendar)) return String(time);
  const isWholeDays = calendar.start % DAY === 0 && lengthOf(calendar) >= DAY;
  return isWholeDays ? datetimeText(time).split("T")[0] : datetimeText(time);
}

const UNITS = {
  milliseconds: { week: WEEK, day: DAY, hour: HOUR, minute: MINUTE, second: SECOND },
  months: { year: 12, quarter: 3, month: 1 },
  years: { year: 1 },
  numbers: {},
};

/** Such as "week" or "15-minute period". */
export function unitOf({ scale, step }: Calendar): string {
  const [unit, size] = Object.entries<number>(UNITS[scale]).find(([, one]) => step % one === 0) ?? [];
  return !unit || !size ? "period" : step === size ? unit : `${step / size}-${unit} period`;
}

export const periodsInWords = (calendar: Calendar, periods: number) => count(periods, unitOf(calendar));

/** The two shortest of a day, a week and a year that are longer than a period, in periods. */
export function calendarSeasons(calendar: Calendar): number[] {
  if (!hasDates(calendar)) return [];
  const { step, open } = calendar;
  const inWeek = open?.length ?? WEEK / lengthOf(calendar);
  const inDay = open ? new Set(open.map((slot) => slot % (DAY / step))).size : inWeek / 7;
  const inYear = calendar.scale === "months" ? 12 / step : (inWeek * YEAR) / WEEK;
  return [inDay, inWeek, inYear].filter((length) => length >= 2 && length <= LIMITS.season).slice(0, 2);
}
