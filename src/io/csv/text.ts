import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/words.ts";
import { contentOf, headOf, startsWith } from "../bytes.ts";
import { refuseOtherFormats, refuseOtherText } from "../format.ts";

const SAMPLE_BYTES = 1 << 16;
const MOST_SAMPLE_BYTES = 1 << 24;
const LEAST_SAMPLE_LINES = 20;

class EncodingError extends InputError {}

export interface TextFile {
  file: Blob;
  encoding: string;
  /** Whole lines from the start, on which the layout and the first guesses rest. */
  sample: string;
}

function markedEncoding(head: Uint8Array): string | undefined {
  if (startsWith(head, "\xef\xbb\xbf")) return "utf-8";
  if (startsWith(head, "\xff\xfe")) return "utf-16le";
  if (startsWith(head, "\xfe\xff")) return "utf-16be";
  // Without a mark, UTF-16 shows by the zero beside every digit and delimiter.
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  const [even, odd] = zeros;
  if (Math.max(even, odd) < head.length / 8 || Math.min(even, odd) > head.length / 50) return undefined;
  return odd > even ? "utf-16le" : "utf-16be";
}

/** Decodes piece after piece; call it with nothing at the end. */
function decoderFor(encoding: string): (bytes?: Uint8Array) => string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(`The encoding ${quote(encoding)} is unknown. Try "utf-8" or "windows-1252".`);
  }
  return (bytes) => {
    try {
      return decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      throw new EncodingError(
        `The file is not valid ${encoding} text: it is binary, damaged, or in another encoding (read.encoding).`,
      );
    }
  };
}

async function sampleOf(file: Blob, encoding: string): Promise<string> {
  for (let length = SAMPLE_BYTES; ; length *= 4) {
    const head = await headOf(file, length);
    const text = decoderFor(encoding)(head);
    if (head.length < length || length >= MOST_SAMPLE_BYTES) return text;
    if (text.split(/\r\n?|\n/, LEAST_SAMPLE_LINES).length === LEAST_SAMPLE_LINES) {
      return text.slice(0, Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r")) + 1);
    }
  }
}

/** Runs `read` on the file as text; again as Windows-1252 if, however late, it proves not to be UTF-8. */
export async function withText<Result>(
  file: Blob,
  chosenEncoding: string | undefined,
  read: (text: TextFile) => Promise<Result>,
): Promise<Result> {
  const head = await headOf(file, 1024);
  if (head.length === 0) throw new InputError("The file is empty.");
  refuseOtherFormats(head);
  const readAs = async (encoding: string) => {
    const sample = await sampleOf(file, encoding);
    refuseOtherText(sample);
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

export async function* textPieces(
  { file, encoding }: TextFile,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<string> {
  const decode = decoderFor(encoding);
  for await (const bytes of contentOf(file, onProgress)) yield decode(bytes);
  yield decode();
}
