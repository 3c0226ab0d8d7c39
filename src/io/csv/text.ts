import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/words.ts";
import { headOf, isOwnText, startsWith, type Content } from "../bytes.ts";
import { FileFault } from "../file-fault.ts";
import { refuseOtherFormats, refuseOtherText } from "../format.ts";
import { whereToSet } from "../option-hint.ts";

const SAMPLE_BYTES = 1 << 16;
const MOST_SAMPLE_BYTES = 1 << 24;
const LEAST_SAMPLE_LINES = 20;

const BYTE_ORDER_MARKS = new Map([
  ["utf-8", "\xef\xbb\xbf"],
  ["utf-16le", "\xff\xfe"],
  ["utf-16be", "\xfe\xff"],
]);

class EncodingError extends InputError {}

export interface TextFile {
  file: Content;
  encoding: string;
  /** Whole lines from the start, on which the layout and the first guesses rest. */
  sample: string;
}

function markedEncoding(head: Uint8Array): string | undefined {
  for (const [encoding, mark] of BYTE_ORDER_MARKS) if (startsWith(head, mark)) return encoding;
  // Without a mark, UTF-16 shows by the zero beside every digit and delimiter.
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  const [even, odd] = zeros;
  if (Math.max(even, odd) < head.length / 8 || Math.min(even, odd) > head.length / 50) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

function decoderFor(encoding: string, ignoreBOM = false): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM });
  } catch {
    throw new InputError(`The encoding ${quote(encoding)} is unknown. Try "utf-8" or "windows-1252".`);
  }
}

function decoding(encoding: string, decode: () => string): string {
  try {
    return decode();
  } catch {
    throw new EncodingError(
      `The file is not valid ${encoding} text: it is binary, damaged, or in another encoding, which you can name ${whereToSet("encoding")}.`,
    );
  }
}

/** Decodes whole lines from anywhere in a file, so it keeps what looks like a byte order mark. */
export function linesDecoder(encoding: string): (bytes: Uint8Array) => string {
  const decoder = decoderFor(encoding, true);
  // Unstreamed, Node decodes UTF-8 four times as fast, but some versions take Windows-1252 for Latin-1.
  const stream = decoder.encoding !== "utf-8";
  return (bytes) => decoding(encoding, () => decoder.decode(bytes, { stream }) + decoder.decode());
}

export function withoutByteOrderMark(start: Uint8Array, encoding: string): Uint8Array {
  const mark = BYTE_ORDER_MARKS.get(decoderFor(encoding).encoding) ?? "";
  return startsWith(start, mark) ? start.subarray(mark.length) : start;
}

async function sampleOf(file: Content, encoding: string): Promise<string> {
  for (let length = SAMPLE_BYTES; ; length *= 4) {
    const head = await headOf(file, length);
    const decoder = decoderFor(encoding);
    const text = decoding(encoding, () => decoder.decode(head, { stream: true }));
    if (head.length < length || length >= MOST_SAMPLE_BYTES) return text;
    if (text.split(/\r\n?|\n/, LEAST_SAMPLE_LINES).length === LEAST_SAMPLE_LINES) {
      return text.slice(0, Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1);
    }
  }
}

/** Runs `read` on the file as text; again as Windows-1252 if, however late, it proves not to be UTF-8. */
export async function withText<Result>(
  file: Content,
  chosenEncoding: string | undefined,
  read: (text: TextFile) => Promise<Result>,
): Promise<Result> {
  const head = await headOf(file, 1024);
  if (head.length === 0) throw new FileFault("The file is empty.");
  refuseOtherFormats(head);
  const readAs = async (encoding: string) => {
    const sample = await sampleOf(file, encoding);
    if (!isOwnText(file)) refuseOtherText(sample);
    return read({ file, encoding, sample });
  };
  const known = chosenEncoding ?? markedEncoding(head);
  try {
    return await readAs(known ?? "utf-8");
  } catch (error) {
    if (known || !(error instanceof EncodingError)) throw error;
    return readAs("windows-1252");
  }
}
