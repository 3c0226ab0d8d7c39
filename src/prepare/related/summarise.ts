/** Each summary is kept running down its key's rows, so that any number of the first of them is one look-up. */
import { InputError } from "../../base/errors.ts";
import { extent } from "../../base/extent.ts";
import { LIMITS } from "../../base/limits.ts";
import { pause } from "../../base/pause.ts";
import { compareCodePoints } from "../../base/sort.ts";
import { count, quote, quoteList } from "../../base/words.ts";
import { cellText, isMissing, takeRows, type Column, type NumberColumn } from "../../table/column.ts";
import { DAY } from "../../table/datetime-text.ts";
import type { Table } from "../../table/table.ts";
import { disagreeingRow, type Groups } from "./groups.ts";
import { codesOf } from "./keys.ts";
import { SUMMARIES, type NamedSummary, type SummaryKind } from "./summaries.ts";

/** What is summarised for each row of the result. */
export interface Reach extends Groups {
  /** The place among `rows` of the last that counts, or −1. Its key's earlier ones count too. */
  lasts: Int32Array;
  /** What recency is reckoned from. Absent: the column's own latest value. */
  now?: NumberColumn;
  signal?: AbortSignal;
}

type Fold = (sofar: number, value: number) => number;

/** Missing values are passed over. The result is missing where there is nothing else. */
function running(values: Float64Array, { starts, lasts }: Reach, fold: Fold): Float64Array {
  const folded = new Float64Array(values.length);
  for (let key = 0; key + 1 < starts.length; key++) {
    let sofar = NaN;
    for (let at = starts[key]; at < starts[key + 1]; at++) {
      if (!Number.isNaN(values[at])) sofar = Number.isNaN(sofar) ? values[at] : fold(sofar, values[at]);
      folded[at] = sofar;
    }
  }
  return new Float64Array(lasts.length).map((_, row) => (lasts[row] < 0 ? NaN : folded[lasts[row]]));
}

const add: Fold = (sum, value) => sum + value;

function countOf(reach: Reach, column?: Column): Float64Array {
  const ones = new Float64Array(reach.rows.length).map((_, at) => (column && isMissing(column, at) ? 0 : 1));
  return running(ones, reach, add).map((sum) => sum || 0);
}

/** The cells at these places, and a missing one for −1. */
function cellsAt(column: Column, places: Int32Array): Column {
  if (column.type === "text")
    return { ...column, codes: places.map((place) => (place < 0 ? -1 : column.codes[place])) };
  const values = new Float64Array(places.length).map((_, at) => column.values[places[at]] ?? NaN);
  return { ...column, values };
}

/** For each place: how many levels its key has had so far, and a place of the commonest. The least wins a tie. */
async function tally(column: Column, { starts, signal }: Reach) {
  const { codes, size } = await codesOf(column, signal);
  const isLess = (a: number, b: number) =>
    column.type === "text" ? compareCodePoints(column.levels[a], column.levels[b]) < 0 : a < b;
  const counts = new Int32Array(size);
  const [distinct, commonest] = [new Int32Array(codes.length), new Int32Array(codes.length)];
  for (let key = 0; key + 1 < starts.length; key++) {
    let [seen, best, most] = [0, -1, 0];
    for (let at = starts[key]; at < starts[key + 1]; at++) {
      const code = codes[at];
      const times = code < 0 ? -1 : ++counts[code];
      if (times === 1) seen++;
      if (times > most || (times === most && isLess(code, codes[best]))) [best, most] = [at, times];
      distinct[at] = seen;
      commonest[at] = best;
    }
    for (let at = starts[key]; at < starts[key + 1]; at++) if (codes[at] >= 0) counts[codes[at]] = 0;
  }
  return { distinct, commonest };
}

const finite = (value: number) => (Number.isFinite(value) ? value : NaN);

function elapsed(from: Float64Array, to: (row: number) => number, { type }: Column): Column {
  const unit = type === "datetime" ? DAY : 1;
  return { type: "number", values: from.map((time, row) => finite((to(row) - time) / unit)) };
}

/** `column` is in the order of `reach.rows`, and `whole` is as its table has it. */
async function summaryOf(summary: SummaryKind, column: Column, whole: Column, reach: Reach): Promise<Column> {
  const { type, values } = column as NumberColumn;
  const folded = (fold: Fold) => running(values, reach, fold).map(finite);
  switch (summary) {
    case "value":
    case "last":
      return cellsAt(column, reach.lasts);
    case "count":
      return { type: "integer", values: countOf(reach, column) };
    case "sum":
      return { type: "number", values: folded(add) };
    case "mean": {
      const counts = countOf(reach, column);
      return { type: "number", values: folded(add).map((sum, row) => sum / counts[row]) };
    }
    case "min":
      return { type, values: folded(Math.min) };
    case "max":
      return { type, values: folded(Math.max) };
    case "recency": {
      const now = (reach.now?.type === "datetime") === (type === "datetime") ? reach.now : undefined;
      const [, latest] = extent((whole as NumberColumn).values);
      return elapsed(folded(Math.max), (row) => (now ? now.values[row] : latest), column);
    }
    case "span": {
      const ends = folded(Math.max);
      return elapsed(folded(Math.min), (row) => ends[row], column);
    }
    case "commonest": {
      const { commonest } = await tally(column, reach);
      const places = reach.lasts.map((last) => (last < 0 ? -1 : commonest[last]));
      return cellsAt(column, places);
    }
    case "distinct": {
      const { distinct } = await tally(column, reach);
      return cellsAt({ type: "integer", values: new Float64Array(distinct) }, reach.lasts);
    }
  }
}

function requireOneValue(table: Table, keys: readonly string[], of: string, groups: Groups): void {
  const row = disagreeingRow(groups, table.column(of));
  if (row < 0) return;
  const key = quoteList(keys.map((name) => cellText(table.column(name), row) ?? ""));
  throw new InputError(
    `${quote(of)} should have one value for each key, but has several for ${key}. Leave one row for each key, or summarise the column and train again.`,
  );
}

export function requireSummarisable(rowCounts: readonly number[], columns: number): void {
  const rows = Math.max(...rowCounts);
  if (rows > LIMITS.joinedRows) {
    throw new InputError(
      `A table has ${count(rows, "row")}, and Tabfit joins or groups at most ${count(LIMITS.joinedRows, "row")}. Leave out some rows, or use Spark (tabfit export spark).`,
    );
  }
  if (rows * columns > LIMITS.joinedCells) {
    throw new InputError(
      `${count(columns, "column")} of ${count(rows, "row")} are more than the ${count(LIMITS.joinedCells, "cell")} that one step may work out. Choose fewer summaries.`,
    );
  }
}

/** `keys` name the table's key columns, for a message. */
export async function summarise(
  table: Table,
  keys: readonly string[],
  summaries: readonly NamedSummary[],
  reach: Reach,
): Promise<[string, Column][]> {
  const made: [string, Column][] = [];
  let ordered: { of: string; column: Column } | undefined;
  for (const { summary, of, name } of summaries) {
    await pause(reach.signal);
    if (of === undefined) {
      made.push([name, { type: "integer", values: countOf(reach) }]);
      continue;
    }
    const whole = table.column(of);
    if (!SUMMARIES[summary].of.includes(whole.type))
      throw new InputError(`${quote(of)} is ${whole.type}, and so has no ${summary}.`);
    if (summary === "value") requireOneValue(table, keys, of, reach);
    if (ordered?.of !== of) ordered = { of, column: takeRows(whole, reach.rows) };
    made.push([name, await summaryOf(summary, ordered.column, whole, reach)]);
  }
  return made;
}
