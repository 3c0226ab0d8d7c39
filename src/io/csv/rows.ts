import { concatenate } from "../../base/arrays.ts";
import { requireWithinLimits } from "../../base/limits.ts";
import { MOST_CHUNK_BYTES } from "../bytes.ts";
import type { Piece, PieceRequest } from "../source.ts";
import type { TextFile } from "../text.ts";
import { AT_ROW_START, ReadAhead } from "./read-ahead.ts";
import { joinTallies, type Findings } from "../layout/left-out.ts";
import { linePieces, type Chunks } from "./pieces.ts";
import { readPiece, type PieceRows, type TextPiece } from "./read-piece.ts";

/** A piece costs a little for each column, so those of a wide table are larger. */
const pieceBytesFor = (width: number) => Math.min(Math.max(2 ** 20, width * 2 ** 12), 2 ** 24);

/** One pass over the table's rows. Pieces come in order, whoever read them. */
export async function* piecesOfText(
  text: TextFile,
  size: number,
  format: TextPiece["format"],
  { orders, keeps, pool, pieceBytes = pieceBytesFor(format.width) }: PieceRequest,
  found: Findings,
): AsyncGenerator<Piece> {
  requireWithinLimits({ fileBytes: text.file.size });
  // No other thread knows a row's place.
  const threads = new ReadAhead(keeps ? undefined : pool, size / pieceBytes);
  const turns: { bytes: Chunks; ahead?: Promise<PieceRows | undefined> }[] = [];
  const isAtRowStart = () => carry.pending === "" && carry.held.length === 0 && carry.line > format.above;
  let carry = { ...AT_ROW_START, line: 1 };
  let [bytesRead, shareFetched] = [0, 1];
  found.tally = {};

  async function* joinAllBut(lead: number) {
    while (turns.length > lead) {
      const turn = turns.shift()!;
      // The bet is lost where the cut fell inside quotes, above the first row, or after a line in doubt.
      const ahead = isAtRowStart() ? await turn.ahead : undefined;
      const rows =
        ahead ?? readPiece({ bytes: concatenate(turn.bytes.chunks), format, orders, carry }, keeps);
      const shift = ahead ? carry.line - AT_ROW_START.line : 0;
      const held = rows.carry.held.map(({ line, cells }) => ({ line: line + shift, cells }));
      carry = { ...rows.carry, held, line: rows.carry.line + shift };
      joinTallies(found.tally, rows.tally, shift);
      found.lastRow = rows.lastRow ?? found.lastRow;
      bytesRead += turn.bytes.length;
      requireWithinLimits({ unzippedBytes: bytesRead, cellCharacters: carry.pending.length });
      // A gzip file's stated size wraps at 4 GB, but its content is at least in proportion to what was fetched.
      const whole = Math.max(size, bytesRead / shareFetched);
      yield { rowCount: rows.rowCount, parts: rows.parts, bytesRead, size: whole };
    }
  }

  // Progress is reported a chunk late.
  const content = text.chunks(
    (share) => (shareFetched = Math.min(1, share + MOST_CHUNK_BYTES / text.file.size)),
  );
  const pieces = linePieces(content, pieceBytes, format.newline);
  try {
    for (let isFirst = true; ; isFirst = false) {
      // A fault in the rows so far comes before one in fetching more, however far ahead the fetching is.
      const next = pieces.next();
      const bytes = await next.then(
        ({ value }) => value,
        () => undefined,
      );
      if (!bytes) {
        yield* joinAllBut(0);
        await next;
        break;
      }
      const isWorthABet = !isFirst && carry.pending === "";
      turns.push({ bytes, ahead: isWorthABet ? threads.read(bytes, { format, orders }) : undefined });
      yield* joinAllBut(threads.lead);
    }
    turns.push({ bytes: { chunks: [new Uint8Array()], length: 0 } });
    yield* joinAllBut(0);
  } finally {
    threads.close();
    await pieces.return();
  }
}
