import { gunzip } from "../platform/gunzip.ts";
import { FileFault } from "./file-fault.ts";

/** A stream may give a whole file at once. */
export const MOST_CHUNK_BYTES = 1 << 16;
/** Deflate packs no tighter. */
const MOST_INFLATION = 1032;

/** Bytes that are made as they are read: a file in a zip archive. */
export interface StreamedContent {
  /** May be only a forecast. */
  size: number;
  chunks(onProgress?: (fraction: number) => void): AsyncGenerator<Uint8Array>;
}

export type Content = Blob | StreamedContent;

export function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((character, index) => bytes[index] === character.charCodeAt(0));
}

export async function* chunksOf(stream: ReadableStream<Uint8Array<ArrayBuffer>>) {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      for (let start = 0; start < next.value.length; start += MOST_CHUNK_BYTES) {
        yield next.value.subarray(start, start + MOST_CHUNK_BYTES);
      }
    }
  } finally {
    // A stream that failed has thrown already, and would only throw the same again.
    await reader.cancel().catch(() => {});
  }
}

export async function isGzipped(file: Content): Promise<boolean> {
  const head =
    "chunks" in file ? await headOf(file, 2) : new Uint8Array(await file.slice(0, 2).arrayBuffer());
  return startsWith(head, "\x1f\x8b");
}

/** Only a forecast for a gzip file, whose last bytes give the size of its last part, less any multiple of 4 GB. */
export async function likelyContentSize(file: Content): Promise<number> {
  const { size } = file;
  if ("chunks" in file || size < 4 || !(await isGzipped(file))) return size;
  const stated = new DataView(await file.slice(size - 4).arrayBuffer()).getUint32(0, true);
  return stated > size * MOST_INFLATION ? size : Math.max(size, stated);
}

/** The file's content in small chunks, unzipped if it is gzipped. */
export async function* contentOf(
  file: Content,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<Uint8Array> {
  if ("chunks" in file) return yield* file.chunks(onProgress);
  async function* stored(blob: Blob) {
    let done = 0;
    for await (const chunk of chunksOf(blob.stream())) {
      yield chunk;
      onProgress?.((done += chunk.length) / file.size);
    }
  }
  if (!(await isGzipped(file))) return yield* stored(file);

  try {
    yield* gunzip(stored(file), MOST_CHUNK_BYTES);
  } catch {
    throw new FileFault("The gzip file is damaged or cut short.");
  }
}

/** The first bytes of the content: `length` of them, unless there are fewer. */
export async function headOf(file: Content, length: number): Promise<Uint8Array> {
  const head = new Uint8Array(length);
  let size = 0;
  for await (const chunk of contentOf(file)) {
    const part = chunk.subarray(0, length - size);
    head.set(part, size);
    size += part.length;
    if (size === length) break;
  }
  return head.subarray(0, size);
}
