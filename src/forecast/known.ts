/** Columns that are known ahead, such as holidays and prices: from a second file, or from rows with no target yet. */
import { total } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { sortedNumbers } from "../base/sort.ts";
import { foldedText, quoteList } from "../base/words.ts";
import { numbersOf } from "../features/from-table.ts";
import { valuesByLevel } from "../table/levels.ts";
import type { Table } from "../table/table.ts";
import { periodOf, periodText, type Calendar } from "./calendar.ts";
import { knownValues } from "./history.ts";
import type { Regular } from "./regular.ts";
import { seriesCodes, type SeriesKey } from "./rows.ts";

export interface Timed {
  table: Table;
  times: Float64Array;
  /** A row with a target has happened, even in a period that is forecast because it is not whole. */
  hasHappened?: (row: number) => boolean;
}

interface Frame {
  calendar: Calendar;
  horizon: number;
  seriesColumns: string[];
  series: readonly (Regular & { key: SeriesKey })[];
}

const MOST_KNOWN = 50;
const MOST_LEVELS = 60;
/** A column that is filled this often is not one whose blank means "none", as a holiday's name is. */
const ALWAYS = 0.9;
const RECENT = 13;

/** For each row, the series that it speaks of. A table without some of the series columns speaks of several. */
function seriesOfRows(table: Table, { seriesColumns, series }: Frame): (row: number) => number[] {
  const places = [...seriesColumns.keys()].filter((place) => table.has(seriesColumns[place]));
  const byKey = (textOf: (cell: string | null) => string | null) => {
    const found = new Map<string, number[]>();
    const keyOf = (cells: SeriesKey) => JSON.stringify(cells.map(textOf));
    for (const [at, { key }] of series.entries()) {
      const text = keyOf(places.map((place) => key[place]));
      (found.get(text) ?? found.set(text, []).get(text)!).push(at);
    }
    return (cells: SeriesKey) => found.get(keyOf(cells));
  };
  const [exact, folded] = [byKey((cell) => cell), byKey((cell) => cell && foldedText(cell))];
  const { codes, keys } = seriesCodes(
    table,
    places.map((place) => seriesColumns[place]),
  );
  const matched = keys.map((key) => exact(key) ?? folded(key) ?? []);
  return (row) => matched[codes[row]];
}

/** Calls `visit` for each row and each series whose history or horizon it lies in. */
function cellsOf({ table, times, hasHappened }: Timed, frame: Frame) {
  const seriesOf = seriesOfRows(table, frame);
  const periods = times.map((time) => periodOf(frame.calendar, time));
  return (visit: (row: number, series: number, at: number, isAhead: boolean) => void) => {
    for (let row = 0; row < table.rowCount; row++)
      for (const place of seriesOf(row)) {
        const { first, values } = frame.series[place];
        const at = periods[row] - first;
        if (at >= 0 && at < values.length + (hasHappened?.(row) ? 0 : frame.horizon))
          visit(row, place, at, at >= values.length);
      }
  };
}

type Source = { table: Table; each: ReturnType<typeof cellsOf> };

/** Levels are numbered, and numbers of one period are averaged. An earlier source wins, so the data's own past stands. */
function gridOf(name: string, sources: readonly Source[], { series, horizon }: Frame) {
  const having = sources.filter(({ table }) => table.has(name));
  const isText = having.some(({ table }) => table.typeOf(name) === "text");
  const levels = new Map<string, number>();
  const grid = series.map(({ values }) => new Float64Array(values.length + horizon).fill(NaN));
  for (const { table, each } of having) {
    const column = table.column(name);
    if (isText && column.type !== "text") continue;
    const codeOf = (level: string) =>
      levels.get(foldedText(level)) ?? levels.set(foldedText(level), levels.size).size - 1;
    const numbers =
      column.type === "text" ? valuesByLevel(column, column.levels.map(codeOf)) : numbersOf(column);
    const counts = grid.map((values) => Int32Array.from(values, (value) => (Number.isNaN(value) ? 0 : -1)));
    each((row, place, at) => {
      if (Number.isNaN(numbers[row]) || counts[place][at] < 0) return;
      const [size, before] = [++counts[place][at], grid[place][at]];
      grid[place][at] = size === 1 || isText ? numbers[row] : before + (numbers[row] - before) / size;
    });
  }
  return { name, levelCount: levels.size, grid };
}

/** A period whose zero was put in for want of a row does not count against a column. */
function isNearlyAlwaysFilled(grid: readonly Float64Array[], { series }: Frame): boolean {
  let [filled, blank] = [0, 0];
  series.forEach(({ values }, place) =>
    values.forEach((value, at) =>
      Number.isNaN(grid[place][at]) ? (blank += Number(Boolean(value))) : filled++,
    ),
  );
  return filled >= ALWAYS * (filled + blank);
}

/** A blank in the past would give away that nothing was sold, so it takes the value before it. One ahead takes the recent median. */
function fillBlanks(values: Float64Array, horizon: number): void {
  const past = knownValues(values.subarray(0, -horizon));
  const recent = sortedNumbers(past.subarray(-RECENT));
  for (let at = 0; at < values.length; at++)
    if (Number.isNaN(values[at]))
      values[at] = at < values.length - horizon ? (values[at - 1] ?? past[0]) : recent[recent.length >> 1];
}

interface Asked {
  /** The data, and then the second file. */
  tables: Timed[];
  /** The target and what is made from it, the time and the series. */
  taken: readonly string[];
  names?: readonly string[];
}

export function knownColumns({ tables, taken, names }: Asked, frame: Frame, notices: Notice[]) {
  const { series, horizon, calendar } = frame;
  const sources = tables.map((timed) => ({ table: timed.table, each: cellsOf(timed, frame) }));
  const reached = sources.map(({ each }) => {
    let cells = 0;
    each((_row, _place, _at, isAhead) => (cells += Number(isAhead)));
    return cells;
  });
  const end = series[0].first + series[0].values.length;
  const span = `${periodText(calendar, end)} to ${periodText(calendar, end + horizon - 1)}`;
  if (reached[1] === 0 && names?.length !== 0) {
    const lacks = `The file of future values has no row for ${frame.seriesColumns.length > 0 ? "these series in " : ""}the periods that are forecast, ${span}.`;
    // A list of holidays may well have none in the horizon.
    if (tables[1].table.names.every((name) => tables[0].table.has(name))) throw new InputError(lacks);
    notices.push({ code: "forecast-future", message: lacks });
  }
  const offering = sources.filter((_, at) => at > 0 || reached[at] > 0);
  const offered = [...new Set(offering.flatMap(({ table }) => table.names))].filter(
    (name) => !taken.includes(name),
  );
  const absent = names?.filter((name) => !offered.includes(name)) ?? [];
  if (absent.length > 0)
    throw new InputError(
      `There are no future values of ${quoteList(absent)}. Give them in a second file, with the time${frame.seriesColumns.length > 0 ? " and the series" : ""}.`,
    );

  const [used, unusable]: [ReturnType<typeof gridOf>[], string[]] = [[], []];
  const filledIn: string[] = [];
  for (const name of (names ?? offered).slice(0, MOST_KNOWN)) {
    const column = gridOf(name, sources, frame);
    const { grid, levelCount } = column;
    const blanks = total(grid.map((values) => horizon - knownValues(values.subarray(-horizon)).length));
    const hasPast = grid.some((values) => knownValues(values.subarray(0, -horizon)).length > 0);
    const isDense = isNearlyAlwaysFilled(grid, frame);
    const isAllBlank = blanks === series.length * horizon;
    const isConstant = grid.every((values) => values.every((value) => value === grid[0][0]));
    if (isConstant || (isAllBlank && !tables.at(1)?.table.has(name))) continue;
    const isDate = sources.some(({ table }) => table.has(name) && table.typeOf(name) === "datetime");
    if (!hasPast || isDate || (isDense && isAllBlank) || levelCount > MOST_LEVELS) {
      unusable.push(name);
      continue;
    }
    if (isDense) for (const values of grid) fillBlanks(values, horizon);
    // A blank is a level of its own, such as "no holiday".
    else if (levelCount > 0) column.grid = grid.map((values) => values.map((code) => code + 1 || 0));
    if (isDense && blanks > 0) filledIn.push(name);
    used.push(column);
  }
  if (filledIn.length > 0) {
    const message = `Some values from ${span} are missing in ${quoteList(filledIn)}. Each is taken to be its series' recent median.`;
    notices.push({ code: "forecast-future-blanks", message });
  }
  unusable.push(...(names ?? offered).slice(MOST_KNOWN));
  if (unusable.length > 0) {
    const message = `${quoteList(unusable)} cannot be used. A forecast takes up to ${MOST_KNOWN} columns of numbers or of at most ${MOST_LEVELS} levels, with both past and future values.`;
    notices.push({ code: "forecast-unused", message });
  }
  return {
    offered,
    names: used.map(({ name }) => name),
    valuesOf: (place: number) => used.map(({ grid }) => grid[place]),
  };
}

/** How many periods from `end` on have rows. 0 if they have gaps, as a list of holidays does. */
export function periodsGiven(tables: readonly Timed[], calendar: Calendar, end: number): number {
  const periods = new Set<number>();
  for (const { times, hasHappened } of tables)
    times.forEach((time, row) => hasHappened?.(row) || periods.add(periodOf(calendar, time)));
  const ahead = [...periods].filter((period) => period >= end);
  return ahead.every((period) => period < end + ahead.length) ? ahead.length : 0;
}
