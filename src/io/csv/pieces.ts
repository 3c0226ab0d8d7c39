/** Cuts a file's bytes after line ends, where any encoding can be decoded afresh. */
import { concatenate } from "../../base/arrays.ts";
import { requireWithinLimits } from "../../base/limits.ts";
import type { Separators } from "./records.ts";

/** The bytes of a line end. */
export function lineEndIn(encoding: string, newline: Separators["newline"]): number[] {
  const code = newline.charCodeAt(0);
  const { encoding: name } = new TextDecoder(encoding);
  return name === "utf-16le" ? [code, 0] : name === "utf-16be" ? [0, code] : [code];
}

/** The place after the first line end from `from` on, if there is one. */
export function nextLineStart(
  bytes: Uint8Array,
  from: number,
  lineEnd: readonly number[],
): number | undefined {
  const { length } = lineEnd;
  for (let at = from - (from % length); at + length <= bytes.length; at += length) {
    if (bytes[at] === lineEnd[0] && bytes[at + length - 1] === lineEnd[length - 1]) return at + length;
  }
  return undefined;
}

/** No thread can read the first piece ahead, and none can start while it is being read. */
const FIRST_PIECE_BYTES = 1 << 14;

/** Pieces of whole lines: a small one, then each of at least `usualSize` bytes, and then whatever is left. */
export async function* linePieces(
  content: AsyncIterable<Uint8Array>,
  usualSize: number,
  lineEnd: readonly number[],
): AsyncGenerator<Uint8Array> {
  let held: Uint8Array[] = [];
  let heldBytes = 0;
  let size = Math.min(usualSize, FIRST_PIECE_BYTES);
  let enough = size;
  for await (const chunk of content) {
    held.push(chunk);
    heldBytes += chunk.length;
    if (heldBytes <= enough) continue;
    let rest = concatenate(held);
    for (let end; (end = nextLineStart(rest, size, lineEnd)); rest = rest.subarray(end)) {
      yield rest.subarray(0, end);
      size = usualSize;
    }
    [held, heldBytes] = [[rest], rest.length];
    requireWithinLimits({ cellCharacters: heldBytes / lineEnd.length });
    // Doubling keeps a huge line from taking quadratic time.
    enough = Math.max(size, 2 * heldBytes);
  }
  if (heldBytes > 0) yield concatenate(held);
}
