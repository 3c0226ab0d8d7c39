/** A table's rows by series and time. */
import { gather } from "../base/arrays.ts";
import { categoriesOf } from "../features/from-table.ts";
import type { Table } from "../table/table.ts";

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
