import { datetimeText, type Column, type TextColumn } from "../../table/column.ts";
import { DAY } from "../../table/datetime-text.ts";
import { Dictionary } from "../../table/levels.ts";

/** A column as its file has it. Text is cells as they are spelt, whose type is still to be found. */
export type StoredColumn = Column & {
  /** Of text that the file declares to be text. */
  readonly isDeclared?: true;
  /** Of text whose order had a `mark`: its plain decimals, which have no level. */
  readonly numbers?: Float64Array;
  /** Of numbers that the file shows as percentages: 40% is 40. */
  readonly unit?: "%";
  /** Of values that stand for something else, such as months since 1970, and are read from this spelling. */
  readonly spell?: (value: number) => string;
};

/** As far from 1970 as a `Date` goes. */
export const LAST_MOMENT = 8.64e15;

function spelling(column: Exclude<StoredColumn, TextColumn>, value: number): string {
  if (column.type === "boolean") return column.spellings[value];
  if (column.type === "datetime")
    return Math.abs(value) < LAST_MOMENT - DAY ? (column.spell ?? datetimeText)(value) : String(value);
  if (column.spell) return column.spell(value);
  // With all its digits, so large a number would be taken for an identifier.
  const digits = Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
  return column.written?.get(value) ?? digits + (column.unit ?? "");
}

/** In a spelling that reads back as the same values. */
export function speltColumn(column: StoredColumn): TextColumn & StoredColumn {
  if (column.type === "text") return column;
  const dictionary = new Dictionary();
  const codes = Int32Array.from(column.values, (value) =>
    Number.isNaN(value) ? -1 : dictionary.codeOf(spelling(column, value)),
  );
  return { type: "text", codes, levels: dictionary.levels };
}
