/** The values of Parquet, Arrow and workbooks as columns, without loss. */
import type { TextColumn } from "../table/column.ts";
import { Dictionary } from "../table/levels.ts";
import type { StoredColumn } from "./cells/stored.ts";

export type Cells<Value> = Iterable<Value | null> & { length: number };

export function numbers<Value>(cells: Cells<Value>, convert: (value: Value) => number): Float64Array {
  const values = new Float64Array(cells.length);
  let row = 0;
  for (const cell of cells) values[row++] = cell === null ? NaN : convert(cell);
  return values;
}

export function texts<Value>(cells: Cells<Value>, spell: (value: Value) => string): TextColumn {
  const dictionary = new Dictionary();
  const codes = new Int32Array(cells.length);
  let row = 0;
  for (const cell of cells) codes[row++] = dictionary.codeOf(cell === null ? null : spell(cell));
  return { type: "text", codes, levels: dictionary.levels };
}

function decimalText(units: bigint | number, scale: number): string {
  if (scale <= 0) return String(BigInt(units) * 10n ** BigInt(-scale));
  const digits = String(units)
    .replace("-", "")
    .padStart(scale + 1, "0");
  return `${units < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Whole numbers and decimals. What a float64 cannot hold becomes text. */
export function exactColumn(cells: Cells<bigint | number>, scale: number): StoredColumn {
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
  return fits ? { type: "number", values } : texts(cells, (units) => decimalText(units, scale));
}

/** A time of day or a duration, such as `08:30:00`, `1680:00:00` or `-00:00:01.5`. A tick is 10^-`digits` seconds. */
export function clockText(ticks: bigint | number, digits = 3): string {
  const [whole, fraction = ""] = decimalText(ticks, digits).replace("-", "").split(".");
  const seconds = Number(whole);
  const parts = [seconds / 3600, (seconds / 60) % 60, seconds % 60].map((part) =>
    String(Math.floor(part)).padStart(2, "0"),
  );
  return `${ticks < 0 ? "-" : ""}${parts.join(":")}${`.${fraction}`.replace(/\.?0*$/, "")}`;
}

const POWERS_OF_TEN = Array.from({ length: 13 }, (_, power) => Number(`1e${power}`));

/** The float that was written as 1.1 is 1.1 again, not 1.100000023841858. */
export function shortestDecimal(float: number): number {
  const size = Math.abs(float);
  if (!Number.isFinite(float) || (Number.isInteger(float) && size <= 2 ** 24)) return float;
  const wholeDigits = Math.floor(Math.log10(size)) + 1;
  for (let digits = 6; ; digits++) {
    // Up to twelve places the product is exact, so this is what the far slower spelling gives.
    const places = digits - wholeDigits;
    const scale = places >= 0 && places <= 12 ? POWERS_OF_TEN[places] : 0;
    const short = scale ? Math.round(size * scale) / scale : Number(size.toPrecision(digits));
    if (Math.fround(short) === size) return float < 0 ? -short : short;
  }
}
