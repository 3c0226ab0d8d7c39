import { pause } from "../../base/pause.ts";
import { contentOf, isOwnText } from "../bytes.ts";
import { lineEndIn, linePieces } from "./pieces.ts";
import type { Separators } from "./records.ts";
import { linesDecoder, type TextFile } from "./text.ts";

const PIECE_BYTES = 2 ** 16;

/** Throws now what reading would throw later, if the whole of a file taken for UTF-8 is not. */
export async function requireDecodable(
  { file, encoding }: TextFile,
  { newline }: Separators,
  signal?: AbortSignal,
): Promise<void> {
  if (encoding !== "utf-8" || isOwnText(file)) return;
  const decode = linesDecoder(encoding);
  for await (const piece of linePieces(contentOf(file), PIECE_BYTES, lineEndIn(encoding, newline))) {
    decode(piece);
    await pause(signal);
  }
}
