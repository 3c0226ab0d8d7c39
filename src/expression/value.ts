/** What a part of an expression gives: a column, which has one row when it is the same for all rows. */
import type { BooleanColumn, Column, ColumnType, TextColumn } from "../table/column.ts";
import { Dictionary, valuesByLevel } from "../table/levels.ts";

interface Marks {
  /** A bare NULL, which takes the type that its place needs. */
  untyped?: true;
  /** A datetime that Spark would call a DATE. */
  dateOnly?: true;
  /** Text written in the expression itself. */
  literal?: true;
}

export type Value = Column & Marks;
export type Numeric = Exclude<Column, TextColumn> & Marks;
export type NumericType = Numeric["type"] | "date";
export type Scalar = string | number | boolean | null;

export const NULL: Value = { type: "integer", values: Float64Array.of(NaN), untyped: true };

export const TYPE_WORDS: Record<ColumnType, string> = {
  integer: "a number",
  number: "a number",
  text: "text",
  boolean: "true or false",
  datetime: "a date",
};

export function numeric(type: NumericType, values: Float64Array): Numeric {
  if (type === "boolean") return booleans(values);
  return type === "date" ? { type: "datetime", values, dateOnly: true } : { type, values };
}

export function booleans(values: Float64Array): BooleanColumn {
  return { type: "boolean", values, spellings: ["false", "true"] };
}

export function lengthOf(value: Value): number {
  return (value.type === "text" ? value.codes : value.values).length;
}

export function commonLength(values: readonly Value[]): number {
  return values.map(lengthOf).find((length) => length !== 1) ?? 1;
}

/** `array[row & rowMask(array)]` reads a constant at any row, without a branch. */
export function rowMask(array: { length: number }): number {
  return array.length === 1 ? 0 : -1;
}

export function scalarAt(value: Value, row: number): string | number | null {
  if (value.type === "text") return value.levels[value.codes[row & rowMask(value.codes)]] ?? null;
  const number = value.values[row & rowMask(value.values)];
  return Number.isNaN(number) ? null : number;
}

export function mapNumbers(values: Float64Array, map: (value: number) => number): Float64Array {
  const result = new Float64Array(values.length);
  for (let row = 0; row < values.length; row++)
    result[row] = Number.isNaN(values[row]) ? NaN : map(values[row]);
  return result;
}

export const mapped = (type: NumericType, values: Float64Array, map: (value: number) => number) =>
  numeric(type, mapNumbers(values, map));

/** Room for a result of two arrays, either of which may be a constant. */
export const resultFor = (a: Float64Array, b: Float64Array) =>
  new Float64Array(a.length === 1 ? b.length : a.length);

/** Missing where either is. */
export function zipNumbers(
  a: Float64Array,
  b: Float64Array,
  zip: (a: number, b: number) => number,
): Float64Array {
  const zipped = resultFor(a, b);
  const [maskA, maskB] = [rowMask(a), rowMask(b)];
  for (let row = 0; row < zipped.length; row++) {
    const left = a[row & maskA];
    const right = b[row & maskB];
    zipped[row] = Number.isNaN(left) || Number.isNaN(right) ? NaN : zip(left, right);
  }
  return zipped;
}

/** Numbers each row by its combination of the values, and finds each combination's first row. */
function combinations(values: readonly Value[]): { groups: Int32Array; firstRows: number[] } {
  const groups = new Int32Array(commonLength(values));
  let firstRows = [0];
  for (const value of values.filter((varying) => lengthOf(varying) !== 1)) {
    const keys = value.type === "text" ? value.codes : value.values;
    const seen = firstRows.map(() => new Map<number, number>());
    firstRows = [];
    for (let row = 0; row < groups.length; row++) {
      const within = seen[groups[row]];
      let group = within.get(keys[row]);
      if (group === undefined) within.set(keys[row], (group = firstRows.push(row) - 1));
      groups[row] = group;
    }
  }
  return { groups, firstRows };
}

/** Calls `compute` once for each distinct combination of the arguments; a missing one is null. */
export function perDistinct(
  args: readonly Value[],
  type: NumericType | "text",
  compute: (scalars: (string | number | null)[]) => Scalar,
): Value {
  const { groups, firstRows } = combinations(args);
  const results = firstRows.map((row) => compute(args.map((arg) => scalarAt(arg, row))));
  if (type !== "text") {
    const ofGroup = results.map((result) => Number(result ?? NaN));
    return numeric(type, valuesByLevel({ codes: groups, levels: [] }, ofGroup));
  }
  const dictionary = new Dictionary();
  const codes = results.map((result) => dictionary.codeOf(result === null ? null : String(result)));
  return { type, codes: groups.map((group) => codes[group]), levels: dictionary.levels };
}
