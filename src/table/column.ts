import { gather } from "../base/arrays.ts";

export const COLUMN_TYPES = ["integer", "number", "text", "boolean", "datetime"] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

/** NaN is missing. A datetime is milliseconds since 1970 in UTC. */
export interface NumberColumn {
  readonly type: "integer" | "number" | "datetime";
  readonly values: Float64Array;
  /** How the file spelt each of a few values, such as `+1` or `1.0`, where that is not the clean spelling. */
  readonly written?: ReadonlyMap<number, string>;
}

/** 0, 1, or NaN for missing. */
export interface BooleanColumn {
  readonly type: "boolean";
  readonly values: Float64Array;
  /** False and true as the file spelt them, such as "No" and "Yes". */
  readonly spellings: readonly [string, string];
}

/** A code is an index into `levels`, or −1 for missing. Levels are distinct, in no order, and some may be unused. */
export interface TextColumn {
  readonly type: "text";
  readonly codes: Int32Array;
  readonly levels: readonly string[];
}

/** Never changed once made, so tables share columns freely. */
export type Column = NumberColumn | BooleanColumn | TextColumn;

export function takeRows(column: Column, rows: Int32Array): Column {
  return column.type === "text"
    ? { ...column, codes: gather(column.codes, rows) }
    : { ...column, values: gather(column.values, rows) };
}

export function isMissing(column: Column, row: number): boolean {
  return column.type === "text" ? column.codes[row] < 0 : Number.isNaN(column.values[row]);
}

export function missingCount(column: Column): number {
  let missing = 0;
  if (column.type === "text") {
    const { codes } = column;
    for (let row = 0; row < codes.length; row++) missing += codes[row] >>> 31;
  } else {
    const { values } = column;
    for (let row = 0; row < values.length; row++) missing += Number(Number.isNaN(values[row]));
  }
  return missing;
}

/** `2018-05-30T18:28:14`, with milliseconds only where there are any. */
export function datetimeText(milliseconds: number): string {
  return new Date(milliseconds).toISOString().replace(/(\.000)?Z$/, "");
}

/** For people: `2018-05-30 18:28:14`, with a time only if it needs one. */
export const readableDate = (milliseconds: number) =>
  datetimeText(milliseconds)
    .replace(/T00:00:00$/, "")
    .replace("T", " ");

/** As a cell is shown: a yes or no is spelt as in its file. Null when it is missing. */
export function shownText(column: Column, row: number): string | null {
  if (isMissing(column, row)) return null;
  if (column.type === "boolean") return column.spellings[column.values[row]];
  return column.type === "datetime" ? readableDate(column.values[row]) : cellText(column, row);
}

/** The one clean spelling of a cell; null when it is missing. */
export function cellText(column: Column, row: number): string | null {
  if (isMissing(column, row)) return null;
  if (column.type === "text") return column.levels[column.codes[row]];
  const value = column.values[row];
  if (column.type === "boolean") return value ? "true" : "false";
  return column.type === "datetime" ? datetimeText(value) : String(value);
}
