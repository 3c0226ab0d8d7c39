import { isInputError } from "../../base/errors.ts";
import type { Pool } from "../../platform/pool.ts";
import type { Chunks } from "./pieces.ts";
import { readPieceTask, type Carry, type TextPiece, type PieceRows } from "./read-piece.ts";

/** A thread takes about as long to start and warm up as this many pieces take to read. */
const PIECES_PER_THREAD = 8;
/** More would only wait for the one thread that fetches pieces and joins them. */
const MOST_THREADS = 8;
/** Pieces differ in length by a line or so. */
const HEADROOM = 1.05;

/** What nearly every piece starts from: a line end that was a row's end. */
export const AT_ROW_START: Carry = { pending: "", enough: 0, line: 1, held: [] };

/** Threads that read pieces ahead, on the bet that each starts with a row. */
export class ReadAhead {
  /** Its own, as the host's is closed whenever a training run ends. */
  private pool?: Pool;
  /** Buffers that came back. A new one costs more to map into memory than to fill. */
  private readonly spare: ArrayBuffer[] = [];

  constructor(hostPool: Pool | undefined, pieceCount: number) {
    const size = Math.min(hostPool?.size ?? 0, MOST_THREADS, Math.floor(pieceCount / PIECES_PER_THREAD));
    if (size > 1) this.pool = hostPool?.another(size);
    this.pool?.warm(size);
  }

  /** How many pieces to have under way. */
  get lead(): number {
    return 3 * (this.pool?.size ?? 0);
  }

  /** Gives nothing on any failure: the caller then reads the piece itself, and meets any real fault in its place. */
  async read(chunks: Chunks, piece: Omit<TextPiece, "bytes" | "carry">): Promise<PieceRows | undefined> {
    try {
      if (!this.pool) return undefined;
      // A copy, since the caller needs its own if the bet is lost.
      const bytes = this.copyOf(chunks);
      const { spent, ...rows } = await this.pool.run(
        readPieceTask,
        { ...piece, bytes, format: { ...piece.format, above: 0 }, carry: AT_ROW_START },
        { transfer: [bytes.buffer] },
      );
      this.spare.push(spent);
      return rows;
    } catch (error) {
      if (!isInputError(error)) this.close();
      return undefined;
    }
  }

  private copyOf({ chunks, length }: Chunks): Uint8Array<ArrayBuffer> {
    let buffer = this.spare.pop();
    if (!buffer || buffer.byteLength < length) buffer = new ArrayBuffer(Math.ceil(length * HEADROOM));
    const copy = new Uint8Array(buffer, 0, length);
    let end = 0;
    for (const chunk of chunks) copy.set(chunk, (end += chunk.length) - chunk.length);
    return copy;
  }

  close(): void {
    this.pool?.close();
    this.pool = undefined;
  }
}
