/** A table's rows by series and time. */
import { gather, indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import { timeSteps } from "../experiment/guesses/time-steps.ts";
import { monthColumnFor, timesOf } from "../experiment/structure/time-columns.ts";
import { categoriesOf } from "../features/from-table.ts";
import { applySteps } from "../prepare/apply.ts";
import { cellText } from "../table/column.ts";
import { midnight } from "../table/datetime-text.ts";
import type { Table } from "../table/table.ts";

export interface TimeReader {
  isDate: boolean;
  /** The time column, and the months that go with its years. */
  columns: string[];
  /** NaN where a row has no time. */
  read(table: Table): Promise<Float64Array>;
}

/** Settles, by `table`, how this and other tables' times are read. */
export function timeReader(table: Table, name: string, notices: Notice[]): TimeReader {
  const steps = timeSteps(table, [name], []);
  const type = table.typeOf(name);
  if (steps.length === 0 && (type === "text" || type === "boolean")) {
    const row = indicesWhere(table.rowCount, (one) => cellText(table.column(name), one) !== null).at(0);
    const example = row === undefined ? "" : `, such as ${quote(cellText(table.column(name), row)!)}`;
    throw new InputError(`The time ${quote(name)} must hold dates or numbers, but it holds text${example}.`);
  }
  const months = steps.length === 0 ? monthColumnFor(table, name) : undefined;
  if (months !== undefined)
    notices.push({ code: "forecast-months", message: `The time is ${quote(name)} with ${quote(months)}.` });
  return {
    isDate: type === "datetime" || steps.length > 0 || months !== undefined,
    columns: months === undefined ? [name] : [name, months],
    async read(given) {
      const { table: timed } = await applySteps(given, steps, { seed: 0 });
      const column = timed.column(name);
      if (column.type === "text") throw new InputError(`The time ${quote(name)} holds text.`);
      if (months === undefined) return column.values.map((time) => (Number.isFinite(time) ? time : NaN));
      const inMonths = timesOf(timed, name, months).times.map((years) => Math.round(12 * years));
      return inMonths.map((month) => midnight(Math.floor(month / 12), (month % 12) + 1, 1));
    },
  };
}

/** The cells of the series columns. A blank is a value like any other. */
export type SeriesKey = (string | null)[];

/** Numbers the combinations of the columns' values in the order of their first rows. */
export function seriesCodes(
  table: Table,
  columns: readonly string[],
): { codes: Int32Array; keys: SeriesKey[] } {
  let codes = new Int32Array(table.rowCount);
  let keys: SeriesKey[] = [[]];
  for (const name of columns) {
    const { codes: own, levels } = categoriesOf(table.column(name));
    const [codeOf, before] = [new Map<number, number>(), keys];
    keys = [];
    codes = codes.map((code, row) => {
      const pair = code * (levels.length + 1) + own[row] + 1;
      if (!codeOf.has(pair)) codeOf.set(pair, keys.push([...before[code], levels[own[row]] ?? null]) - 1);
      return codeOf.get(pair)!;
    });
  }
  return { codes, keys };
}

export const seriesName = (key: SeriesKey) => key.map((cell) => cell ?? "(blank)").join(" · ");

/** For each series, those of `rows` that are its own, in order of time. */
export function rowsBySeries(
  rows: Int32Array,
  codes: Int32Array,
  count: number,
  times: Float64Array,
): Int32Array[] {
  const sizes = new Int32Array(count);
  for (const code of gather(codes, rows)) sizes[code]++;
  const groups = Array.from(sizes, (size) => new Int32Array(size));
  for (let at = rows.length - 1; at >= 0; at--) groups[codes[rows[at]]][--sizes[codes[rows[at]]]] = rows[at];
  const isInOrder = (group: Int32Array) =>
    group.every((row, at) => at === 0 || times[row] >= times[group[at - 1]]);
  return groups.map((group) =>
    isInOrder(group) ? group : group.sort((a, b) => times[a] - times[b] || a - b),
  );
}
