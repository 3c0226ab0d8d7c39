/** Between the text of a field and the value that it stands for. */
import { formatCount } from "../../src/present/format.ts";

export type Parsed<Value> = { value: Value; problem?: undefined } | { problem: string };

export interface Syntax<Value> {
  format(value: Value): string;
  parse(text: string): Parsed<Value>;
}

/** Text as it is typed, unless `problemOf` objects. */
export const checkedText = (problemOf?: (text: string) => string | undefined): Syntax<string> => ({
  format: (text) => text,
  parse(value) {
    const problem = problemOf?.(value);
    return problem === undefined ? { value } : { problem };
  },
});

/** Takes 10,000 and 0,25 too, and 25% for a share. NaN for anything else. */
export function numberIn(text: string, isShare = false): number {
  const trimmed = text.trim().replace("−", "-");
  if (isShare && trimmed.endsWith("%")) return Number((numberIn(trimmed.slice(0, -1)) / 100).toPrecision(15));
  const isGrouped = /^[+-]?[1-9]\d{0,2}(,\d{3})+$/.test(trimmed);
  const plain = trimmed.replaceAll(",", isGrouped ? "" : ".");
  return /^[\d.e+-]+$/i.test(plain) && Math.abs(Number(plain)) < 2 ** 53 ? Number(plain) : NaN;
}

export const numbers = (
  rule: string,
  accepts: (value: number) => boolean,
  isShare = false,
): Syntax<number> => ({
  format: String,
  parse(text) {
    const value = numberIn(text, isShare);
    return accepts(value) ? { value } : { problem: `Give ${rule}.` };
  },
});

export function wholeNumbers(min = -Infinity, max = Infinity): Syntax<number> {
  const range =
    max < Infinity ? ` from ${min} to ${formatCount(max)}` : min > -Infinity ? ` of at least ${min}` : "";
  return numbers(
    `a whole number${range}`,
    (value) => Number.isInteger(value) && value >= min && value <= max,
  );
}

/** An empty field stands for no value. */
export const optional = <Value>(syntax: Syntax<Value>): Syntax<Value | undefined> => ({
  format: (value) => (value === undefined ? "" : syntax.format(value)),
  parse: (text) => (text.trim() === "" ? { value: undefined } : syntax.parse(text)),
});

/** A list of cells as a file spells them. A comma between digits is part of a number, as in `-200,0`. */
export const SPELLINGS: Syntax<string[]> = {
  format: (spellings) => spellings.join(", "),
  parse: (text) => ({
    value: text
      .split(/;|(?<!\d),|,(?!\d)/)
      .map((piece) => piece.trim())
      .filter(Boolean),
  }),
};
