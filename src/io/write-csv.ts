import { cellText, type Column } from "../table/column.ts";
import type { Table } from "../table/table.ts";

const CELLS_PER_CHUNK = 1 << 15;

/** A signed number is no formula, with either decimal mark; nor is a lone sign. */
const HARMLESS = /^\s*[+-]([\d.,]+(e[+-]?\d+)?)?\s*$/i;

function startsFormula(text: string): boolean {
  return /^(?:[\t\r]|\s*[=+\-@＝＋－＠])/.test(text) && !HARMLESS.test(text);
}

function field(text: string, raw: boolean): string {
  const safe = !raw && startsFormula(text) ? `'${text}` : text;
  // Semicolons and tabs are quoted too, as a spreadsheet may split there and find a formula behind them.
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function cellWriter(column: Column, raw: boolean): (row: number) => string {
  if (column.type !== "text") {
    // -Infinity starts with a sign, and so does a year outside 0 to 9999.
    const mayBeSigned = (value: number) => value === -Infinity || column.type === "datetime";
    return (row) => {
      const text = cellText(column, row) ?? "";
      return mayBeSigned(column.values[row]) ? field(text, raw) : text;
    };
  }
  const fields = column.levels.map((level) => field(level, raw));
  return (row) => (column.codes[row] < 0 ? "" : fields[column.codes[row]]);
}

/** Many readers skip a blank line, so a lone empty cell is quoted. */
function line(fields: readonly string[]): string {
  return `${fields.join(",") || '""'}\n`;
}

export interface CsvOptions {
  raw?: boolean;
  /** False for rows that continue others. */
  header?: boolean;
}

/** Clean CSV in pieces. Unless `raw`, text that a spreadsheet would run as a formula gets a `'` before it. */
export function* csvChunks(table: Table, { raw = false, header = true }: CsvOptions = {}): Iterable<string> {
  const { names, rowCount } = table;
  if (header) yield line(names.map((name) => field(name, raw)));
  const writers = names.map((name) => cellWriter(table.column(name), raw));
  const step = Math.ceil(CELLS_PER_CHUNK / Math.max(1, names.length));
  for (let start = 0; start < rowCount; start += step) {
    const lines: string[] = [];
    for (let row = start; row < Math.min(start + step, rowCount); row++) {
      lines.push(line(writers.map((write) => write(row))));
    }
    yield lines.join("");
  }
}
