/** Rows that are empty, short, long or oddly quoted: how many, and the lines of the first few. */
import type { Notice } from "../../base/notice.ts";
import { count } from "../../base/words.ts";
import type { RecordBatch } from "./records.ts";

const LISTED_LINES = 5;
const KINDS = ["blank", "short", "long", "stray-quote"] as const;

interface Oddity {
  total: number;
  lines: number[];
}

export type OddRows = Record<(typeof KINDS)[number], Oddity>;

export function noOddRows(): OddRows {
  const none = () => ({ total: 0, lines: [] });
  return { blank: none(), short: none(), long: none(), "stray-quote": none() };
}

export function noteOddRow(oddity: Oddity, batch: RecordBatch, index: number): void {
  if (oddity.total++ < LISTED_LINES) oddity.lines.push(batch.lineOf(index));
}

export function noteStrayQuotes(odd: OddRows, { strayLines }: RecordBatch): void {
  const oddity = odd["stray-quote"];
  for (const line of strayLines) if (oddity.total++ < LISTED_LINES) oddity.lines.push(line);
}

/** Adds later rows, whose lines were counted `shift` too low. */
export function joinOddRows(odd: OddRows, later: OddRows, shift: number): void {
  for (const kind of KINDS) {
    const lines = [...odd[kind].lines, ...later[kind].lines.map((line) => line + shift)];
    odd[kind] = { total: odd[kind].total + later[kind].total, lines: lines.slice(0, LISTED_LINES) };
  }
}

export function oddRowNotices(odd: OddRows, width: number): Notice[] {
  const found = KINDS.filter((kind) => odd[kind].total > 0);
  // The first number to be formatted loads the locale, which a tidy file need not wait for.
  if (found.length === 0) return [];
  const table = `The table has ${count(width, "column")}`;
  const findings = {
    blank: `Left out ${count(odd.blank.total, "empty row")}`,
    short: `${table}; the cells lacking from ${count(odd.short.total, "short row")} are missing`,
    long: `${table}; the extra cells of ${count(odd.long.total, "long row")} were left out`,
    "stray-quote": `Kept the stray quotes of ${count(odd["stray-quote"].total, "row")} as part of the text`,
  };
  return found.map((kind) => {
    const { total, lines } = odd[kind];
    const where = `line${total > 1 ? "s" : ""} ${lines.join(", ")}${total > LISTED_LINES ? " and others" : ""}`;
    return { code: `${kind}-rows`, message: `${findings[kind]} (${where}).` };
  });
}
