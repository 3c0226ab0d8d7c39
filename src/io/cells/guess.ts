/** A column's first cells may show how to parse the rest as they come, which saves keeping their text. */
import type { Notice } from "../../base/notice.ts";
import { parseDatetime, yearFirstDatetime } from "../../table/datetime-text.ts";
import type { ColumnReading } from "../reading.ts";
import { CellReader } from "./cell-reader.ts";
import type { Conventions } from "./conventions.ts";
import { inferReading, type ColumnChoices } from "./infer.ts";
import { dressedNumber, isCode, quantity, unitOf } from "./numbers.ts";

/** Its reader fails on any cell that would have led to another reading. */
export interface Guess {
  reading: ColumnReading;
  notices: Notice[];
  onlyYearFirst?: boolean;
  /** Of numbers with signs or separators: their currency or percent sign, or "". */
  unit?: string;
}

export function guessFrom(
  firstCells: readonly string[],
  choices: ColumnChoices,
  conventions: Conventions,
): Guess | undefined {
  const cells = [...new Set(firstCells)];
  const guess = inferReading(cells, choices, conventions);
  const { reading, notices } = guess;
  if (reading.type === "datetime" && notices.length === 0) {
    // First cells such as 01/01/2024 settle no order of day and month, so then only ISO dates are safe.
    const settled = cells.some((cell) => {
      const text = cell.trim();
      return Number.isNaN(parseDatetime(text, true)) !== Number.isNaN(parseDatetime(text, false));
    });
    return { ...guess, onlyYearFirst: !settled };
  }
  if (reading.type !== "number") return undefined;
  if (notices.length === 0) return guess;
  // A later cell may settle the doubt.
  if (notices.some(({ code }) => code === "ambiguous-decimal")) return undefined;
  // Amounts that repeat are quicker read once each, as text.
  if (cells.length < firstCells.length / 2) return undefined;
  const amounts = cells.filter((cell) => !reading.missing.includes(cell.trim()));
  return { ...guess, unit: amounts.map(unitOf).find(Boolean) ?? "" };
}

export function readerFor({ reading, onlyYearFirst, unit }: Guess): CellReader {
  const { decimal } = reading;
  if (!decimal) return new CellReader(reading, onlyYearFirst ? yearFirstDatetime : undefined);
  if (unit === undefined) return new CellReader(reading, (text) => quantity(text, decimal));
  return new CellReader(reading, (text) =>
    isCode(text) || (unitOf(text) ?? unit) !== unit ? NaN : dressedNumber(text, decimal),
  );
}
