/** The parts of a time and arithmetic on them, in UTC and the Gregorian calendar. */
import { quote, suggestion } from "../../base/words.ts";
import { DAY, daysInMonth, midnight } from "../../table/datetime-text.ts";
import { startOfDay } from "../convert.ts";
import { Misuse } from "../error.ts";

const modulo = (value: number, divisor: number) => ((value % divisor) + divisor) % divisor;

export const year = (time: number) => new Date(time).getUTCFullYear();
export const month = (time: number) => new Date(time).getUTCMonth() + 1;
export const day = (time: number) => new Date(time).getUTCDate();
export const quarter = (time: number) => Math.ceil(month(time) / 3);
export const hour = (time: number) => modulo(Math.floor(time / 3_600_000), 24);
export const minute = (time: number) => modulo(Math.floor(time / 60_000), 60);
export const second = (time: number) => modulo(Math.floor(time / 1000), 60);
export const millisecond = (time: number) => modulo(time, 1000);
/** Monday is 0. */
export const weekday = (time: number) => modulo(Math.floor(time / DAY) + 3, 7);
/** Sunday is 1. */
export const dayOfWeek = (time: number) => ((weekday(time) + 1) % 7) + 1;
export const dayOfYear = (time: number) => Math.floor((time - midnight(year(time), 1, 1)) / DAY) + 1;

/** An ISO week belongs to the year of its Thursday. */
export const thursdayOf = (time: number) => time + (3 - weekday(time)) * DAY;
export const weekOfYear = (time: number) => Math.ceil(dayOfYear(thursdayOf(time)) / 7);
export const lastDay = (time: number) => daysInMonth(year(time), month(time));
export const monthIndex = (time: number) => year(time) * 12 + month(time) - 1;

/** Stays in the target month: a month after 31 January is the end of February. */
export function addMonths(time: number, months: number): number {
  const index = monthIndex(time) + months;
  const [toYear, toMonth] = [Math.floor(index / 12), modulo(index, 12) + 1];
  const date = midnight(toYear, toMonth, Math.min(day(time), daysInMonth(toYear, toMonth)));
  return date + time - startOfDay(time);
}

export type Unit = { months: number } | { milliseconds: number };

/** Looks a name up in a table whose keys list their synonyms. */
export function named<Entry>(
  entries: Record<string, Entry>,
  what: string,
): (name: string, place: number) => Entry {
  const byName = new Map(
    Object.entries(entries).flatMap(([names, entry]) =>
      names.split(" ").map((name) => [name, entry] as const),
    ),
  );
  return (name, place) => {
    const entry = byName.get(name.toLowerCase());
    if (entry) return entry;
    const main = Object.keys(entries).map((names) => names.split(" ")[0]);
    const hint = suggestion(name, main) || ` Use one of ${main.join(", ")}.`;
    throw new Misuse(`${quote(name)} is not ${what}.${hint}`, place);
  };
}

export const unitNamed = named<Unit>(
  {
    "year years yyyy yy": { months: 12 },
    quarter: { months: 3 },
    "month months mon mm": { months: 1 },
    "week weeks": { milliseconds: 7 * DAY },
    "day days dd": { milliseconds: DAY },
    "hour hours": { milliseconds: 3_600_000 },
    "minute minutes": { milliseconds: 60_000 },
    "second seconds": { milliseconds: 1000 },
    "millisecond milliseconds": { milliseconds: 1 },
  },
  "a unit of time",
);

export function truncate(time: number, unit: Unit): number {
  if ("months" in unit) return midnight(year(time), month(time) - ((month(time) - 1) % unit.months), 1);
  // Counted from a Monday, for weeks.
  return time - modulo(time + 3 * DAY, unit.milliseconds);
}

export function add(time: number, amount: number, unit: Unit): number {
  return "months" in unit ? addMonths(time, amount * unit.months) : time + amount * unit.milliseconds;
}

export function wholeUnitsBetween(from: number, to: number, unit: Unit): number {
  if (!("months" in unit)) return Math.trunc((to - from) / unit.milliseconds) + 0;
  // As in java.time: a last day that is not complete does not count, and then only the dates matter.
  const direction = Math.sign(startOfDay(to) - startOfDay(from));
  const incomplete = direction * (modulo(to, DAY) - modulo(from, DAY)) < 0;
  const end = incomplete ? to - direction * DAY : to;
  const place = (time: number) => monthIndex(time) * 32 + day(time);
  return Math.trunc((place(end) - place(from)) / (32 * unit.months)) + 0;
}
