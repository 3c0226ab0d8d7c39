/** A line of JSON that names the format and sizes the parts, then the parts, each gzipped and so checksummed. */
import { z } from "zod";
import { InputError } from "./errors.ts";
import { pause } from "./pause.ts";
import { parseDocument, validate } from "./validate.ts";

export interface PartsFormat {
  /** For messages, as in "run". */
  noun: string;
  format: string;
  version: number;
}

type Bytes = Uint8Array<ArrayBuffer>;

const MOST_HEAD_BYTES = 2 ** 16;
const MOST_PART_BYTES = 2 ** 30;
const PIECE_BYTES = 2 ** 19;

export function zipPart(bytes: Bytes): Promise<Blob> {
  let at = 0;
  const pieces = new ReadableStream<BufferSource>({
    async pull(stream) {
      await pause();
      if (at >= bytes.length) stream.close();
      else stream.enqueue(bytes.subarray(at, (at += PIECE_BYTES)));
    },
  });
  return new Response(pieces.pipeThrough(new CompressionStream("gzip"))).blob();
}

export function joinParts({ format, version }: PartsFormat, parts: Blob[]): Blob {
  return new Blob([
    JSON.stringify({ format, version, parts: parts.map(({ size }) => size) }),
    "\n",
    ...parts,
  ]);
}

async function unzipPart(part: Blob): Promise<Bytes> {
  let size = 0;
  const capped = new TransformStream<Bytes, Bytes>({
    transform(piece, stream) {
      if ((size += piece.length) > MOST_PART_BYTES) throw new RangeError("The part is too large.");
      stream.enqueue(piece);
    },
  });
  const pieces = part.stream().pipeThrough(new DecompressionStream("gzip")).pipeThrough(capped);
  return new Uint8Array(await new Response(pieces).arrayBuffer());
}

/** Checks the format, the version and the length, and gives a reader of single parts. */
export async function openParts(file: Blob, { noun, format, version }: PartsFormat) {
  const start = new Uint8Array(await file.slice(0, MOST_HEAD_BYTES).arrayBuffer());
  const headBytes = start.indexOf(10) + 1;
  const { parts, version: stored } = validate(
    z.strictObject({
      format: z.string(),
      version: z.int().min(1).max(version),
      parts: z.array(z.int().min(1)),
    }),
    parseDocument(new TextDecoder().decode(start.subarray(0, headBytes)), noun, format, version),
    `The ${noun} file`,
  );
  const edges = [headBytes];
  for (const size of parts) edges.push(edges.at(-1)! + size);
  if (file.size !== edges.at(-1))
    throw new InputError(`The ${noun} file was ${file.size < edges.at(-1)! ? "cut short" : "added to"}.`);

  const part = async <Value>(index: number, decode: (bytes: Bytes) => Value): Promise<Value> => {
    try {
      if (index >= parts.length) throw new RangeError("There is no such part.");
      return decode(await unzipPart(file.slice(edges[index], edges[index + 1])));
    } catch (cause) {
      throw new InputError(`The ${noun} file is damaged: its part ${index + 1} cannot be read.`, { cause });
    }
  };
  return { part, version: stored };
}
