/** A query's result as a table. No digit is lost silently: what a float64 cannot hold becomes text. */
import * as arrow from "@uwdata/flechette";
import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { count, quote } from "../base/words.ts";
import { shortestDecimal } from "../io/shortest-decimal.ts";
import type { Column, TextColumn } from "../table/column.ts";
import { Dictionary } from "../table/levels.ts";
import { Table } from "../table/table.ts";
import { distinctNames } from "./names.ts";

const { Type } = arrow;

/** DuckDB's types that arrive as they are. Every other is first cast to text, in DuckDB's own spelling. */
export const PLAIN_TYPE =
  /^(BOOLEAN|U?(TINYINT|SMALLINT|INTEGER|BIGINT)|HUGEINT|FLOAT|DOUBLE|DECIMAL\(\d+,\d+\)|VARCHAR|DATE|TIMESTAMP(_\w+| WITH TIME ZONE)?)$/;

const PLAIN_IDS: readonly number[] = [
  Type.Bool,
  Type.Int,
  Type.Float,
  Type.Decimal,
  Type.Utf8,
  Type.Date,
  Type.Timestamp,
];

export const isPlain = ({ type }: arrow.Field) => PLAIN_IDS.includes(type.typeId);

export const decode = (pieces: Uint8Array[]) =>
  arrow.tableFromIPC(pieces, { useBigInt: true, useDecimalInt: true, useBigIntTimestamp: true });

/** The furthest that a date can be from 1970. */
const MOST_MILLISECONDS = 8.64e15;

type Cells<Value> = arrow.Column<Value | null>;
type Tell = (code: string, message: string) => void;

function numbers<Value>(cells: Cells<Value>, convert: (value: Value) => number): Float64Array {
  const values = new Float64Array(cells.length);
  let row = 0;
  for (const cell of cells) values[row++] = cell === null ? NaN : convert(cell);
  return values;
}

function texts<Value>(cells: Cells<Value>, spell: (value: Value) => string): TextColumn {
  const dictionary = new Dictionary();
  const codes = new Int32Array(cells.length);
  let row = 0;
  for (const cell of cells) codes[row++] = dictionary.codeOf(cell === null ? null : spell(cell));
  return { type: "text", codes, levels: dictionary.levels };
}

function decimalText(units: bigint | number, scale: number): string {
  if (scale === 0) return String(units);
  const digits = String(units)
    .replace("-", "")
    .padStart(scale + 1, "0");
  return `${units < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

function exactColumn(cells: Cells<bigint | number>, scale: number, tell: Tell): Column {
  let fits = true;
  const values = numbers(cells, (units) => {
    if (scale === 0) {
      fits &&= Number.isSafeInteger(Number(units));
      return Number(units);
    }
    const text = decimalText(units, scale);
    fits &&= text.replace(/[-.]/g, "").replace(/^0+|0+$/g, "").length <= 15;
    return Number(text);
  });
  if (fits) return { type: scale === 0 ? "integer" : "number", values };
  tell("sql-exact-text", "is text, to keep every digit. Cast it to DOUBLE for a rounded number.");
  return texts(cells, (units) => decimalText(units, scale));
}

function bounded<Value>(cells: Cells<Value>, convert: (value: Value) => number, most: number, tell: Tell) {
  let lost = 0;
  const values = numbers(cells, (cell) => {
    const value = convert(cell);
    if (Math.abs(value) <= most) return value;
    lost++;
    return NaN;
  });
  if (lost > 0) tell("sql-not-finite", `has ${count(lost, "infinite or NaN value")}, shown as missing.`);
  return values;
}

function milliseconds(ticks: bigint, unit: number): number {
  if (unit === arrow.TimeUnit.SECOND) return Number(ticks) * 1000;
  const size = 1000n ** BigInt(unit - 1);
  return Number(ticks / size) - (ticks % size < 0n ? 1 : 0);
}

function columnOf(cells: Cells<never>, tell: Tell): Column {
  const { type } = cells;
  switch (type.typeId) {
    case Type.Bool:
      return { type: "boolean", values: numbers(cells, Number), spellings: ["false", "true"] };
    case Type.Int:
      return exactColumn(cells, 0, tell);
    case Type.Decimal:
      return exactColumn(cells, type.scale, tell);
    case Type.Float: {
      const convert = type.precision === arrow.Precision.DOUBLE ? Number : shortestDecimal;
      return { type: "number", values: bounded(cells, convert, Number.MAX_VALUE, tell) };
    }
    case Type.Date:
      return { type: "datetime", values: bounded(cells, Number, MOST_MILLISECONDS, tell) };
    case Type.Timestamp: {
      const convert = (ticks: bigint) => milliseconds(ticks, type.unit);
      return { type: "datetime", values: bounded(cells, convert, MOST_MILLISECONDS, tell) };
    }
    default:
      return texts(cells, String);
  }
}

export async function tableOf(
  result: arrow.Table,
  signal?: AbortSignal,
): Promise<{ table: Table; notices: Notice[] }> {
  const notices: Notice[] = [];
  const columns: [string, Column][] = [];
  for (const [index, name] of distinctNames(result.schema.fields.map(({ name }) => name)).entries()) {
    const tell: Tell = (code, message) =>
      notices.push({ code, column: name, message: `${quote(name)} ${message}` });
    columns.push([name, columnOf(result.getChildAt(index) as Cells<never>, tell)]);
    await pause(signal);
  }
  return { table: Table.of(result.numRows, columns), notices };
}
