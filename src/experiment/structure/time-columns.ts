/** The columns that may say when a row was recorded: a date, a year with or without a month, or a count of periods. */
import { gather } from "../../base/arrays.ts";
import { spreadSample } from "../../base/random.ts";
import { distinctOf, sortedNumbers } from "../../base/sort.ts";
import { TASKS } from "../../base/task.ts";
import type { Target, Times } from "../../features/feature.ts";
import { numbersOf } from "../../features/from-table.ts";
import type { Column } from "../../table/column.ts";
import { monthOfName } from "../../table/datetime-text.ts";
import { valuesByLevel } from "../../table/levels.ts";
import type { Table } from "../../table/table.ts";
import { changesIn, valuesIn } from "./grouping.ts";
import {
  mayNameDuration,
  namesEntity,
  namesMoment,
  namesMonth,
  namesOwnCount,
  namesOwnTime,
  namesPeriod,
  namesYear,
} from "./names.ts";
import { probeKey, type Evidence } from "./probe.ts";

export interface TimeColumn {
  name: string;
  /** A "period" is a number that counts or measures time. A "counter" may only number the rows. */
  kind: "date" | "year" | "period" | "counter";
}

const KINDS = ["date", "year", "period", "counter"];
const SAMPLE_ROWS = 5000;
const LEAST_FILLED = 0.6;
const LEAST_TIMES = 3;

/** Fewer may be the visits of one person, or the hours of a day. */
const LEAST_PERIODS = 20;

export const areYears = (distinct: Float64Array) =>
  distinct[0] >= 1900 && distinct.at(-1)! <= 2100 && distinct.every(Number.isInteger);

/** Seconds or milliseconds since 1970, from about 1990 to 2040. */
export const areEpochs = (distinct: Float64Array) =>
  [1, 1000].some((unit) => distinct[0] > 6e8 * unit && distinct.at(-1)! < 2.2e9 * unit);

/** Months as numbers from 1, where the column holds them. */
function monthsOf(name: string, column: Column): Float64Array | undefined {
  if (column.type === "text") {
    const months = column.levels.length <= 24 ? column.levels.map(monthOfName) : [NaN];
    return months.includes(NaN) || months.length < 2 ? undefined : valuesByLevel(column, months);
  }
  const isMonth = (value: number) => !(value < 1 || value > 12);
  return column.type === "integer" && namesMonth(name) && column.values.every(isMonth)
    ? column.values
    : undefined;
}

/** The only column of months, if `name` holds years. */
export function monthColumnFor(table: Table, name: string): string | undefined {
  const column = table.column(name);
  if (column.type !== "integer" || column.values.some((year) => year < 1900 || year > 2100)) return undefined;
  const found = table.names.filter((other) => other !== name && monthsOf(other, table.column(other)));
  return found.length === 1 ? found[0] : undefined;
}

/** `name` is not text. */
export function timesOf(table: Table, name: string, monthColumn?: string): Times {
  const column = table.column(name);
  const months = monthColumn === undefined ? undefined : monthsOf(monthColumn, table.column(monthColumn));
  const times = numbersOf(column).map((time, row) =>
    Number.isNaN(time) ? -Infinity : time + (months ? (months[row] - 1) / 12 || 0 : 0),
  );
  return { column: name, times, isDate: column.type === "datetime", ...(months && { monthColumn }) };
}

/** A year gets its month, where the table has one. */
export const calendarTimes = (table: Table, name: string) =>
  timesOf(table, name, monthColumnFor(table, name));

/** Records cover their span evenly. Ages and years of manufacture thin out towards their ends. */
function isEven(values: Float64Array, distinct: Float64Array): boolean {
  const steps = distinct.subarray(1).map((value, at) => value - distinct[at]);
  const step = steps.toSorted()[steps.length >> 1];
  const [first, span] = [distinct[0], distinct.at(-1)! - distinct[0] + step];
  const counts = new Array<number>(Math.min(10, Math.round(span / step))).fill(0);
  for (const value of values) counts[Math.floor(((value - first + step / 2) / span) * counts.length)]++;
  return Math.min(...counts) >= 0.15 * Math.max(...counts);
}

/** Whether another column moves on to a new series just as often as the count starts again. */
function changesWithSeries(table: Table, rows: Int32Array, name: string, starts: number): boolean {
  return table.names.some((other) => {
    if (other === name || !["text", "integer"].includes(table.typeOf(other))) return false;
    const { rises, falls } = changesIn(table.column(other), rows);
    return rises + falls === starts;
  });
}

type Rows = Pick<Evidence, "table" | "rows" | "seed">;

function kindOf({ table, rows }: Rows, name: string, sample: Int32Array): TimeColumn["kind"] | undefined {
  const type = table.typeOf(name);
  const isNumbered =
    type === "integer" || (type === "number" && (namesPeriod(name) || namesYear(name) || namesMoment(name)));
  if (namesOwnTime(name) || (type !== "datetime" && !isNumbered)) return undefined;
  const column = table.column(name);
  const values = valuesIn(column, sample).filter(Number.isFinite);
  const distinct = distinctOf(values);
  if (values.length < LEAST_FILLED * sample.length) return undefined;
  if (type === "datetime") return distinct.length >= LEAST_TIMES ? "date" : undefined;
  const isYear = areYears(distinct);
  const isEpoch = areEpochs(distinct);
  if (namesOwnCount(name) && !isEpoch) return undefined;
  if (distinct.length < (isYear ? 2 : LEAST_PERIODS)) return undefined;
  if (!isYear && namesMonth(name) && distinct.at(-1)! <= 12) return undefined;

  const { rises, falls } = changesIn(column, rows);
  const isRunning = rises === 0 || falls === 0;
  const isOrdered = Math.max(rises, falls) >= 0.65 * (rises + falls) && rises + falls > 0;
  if (isYear) {
    const isEnough = distinct.length >= LEAST_TIMES || monthColumnFor(table, name) !== undefined;
    const fits = namesYear(name)
      ? isOrdered || isEven(values, distinct)
      : isOrdered && isEven(values, distinct);
    return isEnough && fits ? "year" : undefined;
  }
  if (isEpoch && (isRunning || namesMoment(name))) return "period";
  const last = distinct.at(-1)!;
  // Hours of the day, and days of the month, come round again.
  if (last <= 24 && (type === "number" || distinct[0] === 0)) return undefined;
  if (namesPeriod(name) || namesYear(name)) {
    const mayRecur = last !== 31 && type === "integer" && (isOrdered || !mayNameDuration(name));
    return isRunning || (mayRecur && isEven(values, distinct)) ? "period" : undefined;
  }
  if (type !== "integer" || !isOrdered || !isEven(values, distinct)) return undefined;
  if (isRunning) return "counter";
  // Short series are visits rather than periods.
  const startsAgain = rises > 0.9 * (rises + falls) && distinct.length > falls + 1 && !namesEntity(name);
  return startsAgain && changesWithSeries(table, rows, name, falls) ? "period" : undefined;
}

/** The likeliest first. `names` are the columns to consider. */
export function timeColumns(evidence: Rows, names: readonly string[]): TimeColumn[] {
  const size = Math.max(200, Math.min(SAMPLE_ROWS, Math.floor((200 * SAMPLE_ROWS) / names.length)));
  const sample = spreadSample(evidence.rows, size, probeKey(evidence.seed));
  return names
    .flatMap((name) => {
      const kind = kindOf(evidence, name, sample);
      return kind ? { name, kind } : [];
    })
    .sort((a, b) => KINDS.indexOf(a.kind) - KINDS.indexOf(b.kind));
}

/** Sorted values have ragged gaps. Even ones come from a target that follows the counter. */
function risesSmoothly({ task, labels }: Target, rows: Int32Array): boolean {
  const gapsOf = (values: Float64Array) =>
    values.subarray(1).map((value, at) => Math.abs(value - values[at]));
  const median = (values: Float64Array) => sortedNumbers(values)[values.length >> 1];
  const gaps = gapsOf(gather(labels, rows));
  return TASKS[task].isAmount && median(gapsOf(gaps)) < median(gaps) / 2;
}

/** Whether the rows were sorted by the target or a feature, so that a counter numbers that order and not time. */
export function isSortedOtherwise({ table, target, rows, features }: Evidence, times: readonly TimeColumn[]) {
  const isSorted = (column: Column, mostBreaks: number) => {
    const { rises, falls } = changesIn(column, rows);
    return rises + falls > 0 && Math.min(rises, falls) <= mostBreaks;
  };
  // Codes of text follow the order of first appearance, so blocks of it rise too.
  const isTime = (name: string) =>
    namesYear(name) || namesMonth(name) || times.some((time) => time.name === name);
  return (
    (isSorted({ type: "number", values: target.labels }, target.classes.length + rows.length / 500) &&
      !risesSmoothly(target, rows)) ||
    features.some(({ name }) => !isTime(name) && isSorted(table.column(name), 0))
  );
}
