/** The time of each row, however the table spells it. */
import { indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { distinctOf } from "../base/sort.ts";
import { count, quote } from "../base/words.ts";
import { hoursStep, timeSteps } from "../experiment/guesses/time-steps.ts";
import { namesDay, namesMoment, namesQuarter, namesWeek } from "../experiment/structure/names.ts";
import { areEpochs, areYears, monthColumnFor, timesOf } from "../experiment/structure/time-columns.ts";
import { day, monthIndex } from "../expression/functions/calendar.ts";
import { applySteps } from "../prepare/apply.ts";
import { cellText, datetimeText, type Column } from "../table/column.ts";
import { DAY, midnight } from "../table/datetime-text.ts";
import { valuesByLevel } from "../table/levels.ts";
import type { Table } from "../table/table.ts";
import { MONDAY, SECOND, WEEK } from "./calendar.ts";

export interface TimeReader {
  isDate: boolean;
  /** The time column, and those that go with its years. */
  columns: string[];
  /** NaN where a row has no time. */
  read(table: Table): Promise<Float64Array>;
}

/** Makes dates of what the time column holds. */
interface Dating {
  others?: string[];
  /** What the user is told, after the column's name. */
  told?: string;
  dates(times: Float64Array, table: Table): Float64Array;
}

const yearOf = (time: number) => Math.floor(monthIndex(time) / 12);
const mondayOf = (time: number) => MONDAY + WEEK * Math.floor((time - MONDAY) / WEEK);
const isoWeek = (year: number, week: number) => mondayOf(midnight(year, 1, 4)) + (week - 1) * WEEK;
const distinctIn = (values: Float64Array) => distinctOf(values.filter(Number.isFinite));

/** 3, "Q3" or "Week 03". */
const countsIn = (column: Column) =>
  column.type === "text"
    ? valuesByLevel(
        column,
        column.levels.map((level) => Number(/^\p{L}*\s?(\d\d?)$/u.exec(level)?.[1])),
      )
    : column.values;

/** Years with their months and perhaps days, or else with their weeks or quarters. */
function ofYears(table: Table, name: string, taken: readonly string[]): Dating | undefined {
  const free = table.select(table.names.filter((other) => other === name || !taken.includes(other)));
  const partOf = (isNamed: (name: string) => boolean, least: number, most: number) =>
    free.names.filter(isNamed).find((other) => {
      const counts = distinctIn(countsIn(free.column(other)));
      return counts[0] >= 0 && counts.at(-1)! >= least && counts.at(-1)! <= most;
    });
  const withParts = (others: string[], dateOf: (year: number, part: number) => number): Dating => ({
    others,
    told: `with ${others.map((other) => quote(other)).join(" and ")}`,
    dates(years, given) {
      const parts = countsIn(given.column(others.at(-1)!));
      return years.map((year, row) => dateOf(year, parts[row]));
    },
  });
  const [months, days] = [monthColumnFor(free, name), partOf(namesDay, 28, 31)];
  const [weeks, quarters] = [partOf(namesWeek, 8, 53), partOf(namesQuarter, 2, 4)];
  if (weeks !== undefined && (months === undefined || days === undefined)) return withParts([weeks], isoWeek);
  if (months === undefined)
    return quarters === undefined
      ? undefined
      : withParts([quarters], (year, quarter) => midnight(year, 3 * quarter - 2, 1));
  const inMonths = withParts(days === undefined ? [months] : [months, days], (years, date) => {
    const month = Math.round(12 * years);
    return midnight(Math.floor(month / 12), (month % 12) + 1, days === undefined ? 1 : date);
  });
  return { ...inMonths, dates: (_, given) => inMonths.dates(timesOf(given, name, months).times, given) };
}

function datingOf(table: Table, name: string, taken: readonly string[]): Dating | undefined {
  const column = table.column(name);
  if (column.type === "text")
    return /W/i.test(column.levels[0]) ? { dates: (times) => times.map(mondayOf) } : undefined;
  const distinct = distinctIn(column.values);
  if (column.type === "datetime") {
    // The firsts of months, such as 01/03/2024, cannot show the reader that the day comes first.
    const isSwapped =
      distinct.at(-1)! - distinct[0] > 300 * DAY &&
      distinct.length > 2 * new Set(distinct.map(yearOf)).size &&
      distinct.every((time) => monthIndex(time) % 12 === 0 && day(time) <= 12 && time % DAY === 0);
    if (!isSwapped) return undefined;
    return {
      told: "with the day first, as its dates would otherwise all be in early January",
      dates: (times) => times.map((time) => midnight(yearOf(time), day(time), (monthIndex(time) % 12) + 1)),
    };
  }
  if (areYears(distinct)) return ofYears(table, name, taken);
  if (namesMoment(name) && areEpochs(distinct)) {
    const unit = distinct[0] < 1e10 ? SECOND : 1;
    return { told: "counted from 1970", dates: (times) => times.map((time) => time * unit) };
  }
  const years = distinct.map((digits) => Math.floor(digits / 100));
  if (!namesWeek(name) || !areYears(years) || distinct.some((digits) => digits % 100 > 53)) return undefined;
  return {
    told: "as years and weeks",
    dates: (times) => times.map((digits) => isoWeek(Math.floor(digits / 100), digits % 100)),
  };
}

/** Settles, by `table`, how this and other tables' times are read. The `taken` columns have other roles. */
export function timeReader(
  table: Table,
  name: string,
  taken: readonly string[],
  notices: Notice[],
): TimeReader {
  const steps = timeSteps(table, [name], []);
  const type = table.typeOf(name);
  if (steps.length === 0 && (type === "text" || type === "boolean")) {
    const row = indicesWhere(table.rowCount, (one) => cellText(table.column(name), one) !== null).at(0);
    const example = row === undefined ? "" : `, such as ${quote(cellText(table.column(name), row)!)}`;
    throw new InputError(`The time ${quote(name)} must hold dates or numbers, but it holds text${example}.`);
  }
  const isSpelt = steps.length > 0 && !hoursStep(name, table.column(name));
  const dating = isSpelt && type !== "text" ? undefined : datingOf(table, name, taken);
  if (dating?.told)
    notices.push({ code: "forecast-time", message: `The time is ${quote(name)} ${dating.told}.` });
  return {
    isDate: type === "datetime" || isSpelt || dating !== undefined,
    columns: [name, ...(dating?.others ?? [])],
    async read(given) {
      const { table: timed } = await applySteps(given, steps, { seed: 0 });
      const column = timed.column(name);
      if (column.type === "text") throw new InputError(`The time ${quote(name)} holds text.`);
      const times = column.values.map((time) => (Number.isFinite(time) ? time : NaN));
      return dating?.dates(times, timed) ?? times;
    },
  };
}

/** At either end, the share of the distinct times that can be strays. */
const STRAY_SHARE = 0.02;
const LEAST_FOR_STRAYS = 8;

/** Blanks the few times, such as 1900-01-01 or a slip in the year, that lie further from the rest than the rest are long. */
export function withoutStrays(times: Float64Array, { isDate, columns }: TimeReader, notices: Notice[]) {
  const distinct = distinctIn(times);
  if (distinct.length < LEAST_FOR_STRAYS) return times;
  let low = Math.max(distinct.length < 20 ? 1 : 3, Math.floor(STRAY_SHARE * distinct.length));
  let high = distinct.length - 1 - low;
  const span = distinct[high] - distinct[low];
  while (distinct[low] - distinct[low - 1] <= span) low--;
  while (distinct[high + 1] - distinct[high] <= span) high++;
  const isStray = (time: number) => time < distinct[low] || time > distinct[high];
  const strays = times.filter(isStray);
  if (strays.length === 0) return times;
  const example = isDate ? datetimeText(strays[0]).split("T")[0] : strays[0];
  const message = `${quote(columns[0])} is far from all other times in ${count(strays.length, "row")}, such as ${example}, left out.`;
  notices.push({ code: "forecast-strays", column: columns[0], message });
  return times.map((time) => (isStray(time) ? NaN : time));
}
