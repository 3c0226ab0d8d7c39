/** How the values of each Parquet type become a column. */
import type { ParquetParsers, SchemaElement } from "hyparquet";
import type { Column } from "../../table/column.ts";
import { DAY } from "../../table/datetime-text.ts";
import { Dictionary } from "../../table/levels.ts";
import { shortestDecimal } from "../shortest-decimal.ts";

/** A column's pages within one row group. */
export type Pages = ArrayLike<unknown>[];

export interface ColumnPlan {
  /** As the library should see it: without the annotations that it would convert with loss, or refuse. */
  element: SchemaElement;
  /** Whether byte arrays are wanted as they are, not as text. */
  isRaw?: boolean;
  build(pages: Pages, rowCount: number): Column;
}

const hex = (bytes: Uint8Array) =>
  `0x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

/** Old writers do not mark text as such, so bytes are text wherever they can be. */
function bytesText(bytes: Uint8Array): string {
  try {
    const text = utf8.decode(bytes);
    return text.includes("\0") ? hex(bytes) : text;
  } catch {
    return hex(bytes);
  }
}

/** A half marks a time that is finer than a millisecond, so that it can be counted when it is cut. */
const millisecondsOf = (perMillisecond: bigint) => (ticks: bigint) => {
  const rest = ticks % perMillisecond;
  return Number(ticks / perMillisecond) + (rest === 0n ? 0 : rest > 0n ? 0.5 : -0.5);
};

export const PARSERS: Partial<ParquetParsers> = {
  timestampFromMilliseconds: Number,
  timestampFromMicroseconds: millisecondsOf(1000n),
  timestampFromNanoseconds: millisecondsOf(1_000_000n),
  dateFromDays: (days) => days * DAY,
  stringFromBytes: (bytes) => bytes && bytesText(bytes),
};

function numbers(pages: Pages, rowCount: number): Float64Array {
  const values = new Float64Array(rowCount);
  let row = 0;
  for (const page of pages) {
    for (let at = 0; at < page.length; at++) values[row++] = Number(page[at] ?? NaN);
  }
  return values;
}

function texts<Value>(spell: (value: Value) => string): ColumnPlan["build"] {
  return (pages, rowCount) => {
    const dictionary = new Dictionary();
    const codes = new Int32Array(rowCount);
    let row = 0;
    for (const page of pages) {
      for (let at = 0; at < page.length; at++) {
        const value = page[at] ?? null;
        codes[row++] = dictionary.codeOf(value === null ? null : spell(value as Value));
      }
    }
    return { type: "text", codes, levels: dictionary.levels };
  };
}

/** Past 2^53 only text keeps every digit. */
function wholeNumbers(pages: Pages, rowCount: number): Column {
  const values = numbers(pages, rowCount);
  const isExact = !values.some((value) => Math.abs(value) > Number.MAX_SAFE_INTEGER);
  return isExact ? { type: "number", values } : texts(String)(pages, rowCount);
}

function decimalText(stored: number | bigint | Uint8Array, scale: number): string {
  const units =
    typeof stored !== "object"
      ? BigInt(stored)
      : BigInt.asIntN(
          stored.length * 8,
          stored.reduce((sum, byte) => (sum << 8n) | BigInt(byte), 0n),
        );
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  const point = digits.length - scale;
  const fraction = digits.slice(point).replace(/0+$/, "");
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${fraction && `.${fraction}`}`;
}

/** Rounded once, from all the digits. Identifiers are often stored as decimals without a fraction. */
function decimals(scale: number): ColumnPlan["build"] {
  return (pages, rowCount) => {
    const spelt = pages.map((page) =>
      Array.from(page as ArrayLike<bigint | null>, (value) =>
        (value ?? null) === null ? null : decimalText(value!, scale),
      ),
    );
    return scale === 0 ? wholeNumbers(spelt, rowCount) : { type: "number", values: numbers(spelt, rowCount) };
  };
}

function timeText(ticks: number | bigint, digits: number): string {
  const [seconds, fraction] = decimalText(ticks, digits).split(".");
  const clock = new Date(Number(seconds) * 1000).toISOString().slice(11, 19);
  return fraction ? `${clock}.${fraction}` : clock;
}

const SECOND_DIGITS = { MILLIS: 3, MICROS: 6, NANOS: 9, TIME_MILLIS: 3, TIME_MICROS: 6 };
const WITHOUT_CELLS = ["BSON", "INTERVAL", "GEOMETRY", "GEOGRAPHY"];

/** Nothing for a column whose cells are not single values. */
export function planColumn(element: SchemaElement): ColumnPlan | undefined {
  const { type, logical_type: logical, converted_type: converted } = element;
  const kind = logical?.type ?? converted ?? "";
  const bare = { ...element, logical_type: undefined, converted_type: undefined };
  if (!type || element.repetition_type === "REPEATED") return undefined;
  if (WITHOUT_CELLS.includes(kind) || converted === "INTERVAL") return undefined;
  if (kind === "DECIMAL") {
    const scale = logical?.type === "DECIMAL" ? logical.scale : (element.scale ?? 0);
    return { element: bare, isRaw: true, build: decimals(scale) };
  }
  const unit = logical?.type === "TIME" ? logical.unit : converted;
  if (unit && unit in SECOND_DIGITS) {
    const digits = SECOND_DIGITS[unit as keyof typeof SECOND_DIGITS];
    return { element: bare, build: texts((ticks: bigint) => timeText(ticks, digits)) };
  }
  if (type === "INT96" || kind === "DATE" || kind.startsWith("TIMESTAMP")) {
    return {
      element: kind === "DATE" ? { ...bare, converted_type: "DATE" } : element,
      build: (pages, rowCount) => ({ type: "datetime", values: numbers(pages, rowCount) }),
    };
  }
  if (type === "INT64") return { element, build: wholeNumbers };
  if (type === "INT32" || type === "DOUBLE" || type === "FLOAT" || kind === "FLOAT16") {
    const build = (pages: Pages, rowCount: number): Column => {
      const values = numbers(pages, rowCount);
      return { type: "number", values: type === "FLOAT" ? values.map(shortestDecimal) : values };
    };
    return { element, build };
  }
  if (type === "FIXED_LEN_BYTE_ARRAY" && kind !== "UUID") return { element: bare, build: texts(bytesText) };
  return { element: type === "BYTE_ARRAY" ? bare : element, build: texts(String) };
}
