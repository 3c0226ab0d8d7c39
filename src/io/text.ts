/** A file's bytes as UTF-8, whatever its encoding. */
import { concatenate } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { quote } from "../base/words.ts";
import { contentOf, startsWith, type Content } from "./bytes.ts";
import { ADVICE } from "./format.ts";
import { readingRemedy, whereToSet } from "./option-hint.ts";

/** By the detector's names. Each further one would be mistaken for some of these in a file with few letters. */
const DETECTED: Record<string, string> = {
  "utf-8": "utf-8",
  "utf-8-sig": "utf-8",
  "utf-16": "utf-16",
  "utf-16-le": "utf-16le",
  "utf-16-be": "utf-16be",
  cp1252: "windows-1252",
  cp1251: "windows-1251",
  cp932: "shift_jis",
  gb18030: "gb18030",
};
const WESTERN = "windows-1252";
/** To the detector, a lone `città` is Russian. Another script has about half its words' bytes beyond ASCII, or more. */
const OTHER_SCRIPT = { share: 0.45, confidence: 0.02 };
const JUDGED_BYTES = 1 << 18;

export const isDetected = (encoding: string) => Object.values(DETECTED).includes(encoding);

/** Such bytes are the same text in every encoding but UTF-16, which shows by zeros from its start. */
function isAscii(bytes: Uint8Array): boolean {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [bits, at] = [0, 0];
  for (; at < bytes.length % 8; at++) bits |= bytes[at];
  for (; at < bytes.length; at += 8) bits |= view.getInt32(at, true) | view.getInt32(at + 4, true);
  return (bits & 0x80808080) === 0;
}

/** The distinct words that are not ASCII, which a table's digits would drown. */
function evidenceIn(bytes: Uint8Array): Uint8Array {
  const words = new TextDecoder("utf-16le").decode(new Uint16Array(bytes)).split(/[\0\n\r\t,;" ]/);
  const telling = new Set(words.filter((word) => /[\x80-\xff]/.test(word)));
  // The detector forgives a last character that is cut short.
  const end = bytes.length < JUDGED_BYTES ? "    " : "";
  return Uint8Array.from([...telling].join(" ") + end, (character) => character.charCodeAt(0));
}

/** Nothing for ASCII with a stray zero. */
async function encodingOf(bytes: Uint8Array, mayBeWide: boolean): Promise<string | undefined> {
  const words = evidenceIn(bytes);
  // The detector is a megabyte, which the usual file should not wait for.
  if (!mayBeWide && !new TextDecoder().decode(words, { stream: true }).includes("\ufffd")) return "utf-8";
  const { chardet } = await import("jschardet");
  const options = { includeEncodings: Object.keys(DETECTED), compatNames: false };
  const { encoding, confidence } = chardet.detect(mayBeWide ? bytes : words, options);
  if (encoding === null) throw new InputError(`The file is binary, not a text table. ${ADVICE}`);
  if (encoding === "utf-16") return bytes[0] === 0xfe ? "utf-16be" : "utf-16le";
  if (isAscii(bytes) && !encoding.startsWith("utf-16")) return undefined;
  const share = words.filter((byte) => byte > 127).length / words.length;
  const isLikely = share >= OTHER_SCRIPT.share && confidence > OTHER_SCRIPT.confidence;
  return isLikely || encoding.startsWith("utf") ? DETECTED[encoding] : WESTERN;
}

/** Gives the text that bytes complete. With none, it ends the text. */
export function decoderFor(encoding: string, stream = false): (bytes?: Uint8Array) => string {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true, ignoreBOM: !stream });
  } catch {
    throw new InputError(`The encoding ${quote(encoding)} is unknown. Try "utf-8" or "windows-1252".`);
  }
  return (bytes) => {
    try {
      return decoder.decode(bytes, { stream: stream && bytes !== undefined });
    } catch {
      const error = new InputError(
        `The file is not valid ${encoding} text throughout: it is binary, damaged, or in another encoding, which you can name ${whereToSet("encoding")}.`,
      );
      error.remedies = [readingRemedy(`Read it as ${WESTERN}`, { encoding: WESTERN })];
      throw error;
    }
  };
}

export class TextFile {
  private readonly isChosen: boolean;

  /** An `encoding` that is left open is detected at the first bytes that are not ASCII. If not Unicode, it is the `usual` one. */
  constructor(
    readonly file: Content,
    public encoding?: string,
    private readonly usual = "utf-8",
  ) {
    this.isChosen = encoding !== undefined;
  }

  /** Without a byte order mark. UTF-8 is passed on unchecked, to be decoded on any thread. */
  async *chunks(onProgress?: (fraction: number) => void): AsyncGenerator<Uint8Array> {
    const content = this.withEncoding(contentOf(this.file, onProgress));
    let decode: ReturnType<typeof decoderFor> | undefined;
    let isFirst = true;
    for await (const chunk of content) {
      if ((this.encoding ?? "utf-8") === "utf-8")
        yield isFirst && startsWith(chunk, "\xef\xbb\xbf") ? chunk.subarray(3) : chunk;
      else yield new TextEncoder().encode((decode ??= decoderFor(this.encoding!, true))(chunk));
      isFirst = false;
    }
    decode?.();
  }

  /** Holds chunks back from the first that is not ASCII, until the encoding is known. */
  private async *withEncoding(content: AsyncIterable<Uint8Array>) {
    let held: Uint8Array[] = [];
    let heldBytes = 0;
    let mayBeWide: boolean | undefined;
    const release = async () => {
      const bytes = concatenate(held);
      [held, heldBytes] = [[], 0];
      const found = await encodingOf(bytes.subarray(0, JUDGED_BYTES), !!mayBeWide);
      this.encoding = found && !/utf-/.test(found + this.usual) ? this.usual : found;
      mayBeWide = false;
      return bytes;
    };
    for await (const chunk of content) {
      mayBeWide ??= chunk.includes(0);
      if (held.length === 0 && (this.encoding || (!mayBeWide && isAscii(chunk)))) yield chunk;
      else if (held.push(chunk) && (heldBytes += chunk.length) >= JUDGED_BYTES) yield await release();
    }
    if (held.length > 0) yield await release();
  }

  notices(): Notice[] {
    const { encoding = "utf-8" } = this;
    if (encoding === "utf-8") return [];
    const isOpen = !this.isChosen && encoding !== WESTERN && !encoding.startsWith("utf");
    return [
      {
        code: "encoding",
        message: `Read as ${encoding} text. If its letters look wrong, name its encoding ${whereToSet("encoding")}.`,
        ...(isOpen && { remedies: [readingRemedy(`Read it as ${WESTERN}`, { encoding: WESTERN })] }),
      },
    ];
  }
}
