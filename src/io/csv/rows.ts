import { InputError } from "../../base/errors.ts";
import { requireWithinLimits } from "../../base/limits.ts";
import type { Notice } from "../../base/notice.ts";
import { pause } from "../../base/pause.ts";
import { count, quoteList } from "../../base/words.ts";
import { contentOf, likelyContentSize, MOST_CHUNK_BYTES } from "../bytes.ts";
import type { Collector } from "../cells/collectors.ts";
import type { ReadControl } from "../reading.ts";
import type { KeepRow } from "../row-sample.ts";
import { AT_ROW_START, ReadAhead } from "./read-ahead.ts";
import { edgeRowNotices } from "./edge-rows.ts";
import type { Layout } from "./layout.ts";
import { joinOddRows, noOddRows, oddRowNotices } from "./odd-rows.ts";
import { lineEndIn, linePieces } from "./pieces.ts";
import { readPiece, type Piece, type PieceRows, type RowFormat } from "./read-piece.ts";
import { withoutByteOrderMark, type TextFile } from "./text.ts";
import { memoryWatch, type ScanState } from "./watch.ts";

/** A piece costs a little for each column, so those of a wide table are larger. */
function pieceBytesFor(width: number): number {
  return Math.min(Math.max(2 ** 20, width * 2 ** 12), 2 ** 24);
}

function layoutNotices({ encoding }: TextFile, { skipped }: Layout): Notice[] {
  const notices: Notice[] = [];
  if (encoding !== "utf-8") notices.push({ code: "encoding", message: `Read as ${encoding} text.` });
  if (skipped.length > 0) {
    const titles = skipped.flat().filter((cell) => cell.trim() !== "");
    const shown = titles.length > 0 ? `: ${quoteList(titles, 3)}` : "";
    const message = `Left out ${count(skipped.length, "line")} above the table${shown}.`;
    notices.push({ code: "title-lines", message });
  }
  return notices;
}

interface Turn {
  piece: Omit<Piece, "carry">;
  /** One for each of the piece's orders. */
  collectors: Collector[];
  ahead?: Promise<PieceRows | undefined>;
}

interface Scan extends ReadControl, Pick<RowFormat, "keepEmptyRows"> {
  /** Only these rows are collected, and on this thread: no other knows a row's place. */
  keep?: KeepRow;
  /** For a caller that drains the collectors as it goes. The scan waits for it, and keeps no watch on memory. */
  afterPiece?(state: ScanState): Promise<void>;
}

/** The caller's choice among the rows that are not skipped. Skipping takes a pass to count the rows. */
async function keeperFor(text: TextFile, layout: Layout, scan: Scan): Promise<KeepRow | undefined> {
  const { skipRows: { first = 0, last = 0 } = {}, leftOut, ...whole } = layout;
  const { keep, signal, pool, keepEmptyRows } = scan;
  if (first + last === 0 && !leftOut) return keep;
  const countRows = async () => (await scanRows(text, whole, [], { signal, pool, keepEmptyRows })).rowCount;
  const end = first + last === 0 ? Infinity : (await countRows()) - last;
  if (end <= first) throw new InputError(`Skipping ${count(first + last, "row")} leaves none.`);
  let place = 0;
  return (row) => row >= first && row < end && !leftOut?.has(row - first) && (keep?.(place++) ?? true);
}

/** One pass over the table's rows, into the collectors. Pieces are joined in order, whoever read them. */
export async function scanRows(text: TextFile, layout: Layout, collectors: readonly Collector[], scan: Scan) {
  const { file, encoding } = text;
  const { delimiter, newline, quotes, ends, width } = layout;
  const { keepEmptyRows, afterPiece, pieceBytes = pieceBytesFor(width) } = scan;
  const keep = await keeperFor(text, layout, scan);
  const format: RowFormat = { delimiter, newline, quotes, ends, width, encoding, keepEmptyRows };
  const size = await likelyContentSize(file);
  requireWithinLimits({ fileBytes: file.size, columns: width });
  const watch = afterPiece ?? memoryWatch(collectors, scan.budget);
  const threads = new ReadAhead(keep ? undefined : scan.pool, size / pieceBytes);
  const turns: Turn[] = [];
  const odd = noOddRows();
  let carry = { ...AT_ROW_START, above: layout.skipped.length + (layout.header ? 1 : 0) };
  let [rowCount, bytesRead, bytesJoined] = [0, 0, 0];
  let [rowsSeen, shareFetched] = [0, 1];
  let lastRow: string[] = [];
  const keepsNext = keep && (() => keep(rowsSeen++));

  const enqueue = (bytes: Uint8Array) => {
    const wanting = collectors.filter(({ order }) => order);
    const piece = { bytes, format, orders: wanting.map(({ order }) => order!) };
    const isWorthABet = bytesRead > 0 && bytes.length > 0 && carry.pending === "";
    turns.push({ piece, collectors: wanting, ahead: isWorthABet ? threads.read(piece) : undefined });
    bytesRead += bytes.length;
  };

  const joinNext = async () => {
    const turn = turns.shift()!;
    // The bet is lost where the cut fell inside quotes, or above the first row.
    const ahead = carry.pending === "" && carry.above === 0 ? await turn.ahead : undefined;
    const rows = ahead ?? readPiece({ ...turn.piece, carry }, keepsNext);
    const shift = ahead ? carry.line - AT_ROW_START.line : 0;
    carry = { ...rows.carry, line: rows.carry.line + shift };
    joinOddRows(odd, rows.odd, shift);
    rowCount += rows.rowCount;
    lastRow = rows.lastRow ?? lastRow;
    bytesJoined += turn.piece.bytes.length;
    if (!keep) rowsSeen = rowCount;
    requireWithinLimits({ rows: rowsSeen, unzippedBytes: bytesJoined, cellCharacters: carry.pending.length });
    // A gzip file's stated size wraps at 4 GB, but its content is at least in proportion to what was fetched.
    const whole = Math.max(size, bytesJoined / shareFetched);
    const share = afterPiece ? 0.5 : bytesJoined / whole;
    turn.collectors.forEach((collector, at) => collector.join(rows.parts[at], share));
    await watch({ rowCount, bytesRead: bytesJoined, size: whole });
    await pause(scan.signal);
  };

  const content = contentOf(file, (fraction) => {
    // Progress is reported a chunk late.
    shareFetched = Math.min(1, fraction + MOST_CHUNK_BYTES / file.size);
    scan.onProgress?.(fraction);
  });
  const pieces = linePieces(content, pieceBytes, lineEndIn(encoding, newline));
  // A fault in the rows so far comes before one in fetching more, however far ahead the fetching is.
  const nextPiece = () =>
    pieces.next().catch(async (error: unknown) => {
      while (turns.length > 0) await joinNext();
      throw error;
    });
  try {
    for (let next = await nextPiece(); !next.done; next = await nextPiece()) {
      enqueue(bytesRead === 0 ? withoutByteOrderMark(next.value, encoding) : next.value);
      while (turns.length > threads.lead) await joinNext();
    }
    enqueue(new Uint8Array());
    while (turns.length > 0) await joinNext();
  } finally {
    threads.close();
    await pieces.return(undefined);
  }
  if (rowsSeen === 0) throw new InputError("The file has a header but no rows.");
  const notices = [
    ...layoutNotices(text, layout),
    ...oddRowNotices(odd, width),
    ...edgeRowNotices(layout, lastRow),
  ];
  return { rowCount, rowsSeen, notices };
}
