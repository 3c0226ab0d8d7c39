/** Makes each series one value to a period, and says what it did about repeats, gaps and periods that are not whole. */
import { total } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { Notice, Remedy } from "../base/notice.ts";
import { distinctOf, sortedNumbers } from "../base/sort.ts";
import { count, quote } from "../base/words.ts";
import type { ForecastSpec } from "../experiment/spec/forecast.ts";
import { namesLevel } from "../experiment/structure/names.ts";
import { periodOf, periodsInWords, periodText, unitOf, type Calendar } from "./calendar.ts";
import { knownValues } from "./history.ts";

export interface Observations {
  target: string;
  spec: ForecastSpec;
  calendar: Calendar;
  times: Float64Array;
  /** NaN where the target is blank. */
  amounts: Float64Array;
  /** Of each series, in order of time. The first and the last of each have an amount. */
  rows: Int32Array[];
}

export interface Regular {
  first: number;
  values: Float64Array;
}

/** With this share of periods holding several rows, the rows are events and not a table of periods. */
const EVENT_SHARE = 0.1;
/** A wild value lies this many times the others' range, and their size, beyond them. */
const [WILD_RANGES, WILD_SIZES] = [50, 10];
/** Of distinct values. Sparse counts have fewer, and any peak dwarfs them. */
const LEAST_FOR_WILD = 20;

export const forecastRemedy = (label: string, spec: ForecastSpec, changes: ForecastSpec): Remedy => ({
  label,
  set: { forecast: { ...spec, ...changes } },
});

/** The periods at either end of a table of events whose rows stop further from the period's edge than any other's. */
function partPeriods({ times, rows }: Observations, periods: Float64Array, calendar: Calendar): number[] {
  const spans = new Map<number, [number, number]>();
  for (const own of rows)
    for (const row of own) {
      const span = spans.get(periods[row]) ?? [Infinity, -Infinity];
      spans.set(periods[row], [Math.min(span[0], times[row]), Math.max(span[1], times[row])]);
    }
  const inOrder = [...spans].sort(([a], [b]) => a - b);
  if (!calendar.isBinned || inOrder.length < 4) return [];
  const ends = [inOrder[0], inOrder.at(-1)!];
  const reach = ([, [from, to]]: (typeof inOrder)[number]) => to - from;
  const least = inOrder.slice(1, -1).reduce((shortest, one) => Math.min(shortest, reach(one)), Infinity);
  const usual = sortedNumbers(Float64Array.from(inOrder, reach))[inOrder.length >> 1];
  // February is shorter than the months around it.
  return ends.filter((end) => reach(end) < Math.min(least, 0.88 * usual)).map(([period]) => period);
}

/** Whether the table seems to have left out its zeros: it has none, though its values come close. */
function omitsZeros(series: readonly Regular[]): boolean {
  let [near, all] = [0, 0];
  for (const { values } of series) {
    const known = knownValues(values);
    if (known.some((value) => value <= 0)) return false;
    // Against the value before, since the start of a series that grows is small but steady.
    near += known.filter((value, at) => value === 1 || value < 0.25 * known[at - 1]).length;
    all += known.length;
  }
  return near >= 0.03 * all;
}

/** Whether the repeats are rows that came twice, as from files that overlap: pairs of equal values, where values seldom agree. */
function areCopies({ rows, amounts }: Observations, periods: Float64Array): boolean {
  let [repeats, copies, steps, changes] = [0, 0, 0, 0];
  for (const own of rows)
    for (let at = 1; at < own.length; at++) {
      const [period, isEqual] = [periods[own[at]], amounts[own[at]] === amounts[own[at - 1]]];
      if (period !== periods[own[at - 1]]) [steps, changes] = [steps + 1, changes + Number(!isEqual)];
      else [repeats, copies] = [repeats + 1, copies + Number(isEqual && period !== periods[own[at - 2]])];
    }
  return copies >= 0.95 * repeats && changes >= 0.6 * steps;
}

/** Blanks a highest or lowest value that dwarfs all others, such as 999999. It would swamp every method. */
function blankWildValues(series: readonly Regular[], { target, calendar }: Observations, notices: Notice[]) {
  const found: string[] = [];
  for (const { first, values } of series) {
    const distinct = distinctOf(knownValues(values));
    if (distinct.length < LEAST_FOR_WILD) continue;
    const [low, high] = [distinct[1], distinct.at(-2)!];
    const reach = Math.max(WILD_RANGES * (high - low), WILD_SIZES * Math.max(high, -low));
    values.forEach((value, at) => {
      if (!(value < low - reach || value > high + reach)) return;
      found.push(`${value} at ${periodText(calendar, first + at)}`);
      values[at] = NaN;
    });
  }
  if (found.length === 0) return;
  const message = `${quote(target)} is far beyond the rest of its series in ${periodsInWords(calendar, found.length)}, such as ${found[0]}, taken as unknown.`;
  notices.push({ code: "forecast-wild", column: target, serious: true, message });
}

export function regularSeries(observations: Observations, notices: Notice[]) {
  const { target, spec, calendar, times, amounts, rows } = observations;
  const unit = unitOf(calendar);
  const periods = times.map((time) => periodOf(calendar, time));
  const lengths = rows.map((own) => periods[own.at(-1)!] - periods[own[0]] + 1);
  if (total(lengths) > LIMITS.historyValues) {
    throw new InputError(
      `The series span ${periodsInWords(calendar, total(lengths))} in all, and a forecast takes at most ${count(LIMITS.historyValues, "value")}. Choose a longer period, or filter out stray dates.`,
    );
  }
  const cells = rows.map((own, series) => {
    const first = periods[own[0]];
    const [sums, filled, sizes] = [0, 0, 0].map(() => new Float64Array(lengths[series]));
    for (const row of own) {
      sizes[periods[row] - first]++;
      if (Number.isNaN(amounts[row])) continue;
      filled[periods[row] - first]++;
      sums[periods[row] - first] += amounts[row];
    }
    return { first, sums, filled, sizes };
  });
  const cellsWhere = (key: "filled" | "sizes", test: (size: number) => boolean) =>
    total(cells.map((cell) => cell[key].filter(test).length));
  const repeats = cellsWhere("filled", (size) => size > 1);
  const areEvents =
    calendar.isBinned ||
    (repeats >= EVENT_SHARE * cellsWhere("filled", (size) => size > 0) && !areCopies(observations, periods));
  const combine = spec.combine ?? ((areEvents || repeats === 0) && !namesLevel(target) ? "sum" : "mean");
  if (repeats > 0 && spec.combine === undefined) {
    const done = combine === "sum" ? "added up" : "averaged";
    const other =
      combine === "sum"
        ? forecastRemedy("Average them", spec, { combine: "mean" })
        : forecastRemedy("Add them up", spec, { combine: "sum" });
    const message = `${periodsInWords(calendar, repeats)} ${repeats === 1 ? "has" : "have"} several rows, whose ${quote(target)} is ${done}.`;
    notices.push({ code: "forecast-repeats", message, remedies: [other] });
  }
  const series: Regular[] = cells.map(({ first, sums, filled }) => ({
    first,
    values: sums.map((sum, at) =>
      filled[at] === 0 ? NaN : { sum, mean: sum / filled[at], count: filled[at] }[combine],
    ),
  }));

  const isZero =
    combine === "count" ||
    (areEvents ? combine === "sum" && !isSteady(series) : !namesLevel(target) && omitsZeros(series));
  const gaps = spec.gaps ?? (isZero ? "zero" : "unknown");
  const [empty, unfilled] = (["sizes", "filled"] as const).map((key) =>
    cellsWhere(key, (size) => size === 0),
  );
  if (gaps === "zero")
    cells.forEach(({ sizes }, place) =>
      sizes.forEach((size, at) => size > 0 || (series[place].values[at] = 0)),
    );
  if (empty > 0 && spec.gaps === undefined) {
    const [done, other] =
      gaps === "zero"
        ? ["taken as 0", forecastRemedy("Take them as unknown", spec, { gaps: "unknown" })]
        : [
            "taken as unknown: neither learnt from nor scored",
            forecastRemedy("Take them as 0", spec, { gaps: "zero" }),
          ];
    const message = `${periodsInWords(calendar, empty)} ${empty === 1 ? "has no row, and is" : "have no row, and are"} ${done}.`;
    notices.push({ code: "forecast-gaps", message, remedies: [other] });
  }
  if (unfilled > empty) {
    const message = `${quote(target)} is blank for ${periodsInWords(calendar, unfilled - empty)}, taken as unknown.`;
    notices.push({ code: "forecast-blanks", column: target, message });
  }
  blankWildValues(series, observations, notices);

  let end = series.reduce((latest, { first, values }) => Math.max(latest, first + values.length), -Infinity);
  let start = -Infinity;
  for (const period of combine === "mean" ? [] : partPeriods(observations, periods, calendar)) {
    const isLast = period === end - 1;
    [start, end] = isLast ? [start, period] : [period + 1, end];
    const message = `The ${unit} of ${periodText(calendar, period)} is not whole, so it is ${isLast ? "forecast rather than learnt from" : "left out"}.`;
    notices.push({ code: "forecast-part-period", message });
  }
  const whole = series.map(({ first, values }) => ({
    first: Math.max(first, start),
    values: values.subarray(Math.max(0, start - first), Math.max(0, end - first)),
  }));
  return { series: whole, end, combine, gaps };
}

/** Sums that never come near 0 do not reach it: a period without rows was lost, or is a closure that says nothing. */
function isSteady(series: readonly Regular[]): boolean {
  return series.every(({ values }) => {
    const sorted = sortedNumbers(knownValues(values));
    return sorted[0] > 0.4 * sorted[sorted.length >> 1] && sorted.length >= 0.9 * values.length;
  });
}
