/** Finds the calendar of a time column: how far apart its periods are, and on which days they fall. */
import { indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { distinctOf, sortedNumbers } from "../base/sort.ts";
import { quote } from "../base/words.ts";
import type { ForecastSpec } from "../experiment/spec/forecast.ts";
import { day, lastDay, monthIndex } from "../expression/functions/calendar.ts";
import { DAY, midnight } from "../table/datetime-text.ts";
import {
  HOUR,
  lengthOf,
  MINUTE,
  MONDAY,
  periodOf,
  SECOND,
  unitOf,
  WEEK,
  YEAR,
  type Calendar,
} from "./calendar.ts";

/** The times of the rows, in order within each series. */
export interface Timeline {
  column: string;
  isDate: boolean;
  times: Float64Array;
  /** Whether the row is the first of its series. */
  startsSeries(row: number): boolean;
}

const binned = (scale: Calendar["scale"], step: number, start = MONDAY) => ({
  scale,
  step,
  start,
  isBinned: true,
});

const PERIODS: Record<NonNullable<ForecastSpec["period"]>, Calendar> = {
  hour: binned("milliseconds", HOUR),
  day: binned("milliseconds", DAY),
  week: binned("milliseconds", WEEK),
  month: binned("months", 1, 0),
  quarter: binned("months", 3, 0),
  year: binned("months", 12, 0),
};

const modulo = (value: number, divisor: number) => value - divisor * Math.floor(value / divisor);
const median = (values: Float64Array) => sortedNumbers(values)[(values.length - 1) >> 1];
const shareOf = (values: Float64Array, test: (value: number) => boolean) =>
  values.filter(test).length / values.length;

/** The least of the commonest values. */
function mode(values: Float64Array): number {
  const sorted = sortedNumbers(values);
  let [best, most] = [sorted[0], 0];
  for (let from = 0, to = 1; to <= sorted.length; to++) {
    if (sorted[to] === sorted[from]) continue;
    if (to - from > most) [best, most] = [sorted[from], to - from];
    from = to;
  }
  return best;
}

const gapsOf = (ascending: Float64Array) => ascending.subarray(1).map((time, at) => time - ascending[at]);

/** Series that each keep a step show it best. Those that skip periods show it only together. */
function usualGaps({ times, startsSeries }: Timeline, distinct: Float64Array) {
  const own = gapsOf(times).filter((_, at) => !startsSeries(at + 1));
  const steps = own.filter((gap) => gap > 0);
  const step = median(steps);
  const isKept = shareOf(steps, (gap) => Math.abs(gap - step) < 0.15 * step) >= 0.8;
  return { gaps: isKept ? steps : gapsOf(distinct), repeats: own.length - steps.length >= 0.1 * own.length };
}

function inMonths(distinct: Float64Array, gap: number): Calendar {
  const step = mode(gapsOf(distinctOf(distinct.map(monthIndex)))) || Math.round((12 * gap) / YEAR);
  const days = distinct.map((time) => (day(time) === lastDay(time) ? 31 : day(time)));
  const usual = mode(days);
  const date = shareOf(days, (one) => one === usual) >= 0.8 ? usual : median(days) >= 26 ? 31 : 1;
  // Periods are counted from a month that has every day.
  let month = mode(distinct.map((time) => monthIndex(time) % step));
  const startOf = () => midnight(2000 + Math.floor(month / 12), (month % 12) + 1, date);
  month = modulo(month - 12 * 2000, step);
  for (let tries = 0; tries < 12 && Number.isNaN(startOf()); tries++) month += step;
  return { scale: "months", step, start: startOf(), isBinned: false };
}

/** Clocks drift, and summer time moves midnight. */
function rounded(gap: number): number {
  const unit = [DAY, HOUR, MINUTE, SECOND].find(
    (one) => Math.abs(one * Math.round(gap / one) - gap) < gap / 20,
  );
  return unit ? unit * Math.round(gap / unit) : gap;
}

function nativeCalendar(timeline: Timeline, distinct: Float64Array): Calendar {
  const { gaps, repeats } = usualGaps(timeline, distinct);
  if (!timeline.isDate) {
    const areYears = distinct[0] >= 1000 && distinct.at(-1)! <= 2200 && distinct.at(-1)! >= 1900;
    const step = mode(gaps.map((gap) => Number(gap.toPrecision(6))));
    const scale = areYears && Number.isInteger(step) ? "years" : "numbers";
    return { scale, step, start: distinct.at(-1)!, isBinned: false };
  }
  const gap = median(gaps);
  const isWholeWeeks = gap % WEEK === 0 && gaps.length > 2 && shareOf(gaps, (one) => one % gap === 0) > 0.9;
  if (gap >= 27 * DAY && !isWholeWeeks) return inMonths(distinct, gap);
  const step = [gap, mode(gaps)].map(rounded).reduce((a, b) => Math.min(a, b));
  const isRegular =
    shareOf(gaps, (one) => Math.abs(one / step - Math.max(1, Math.round(one / step))) < 0.1) >= 0.8;
  const isFilled = shareOf(gaps, (one) => one < 1.5 * step) >= 0.5;
  if (isRegular && (step >= DAY || (isFilled && !(repeats && step < 15 * MINUTE)))) {
    const phases = distinct.subarray(-50).map((time) => modulo(time - MONDAY, step));
    return { scale: "milliseconds", step, start: MONDAY + mode(phases), isBinned: false };
  }
  // Events come when they will.
  const span = distinct.at(-1)! - distinct[0];
  if (gap >= 10 * DAY) return PERIODS.month;
  return span >= 4 * WEEK ? PERIODS.day : span >= DAY ? PERIODS.hour : binned("milliseconds", MINUTE);
}

/** Leaves out the weekdays and times of day that never have a row, if the others mostly do. */
function withOpeningTimes(calendar: Calendar, distinct: Float64Array): Calendar {
  const { scale, step } = calendar;
  if (scale !== "milliseconds" || DAY % step !== 0 || step < MINUTE) return calendar;
  const periods = distinctOf(distinct.map((time) => periodOf(calendar, time)));
  const [inDay, inWeek] = [DAY / step, WEEK / step];
  const weeks = (periods.at(-1)! - periods[0]) / inWeek;
  const dayOf = (period: number) => Math.floor(modulo(period, inWeek) / inDay);
  const [days, hours] = [
    new Set(periods.map(dayOf)),
    new Set(periods.map((period) => modulo(period, inDay))),
  ];
  const open = indicesWhere(inWeek, (slot) => days.has(dayOf(slot)) && hours.has(slot % inDay));
  const isClear = weeks >= 2.5 && periods.length >= 0.7 * weeks * open.length;
  return isClear && open.length < inWeek ? { ...calendar, open } : calendar;
}

export function calendarOf(timeline: Timeline, period: ForecastSpec["period"]): Calendar {
  const { column, isDate, times } = timeline;
  const distinct = distinctOf(times);
  if (distinct.length < 2)
    throw new InputError(`${quote(column)} has only one time, so there is no past to go by.`);
  const native = nativeCalendar(timeline, distinct);
  if (period === undefined || period === unitOf(native)) return withOpeningTimes(native, distinct);
  if (!isDate)
    throw new InputError(`${quote(column)} holds no dates, so its rows cannot be put into ${period}s.`);
  if (!native.isBinned && lengthOf(PERIODS[period]) < lengthOf(native))
    throw new InputError(
      `${quote(column)} has a row for each ${unitOf(native)}, which cannot be cut into ${period}s.`,
    );
  return withOpeningTimes(PERIODS[period], distinct);
}
