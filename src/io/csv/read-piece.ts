/** Splits and types one piece of a file, on whichever thread. */
import { InputError } from "../../base/errors.ts";
import type { PoolTask } from "../../platform/pool.ts";
import { Cells } from "../cells/cells.ts";
import { collectorFor, type Order } from "../cells/collectors.ts";
import { readingRemedy, whereToSet } from "../option-hint.ts";
import { decoderFor } from "../text.ts";
import { note, type Line } from "../layout/left-out.ts";
import { nextLineStart } from "./pieces.ts";
import { plainRows } from "./plain-rows.ts";
import { splitRecords, type Separators } from "./records.ts";
import { RowSorter, type RowRules } from "../layout/row-sorter.ts";

/** Small enough that a batch's cell strings die in the young generation. Each also costs a little for each column. */
const batchBytesFor = (width: number) => Math.max(2 ** 15, width * 2 ** 6);

/** What a piece leaves to the next. */
export interface Carry {
  /** Text that is not yet split, from a record's start, and its line. */
  pending: string;
  line: number;
  /** An unfinished record is tried again only at this length, or a huge cell would take quadratic time. */
  enough: number;
  held: Line[];
}

export interface TextPiece {
  /** Whole lines. No bytes at all mark the file's end. */
  bytes: Uint8Array;
  /** `above` counts the lines before the first row. */
  format: Separators & RowRules & { above: number };
  orders: Order[];
  carry: Carry;
}

function refuseQuote(line: number, fault: string): never {
  const message = `Line ${line}: a cell opens with a quote (") that is ${fault}. Close it, or have quotes read as plain text ${whereToSet("quotes")}.`;
  throw Object.assign(new InputError(message), {
    remedies: [readingRemedy("Read quotes as plain text", { quotes: false })],
  });
}

/** `keeps` is asked once for each row, in order. */
export function readPiece({ bytes, format, orders, carry }: TextPiece, keeps?: () => boolean) {
  const [decode, collectors, isEnd] = [decoderFor("utf-8"), orders.map(collectorFor), bytes.length === 0];
  const sorter = new RowSorter(format, [...carry.held]);
  const lineAfter = (place: number) => nextLineStart(bytes, place, format.newline) ?? bytes.length;
  let { pending, line, enough } = carry;
  let [start, rowCount] = [0, 0];
  for (; line <= format.above && start < bytes.length; line++) start = lineAfter(start);
  function collect(cells: Cells) {
    if (keeps) cells.filter(keeps);
    for (const collector of collectors) collector.add(cells, isEnd ? 1 : start / bytes.length);
    rowCount += cells.rowCount;
  }
  do {
    const plain = pending === "" && sorter.held.length === 0 && plainRows(bytes.subarray(start), format);
    if (plain) {
      const { cells, size, lines } = plain;
      [start, line] = [start + size, line + lines];
      sorter.lastRow = cells.row(cells.rowCount - 1);
      collect(cells);
      continue;
    }
    pending += decode(bytes.subarray(start, (start = lineAfter(start + batchBytesFor(format.width)))));
    if (pending.length < enough && !isEnd) continue;
    if (pending !== "" && !pending.endsWith(format.newline)) pending += format.newline;
    const { records, lineOf, rest, badLine, strayLines } = splitRecords(pending, format);
    if (badLine !== undefined) refuseQuote(line + badLine, "not closed at the cell's end");
    for (const stray of strayLines) note(sorter.tally, "stray-quote-rows", { line: line + stray, cells: [] });
    const rows = sorter.rowsOf(records, (index) => line + lineOf(index), isEnd);
    if (rows.length > 0) collect(Cells.of(rows, format.width));
    [pending, enough, line] = [rest, 2 * rest.length, line + lineOf(records.length)];
  } while (start < bytes.length);
  if (isEnd && pending !== "") refuseQuote(line, "never closed");
  const { tally, held, lastRow } = sorter;
  return {
    rowCount,
    lastRow,
    tally,
    parts: collectors.map((collector) => collector.drain()),
    carry: { pending, line, enough, held },
  };
}

export type PieceRows = ReturnType<typeof readPiece>;

/** Hands the piece's buffer back, to be filled again. */
export const readPieceTask: PoolTask<TextPiece, PieceRows & { spent: ArrayBuffer }> = {
  name: "read-piece",
  run: (piece) => ({ ...readPiece(piece), spent: piece.bytes.buffer as ArrayBuffer }),
  handsOver: ({ parts, spent }) => [
    spent,
    ...parts
      .flatMap((part) => ("codes" in part ? [part.codes, part.numbers ?? []].flat() : [part.values]))
      .map(({ buffer }) => buffer as ArrayBuffer),
  ],
};
