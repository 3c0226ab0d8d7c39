/** Settles everything about a forecast before any model is fitted, so that bad input fails at once. */
import { concatenate, gather, indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { LIMITS } from "../base/limits.ts";
import type { Notice } from "../base/notice.ts";
import { clamp } from "../base/numbers.ts";
import { pause } from "../base/pause.ts";
import { count, quote } from "../base/words.ts";
import { requireColumn } from "../experiment/plan/columns.ts";
import { targetOf } from "../experiment/plan/formula.ts";
import { preparedTable } from "../experiment/plan/prepared.ts";
import { DEFAULT_SEED } from "../experiment/spec/defaults.ts";
import type { ForecastSpec } from "../experiment/spec/forecast.ts";
import type { Experiment } from "../experiment/spec/schema.ts";
import type { Stoppable } from "../expression/stoppable.ts";
import { numbersOf } from "../features/from-table.ts";
import type { ReadResult } from "../io/read-table.ts";
import { lineageOf } from "../prepare/catalogue.ts";
import { joinsIn } from "../prepare/related/tables.ts";
import { relativesOf } from "../prepare/lineage.ts";
import { isMissing } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { calendarSeasons, periodsInWords, periodText, type Calendar } from "./calendar.ts";
import { shortNotices, toOrigin } from "./ends.ts";
import { seasonsIn } from "./find-season.ts";
import { calendarOf } from "./frequency.ts";
import { preparedFuture } from "./future-file.ts";
import type { History, Outlook } from "./history.ts";
import { knownColumns, periodsGiven, type Timed } from "./known.ts";
import { LEAST_CYCLES } from "./methods/seasons.ts";
import { proposedSeries, proposedTime } from "./propose.ts";
import { forecastRemedy, regularSeries } from "./regular.ts";
import { rowsBySeries, seriesCodes, type SeriesKey } from "./rows.ts";
import { timeReader, withoutStrays } from "./time-reader.ts";

/** The experiment's `forecast`, with all that it left open settled. */
export type Settled = Required<Omit<ForecastSpec, "period">>;

export interface ForecastPlan extends Outlook {
  target: string;
  settled: Settled;
  calendar: Calendar;
  series: (History & { key: SeriesKey })[];
  /** The columns that have future values. */
  offered: string[];
  /** For each backtest, how many periods before the end its origin is. The earliest comes first. */
  backtests: number[];
  seed: number;
  notices: Notice[];
}

export interface ForecastOptions extends Stoppable {
  /** From `readFuture`. */
  future?: Table;
  /** Gets each part as it is settled, so that a form keeps them when a later one fails. */
  onSettled?: (part: Partial<Settled>) => void;
}

const LEAST_PERIODS = 4;

function amountsOf(table: Table, target: string, spec: ForecastSpec): Float64Array {
  const column = table.column(target);
  if (spec.combine === "count")
    return new Float64Array(table.rowCount).map((_, row) => (isMissing(column, row) ? NaN : 1));
  if (column.type !== "text" && column.type !== "datetime") return numbersOf(column);
  const error = new InputError(
    `Only numbers can be forecast, and ${quote(target)} holds ${column.type === "text" ? "text" : "dates"}. Choose another target, or count its rows.`,
  );
  error.remedies = [forecastRemedy("Count its rows", spec, { combine: "count" })];
  throw error;
}

/** A season where that is short, and never more than a quarter of the history. */
function usualHorizon(seasons: readonly number[], longest: number): number {
  const [season = 6] = seasons;
  const periods = season > 48 ? season / 4 : season < 12 && seasons.length > 0 ? 2 * season : season;
  return Math.max(1, Math.round(Math.min(periods, longest / 4)));
}

/** Few series need more origins to judge by, and can afford them. */
function backtestsFor(lengths: number[], { horizon, seasons: [season = 0] }: Outlook): number[] {
  const usual = lengths.toSorted((a, b) => a - b)[Math.floor(0.75 * lengths.length)];
  const wanted =
    lengths.length * usual > 2e6 ? 3 : clamp(Math.round(200 / (lengths.length * horizon)), 5, 12);
  const kept = [Math.max(0.55 * usual, LEAST_CYCLES * season + 2), 0.5 * usual, usual / 3];
  const room = kept
    .map((periods) => Math.floor(usual - Math.max(2, periods)))
    .find((periods) => periods >= horizon);
  if (room === undefined) return [...new Set([usual / 2, usual / 4].map(Math.ceil))];
  const spacing = clamp(Math.floor((room - horizon) / (wanted - 1)), 1, horizon);
  return Array.from({ length: wanted }, (_, at) => horizon + at * spacing)
    .filter((back) => back <= room)
    .reverse();
}

export async function planForecast(
  source: Pick<ReadResult, "table">,
  experiment: Experiment,
  { future, onSettled, ...stoppable }: ForecastOptions = {},
): Promise<ForecastPlan> {
  const { forecast: spec = {}, seed = DEFAULT_SEED } = experiment;
  const { signal } = stoppable;
  const settle = async <Part extends Partial<Settled>>(part: Part) => {
    onSettled?.(part);
    await pause(signal);
    return part;
  };
  const {
    table,
    notices: ofSteps,
    settled: steps,
  } = await preparedTable(source.table, experiment, stoppable);
  const notices = [...ofSteps];
  const { targetName: target } = targetOf(experiment, table);
  requireColumn(table, target, "target");
  if (table.rowCount === 0)
    throw new InputError("There are no rows to forecast from: the file or its steps leave none.");

  const { time } = await settle({ time: spec.time ?? proposedTime(table, target, seed) });
  requireColumn(table, time, "forecast.time");
  for (const name of spec.series ?? []) requireColumn(table, name, "forecast.series");
  const roles = [time, ...(spec.series ?? []), ...(spec.combine === "count" ? [] : [target])];
  const twice = roles.find((name, at) => roles.indexOf(name) < at);
  if (twice !== undefined)
    throw new InputError(`${quote(twice)} can be only one of the target, the time and a series column.`);
  const reader = timeReader(table, time, roles, notices);
  const written = await reader.read(table);
  const times = withoutStrays(written, reader, notices);
  const { series: seriesColumns } = await settle({
    series: spec.series ?? (await proposedSeries(table, times, target, reader.columns, signal)),
  });

  const amounts = amountsOf(table, target, spec);
  const timeless = indicesWhere(table.rowCount, (row) => Number.isNaN(written[row])).length;
  if (timeless > 0) {
    const message = `${quote(time)} is missing in ${count(timeless, "row")}, left out.`;
    notices.push({ code: "forecast-timeless", column: time, message });
  }
  const { codes, keys } = seriesCodes(table, seriesColumns);
  const timed = indicesWhere(table.rowCount, (row) => !Number.isNaN(times[row]));
  const hasAmount = (row: number) => !Number.isNaN(amounts[row]);
  const all = rowsBySeries(timed, codes, keys.length, times).map((rows, code) => ({
    key: keys[code],
    rows: rows.subarray(Math.max(0, rows.findIndex(hasAmount)), rows.findLastIndex(hasAmount) + 1),
  }));
  const observed = all.filter(({ rows }) => rows.length > 0);
  if (observed.length === 0) throw new InputError(`No row has both ${quote(time)} and ${quote(target)}.`);
  await pause(signal);

  const inOrder = concatenate(observed.map(({ rows }) => rows));
  const startsSeries = (at: number) => codes[inOrder[at]] !== codes[inOrder[at - 1]];
  const calendar = calendarOf(
    { column: time, isDate: reader.isDate, times: gather(times, inOrder), startsSeries },
    spec.period,
  );
  await pause(signal);
  const regular = regularSeries(
    { target, spec, calendar, times, amounts, rows: observed.map(({ rows }) => rows) },
    notices,
  );
  const { combine, gaps } = await settle({ combine: regular.combine, gaps: regular.gaps });
  const blank = all
    .filter(({ rows }) => rows.length === 0)
    .map(({ key }) => ({ key, first: 0, values: new Float64Array() }));
  const named = regular.series.map((one, at) => ({ ...one, key: observed[at].key }));
  const { series, ended } = toOrigin(
    [...named, ...blank],
    { spec, calendar, end: regular.end, gaps },
    notices,
  );

  const lengths = series.map(({ values }) => values.length);
  const longest = lengths.reduce((a, b) => Math.max(a, b), 0);
  if (longest < LEAST_PERIODS) {
    throw new InputError(
      `A forecast needs at least ${LEAST_PERIODS} periods, and the longest series has ${periodsInWords(calendar, longest)}${seriesColumns.length > 0 ? ". Check the series columns" : ""}.`,
    );
  }
  const ofCalendar =
    calendar.scale === "numbers" ? seasonsIn(series.map(({ values }) => values)) : calendarSeasons(calendar);
  const { seasons } = await settle({
    seasons:
      spec.seasons?.toSorted((a, b) => a - b) ??
      ofCalendar.filter((length, at) => longest > (at === 0 ? 1 : LEAST_CYCLES) * length - 1),
  });
  const tables: Timed[] = [{ table, times, hasHappened: hasAmount }];
  if (future) {
    const needs = { target, columns: reader.columns, rawNames: source.table.names };
    const ahead = await preparedFuture(
      future.withRelated(source.table.related),
      { ...experiment, prepare: steps },
      needs,
      notices,
      stoppable,
    );
    tables.push({ table: ahead, times: await reader.read(ahead) });
  }
  const given = periodsGiven(tables, calendar, regular.end);
  const { horizon } = await settle({
    horizon: spec.horizon ?? (given > 0 && given <= longest / 2 ? given : usualHorizon(seasons, longest)),
  });
  if (series.length * horizon > LIMITS.forecastValues) {
    throw new InputError(
      `${count(series.length, "series", "series")} of ${periodsInWords(calendar, horizon)} ahead are more than the ${count(LIMITS.forecastValues, "value")} that a forecast can have. Shorten the horizon, or choose a longer period or fewer series columns.`,
    );
  }
  notices.push(...shortNotices(series, calendar, seasons));
  const backtests = backtestsFor(lengths, { horizon, seasons });
  if (backtests[0] < horizon) {
    const message = `The history is too short to test ${periodsInWords(calendar, horizon)} ahead. The errors and intervals rest on the first ${backtests[0]}, so trust nothing after ${periodText(calendar, regular.end + backtests[0] - 1)}.`;
    notices.push({ code: "forecast-untested", serious: true, message });
  }

  // Summaries of another table's earlier rows are not known ahead: in a backtest they would reach past its origin.
  const summaries = joinsIn(steps)
    .filter(({ time }) => time)
    .flatMap((step) => lineageOf(step).gathers!.columns);
  const unknown = [target, ...summaries.map(({ name }) => name)];
  const taken = [
    ...unknown.flatMap((name) => [name, ...relativesOf(name, steps, source.table.names)]),
    ...reader.columns,
    ...seriesColumns,
  ];
  const known = knownColumns(
    { tables, taken, names: spec.known },
    { calendar, horizon, seriesColumns, series },
    notices,
  );
  const rest = await settle({ ended, known: known.names, method: spec.method ?? "blend" });
  return {
    target,
    settled: { time, series: seriesColumns, horizon, seasons, combine, gaps, ...rest },
    calendar,
    horizon,
    seasons,
    series: series.map((one, place) => ({ ...one, known: known.valuesOf(place) })),
    offered: known.offered,
    backtests,
    seed,
    notices,
  };
}
