/** Cuts a file's bytes after line ends. */
import { requireWithinLimits } from "../../base/limits.ts";

/** The place after the first line end from `from` on, if there is one. */
export const nextLineStart = (bytes: Uint8Array, from: number, newline: string) =>
  bytes.indexOf(newline.charCodeAt(0), from) + 1 || undefined;

export interface Chunks {
  chunks: Uint8Array[];
  length: number;
}

/** No thread can read the first piece ahead, and none can start while it is being read. */
const FIRST_PIECE_BYTES = 1 << 14;

/**
 * Pieces of whole lines: a small one, then each of at least `usualSize` bytes, and then whatever is left.
 * A piece stays in its chunks, as it may only have to be copied to a thread.
 */
export async function* linePieces(content: AsyncIterable<Uint8Array>, usualSize: number, newline: string) {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  let size = Math.min(usualSize, FIRST_PIECE_BYTES);
  for await (let rest of content) {
    for (
      let end;
      (end = nextLineStart(rest, Math.max(0, size - heldBytes), newline));
      rest = rest.subarray(end)
    ) {
      yield { chunks: [...held, rest.subarray(0, end)], length: heldBytes + end };
      [held, heldBytes, size] = [[], 0, usualSize];
    }
    held.push(rest);
    heldBytes += rest.length;
    if (heldBytes > size) requireWithinLimits({ cellCharacters: heldBytes });
  }
  if (heldBytes > 0) yield { chunks: held, length: heldBytes };
}
