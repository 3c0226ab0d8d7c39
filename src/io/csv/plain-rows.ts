/** The quick way through the regular body of a file. It takes only rows that the general way would take just as they are. */
import { Cells } from "../cells/cells.ts";
import { RowSorter, type RowRules } from "../layout/row-sorter.ts";
import type { Separators } from "./records.ts";

/** A batch and its spans stay in the processor's cache. Each also costs a little for each column. */
const batchBytesFor = (width: number) => Math.max(2 ** 17, width * 2 ** 8);

const MINUS = 45;
const isDigit = (byte: number) => byte >= 48 && byte <= 57;
const isLetter = (byte: number) => (byte | 32) >= 97 && (byte | 32) <= 122;

/** The first of the lines that the sorter would not pass on as rows, or would still hold. */
function firstOddRow(cells: Cells, rules: RowRules): number {
  const last = rules.width - 1;
  const headings = rules.headings.map(([first]) => new TextEncoder().encode(first));
  const sorter = new RowSorter(rules);
  const { held } = sorter;
  for (let row = 0; row < cells.rowCount; row++) {
    const length = cells.byteLength(row, 0);
    const first = cells.byte(row, 0, 0);
    const signs = Number(first === MINUS);
    const lead = length > signs ? cells.byte(row, 0, signs) : 0;
    const hasEnd = last > 0 && cells.byteLength(row, last) > 0;
    // The sorter's own first test, as far as single bytes settle it.
    let isPlain = isDigit(lead) || (hasEnd && isLetter(lead));
    for (const heading of headings) if (heading.length === length && heading[0] === first) isPlain = false;
    if (held.length === 0 && (isPlain || sorter.isPlain(cells.text(row, 0), hasEnd))) continue;
    const before = held.length;
    const passed = sorter.rowsOf([cells.row(row)], () => 0, false);
    if (passed.length + held.length <= before) return row - before;
  }
  return cells.rowCount - held.length;
}

/** A batch of the rows at the start of `bytes`, with the bytes and lines that they take. Nothing where there is none. */
export function plainRows(bytes: Uint8Array, format: Separators & RowRules) {
  const { delimiter, newline, quotes, isFramed, width } = format;
  if (!/^[^\x80-\uffff]$/.test(delimiter) || typeof quotes === "string" || isFramed) return undefined;
  const text = bytes.subarray(0, batchBytesFor(width));
  const { cells, endBefore } = Cells.split(text, width, delimiter, newline, quotes !== false);
  const taken = endBefore(firstOddRow(cells, format));
  return cells.rowCount > 0 ? { cells, ...taken } : undefined;
}
