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
import { codesOf, picked } from "./keys.ts";
import { SUMMARIES, type NamedSummary, type SummaryKind } from "./summaries.ts";

/** What is summarised for each row of the result. */
export interface Reach extends Groups {
  /** The place among `rows` of the last that counts, or −1. Its key's earlier ones count too. */
  lasts: Int32Array;
  /** What recency is reckoned from. Absent: the column's own latest value. */
  now?: NumberColumn;
  signal?: AbortSignal;
}

/** The values at these places, and a missing one for −1. */
function valuesAt(values: Float64Array | Int32Array, places: Int32Array): Float64Array {
  const found = new Float64Array(places.length);
  for (let at = 0; at < places.length; at++) found[at] = places[at] < 0 ? NaN : values[places[at]];
  return found;
}

const cellsAt = (column: Column, places: Int32Array): Column =>
  column.type === "text"
    ? { ...column, codes: picked(column.codes, places) }
    : { ...column, values: valuesAt(column.values, places) };

/** Missing values are passed over. The result is missing where there is nothing else, or a sum overflows. */
function running(values: Float64Array, { starts, lasts }: Reach, fold: "sum" | "min" | "max"): Float64Array {
  const folded = new Float64Array(values.length);
  for (let key = 0; key + 1 < starts.length; key++) {
    let sofar = NaN;
    for (let at = starts[key]; at < starts[key + 1]; at++) {
      const value = values[at];
      if (Number.isNaN(sofar)) sofar = value;
      else if (fold === "sum") sofar += value || 0;
      else if (fold === "min" ? value < sofar : value > sofar) sofar = value;
      folded[at] = Number.isFinite(sofar) ? sofar : NaN;
    }
  }
  return valuesAt(folded, lasts);
}

/** Of the rows, or of those that have a value in `column`. */
function countOf({ rows, starts, lasts }: Reach, column?: Column): Float64Array {
  const sofar = new Int32Array(rows.length);
  for (let key = 0; key + 1 < starts.length; key++) {
    for (let at = starts[key], seen = 0; at < starts[key + 1]; at++)
      sofar[at] = column && isMissing(column, at) ? seen : ++seen;
  }
  const counts = new Float64Array(lasts.length);
  for (let row = 0; row < lasts.length; row++) if (lasts[row] >= 0) counts[row] = sofar[lasts[row]];
  return counts;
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

/** In days, between dates. It uses up `from`. */
function elapsed(from: Float64Array, to: Float64Array | number, { type }: Column): Column {
  const unit = type === "datetime" ? DAY : 1;
  for (let row = 0; row < from.length; row++)
    from[row] = ((typeof to === "number" ? to : to[row]) - from[row]) / unit;
  return { type: "number", values: from };
}

/** `column` is in the order of `reach.rows`, and `whole` is as its table has it. */
async function summaryOf(summary: SummaryKind, column: Column, whole: Column, reach: Reach): Promise<Column> {
  const { type, values } = column as NumberColumn;
  switch (summary) {
    case "value":
    case "last":
      return cellsAt(column, reach.lasts);
    case "count":
      return { type: "integer", values: countOf(reach, column) };
    case "sum":
      return { type: "number", values: running(values, reach, "sum") };
    case "mean": {
      const [means, counts] = [running(values, reach, "sum"), countOf(reach, column)];
      for (let row = 0; row < means.length; row++) means[row] /= counts[row];
      return { type: "number", values: means };
    }
    case "min":
    case "max":
      return { type, values: running(values, reach, summary) };
    case "recency": {
      const { now } = reach;
      if (now && (now.type === "datetime") !== (type === "datetime"))
        throw new InputError("A recency needs a column of the same kind as the join's times.");
      const end = now?.values ?? extent((whole as NumberColumn).values)[1];
      return elapsed(running(values, reach, "max"), end, column);
    }
    case "span":
      return elapsed(running(values, reach, "min"), running(values, reach, "max"), column);
    case "commonest":
      return cellsAt(column, picked((await tally(column, reach)).commonest, reach.lasts));
    case "distinct":
      return { type: "integer", values: valuesAt((await tally(column, reach)).distinct, reach.lasts) };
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
