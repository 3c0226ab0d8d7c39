import { memoised } from "../../base/memoise.ts";
import type { Notice } from "../../base/notice.ts";
import { count, quote, quoteList } from "../../base/words.ts";
import type { ColumnType } from "../../table/column.ts";
import { parseDatetime, type DateStyle } from "../../table/datetime-text.ts";
import type { ColumnReading } from "../reading.ts";
import { parseBoolean } from "./booleans.ts";
import { dateOfDigits } from "./date-numbers.ts";
import { isMissingSpelling } from "./missing.ts";
import { dressedNumber, isInfinite } from "./numbers.ts";
import { LAST_MOMENT } from "./stored.ts";

/** Gives NaN for text that it does not read. */
export type Parse = (text: string) => number;

const KINDS: Record<ColumnType, string> = {
  integer: "a whole number",
  number: "a number",
  boolean: "true or false",
  datetime: "a date",
  text: "text",
};

const INVISIBLE = String.raw`[\s\0\u200b-\u200f\u202a-\u202e\u2060]`;
const PADDING = new RegExp(`^${INVISIBLE}+|(?<!${INVISIBLE})${INVISIBLE}+$`, "g");

/** Without the spaces around it; `fully`, also without invisible padding, and in one Unicode form. */
export const tidied = (cell: string, fully?: boolean) =>
  fully && /[^\t-\u02ff]/.test(cell) ? cell.replace(PADDING, "").normalize() : cell.trim();

/** With no order of day and month known, 04/03/2024 is not guessed at. */
function unambiguousDatetime(text: string, style: DateStyle): number {
  const [dayFirst, monthFirst] = [parseDatetime(text, true, style), parseDatetime(text, false, style)];
  if (Number.isNaN(dayFirst)) return monthFirst;
  return Number.isNaN(monthFirst) || dayFirst === monthFirst ? dayFirst : NaN;
}

export function parserFor(reading: ColumnReading): Parse {
  const { type, decimal = ".", dayFirst, dateNumbers } = reading;
  if (dateNumbers) {
    const parseSpelt = parserFor({ ...reading, dateNumbers: false });
    return (text) => (Number.isNaN(parseSpelt(text)) ? dateOfDigits(text) : parseSpelt(text));
  }
  if (type === "boolean") return parseBoolean;
  if (type === "datetime")
    return (text) =>
      dayFirst === undefined ? unambiguousDatetime(text, reading) : parseDatetime(text, dayFirst, reading);
  if (type === "number") return (text) => dressedNumber(text, decimal);
  return (text) => {
    const value = dressedNumber(text, decimal);
    return Number.isInteger(value) ? value : NaN;
  };
}

function isWithin(values: Float64Array, most: number): boolean {
  for (let row = 0; row < values.length; row++) if (Math.abs(values[row]) > most) return false;
  return true;
}

/** The cells that a reader altered. */
export interface Tally {
  trimmed: number;
  unread: number;
  firstUnread: string;
  infinite: number;
  /** By spelling, of those that were met. */
  missing?: Map<string, number>;
}

/** Most columns share one list. Tabfit's own spellings are never a value, but a user's may be. */
const spellingsIn = memoised((listed: string[]) => {
  const all = new Set(listed.map((spelling) => spelling.trim()));
  return { all, chosen: [...all].filter((spelling) => !isMissingSpelling(spelling)) };
});

/** Reads one column's cells, and counts each that it alters. `times` is how many rows hold the cell. */
export class CellReader {
  readonly tally: Tally = { trimmed: 0, unread: 0, firstUnread: "", infinite: 0 };
  private readonly missing: ReadonlySet<string>;
  /** A missing value spelt -200 is also missing when it is spelt -200.0. */
  private readonly missingValues?: Map<number, string>;

  constructor(
    readonly reading: ColumnReading,
    private readonly parse: Parse = parserFor(reading),
  ) {
    const { all, chosen } = spellingsIn(reading.missing);
    this.missing = all;
    for (const spelling of chosen)
      if (!Number.isNaN(parse(spelling))) (this.missingValues ??= new Map()).set(parse(spelling), spelling);
  }

  /** Whether no number stands for a missing value. */
  get keepsEveryNumber(): boolean {
    return !this.missingValues;
  }

  text(cell: string, times: number): string | null {
    const text = tidied(cell, this.reading.tidyText);
    if (text !== cell && text.length < cell.normalize().length) this.tally.trimmed += times;
    return text === "" || this.countIfMissing(text, times) ? null : text;
  }

  value(cell: string, times: number): number {
    // Most cells parse as they are, which saves hashing them to look for a missing spelling.
    const direct = cell !== "" && this.keepsEveryNumber ? this.parse(cell) : NaN;
    return Number.isFinite(direct) ? direct : this.oddValue(cell, times);
  }

  /** Values that the file stores as such. */
  stored(values: Float64Array): Float64Array {
    const most = this.reading.type === "datetime" ? LAST_MOMENT : Number.MAX_VALUE;
    if (this.keepsEveryNumber && isWithin(values, most)) return values;
    return values.map((value) => {
      const spelling = this.missingValues?.get(value);
      if (spelling !== undefined) this.countIfMissing(spelling, 1);
      else if (Math.abs(value) > most) this.tally.infinite++;
      else return value;
      return NaN;
    });
  }

  private oddValue(cell: string, times: number): number {
    const text = this.text(cell, times);
    if (text === null) return NaN;
    const value = this.parse(text);
    if (Number.isFinite(value)) {
      const spelling = this.missingValues?.get(value);
      return spelling !== undefined && this.countIfMissing(spelling, times) ? NaN : value;
    }
    if (!Number.isNaN(value) || (this.reading.decimal && isInfinite(text))) this.tally.infinite += times;
    else {
      this.tally.unread += times;
      this.tally.firstUnread ||= text;
    }
    return NaN;
  }

  /** Adds what another reader met in later rows. */
  count(later: Tally): void {
    const { tally } = this;
    tally.trimmed += later.trimmed;
    tally.unread += later.unread;
    tally.firstUnread ||= later.firstUnread;
    tally.infinite += later.infinite;
    for (const [spelling, times] of later.missing ?? []) this.countIfMissing(spelling, times);
  }

  notices(): Notice[] {
    const { name: column, type } = this.reading;
    const { missing } = this.tally;
    const seen = missing ? [...this.missing].filter((spelling) => missing.get(spelling)) : [];
    const kinds: [code: string, cells: number, which: string][] = [
      [
        "missing-spellings",
        seen.reduce((sum, one) => sum + missing!.get(one)!, 0),
        `spelt ${quoteList(seen)}`,
      ],
      ["infinite-values", this.tally.infinite, "with an infinite value"],
      [
        "unreadable-cells",
        this.tally.unread,
        `not readable as ${KINDS[type]}, such as ${quote(this.tally.firstUnread)},`,
      ],
    ];
    return kinds
      .filter(([, cells]) => cells > 0)
      .map(([code, cells, which]) => ({
        code,
        column,
        message: `In ${quote(column)}, ${count(cells, "cell")} ${which} ${cells === 1 ? "is" : "are"} missing.`,
      }));
  }

  private countIfMissing(text: string, times: number): boolean {
    if (!this.missing.has(text)) return false;
    const seen = (this.tally.missing ??= new Map());
    seen.set(text, (seen.get(text) ?? 0) + times);
    return true;
  }
}

export function trimmingNotices(readers: readonly CellReader[]): Notice[] {
  const cells = readers.reduce((sum, reader) => sum + reader.tally.trimmed, 0);
  if (cells === 0) return [];
  return [{ code: "spaces-trimmed", message: `Left out the spaces around ${count(cells, "cell")}.` }];
}
