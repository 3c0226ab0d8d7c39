import { InputError, messageOf } from "../base/errors.ts";

/** Small enough that a piece's cell strings die in the young generation, where collecting them is free. */
const PIECE_BYTES = 1 << 15;

export function startsWith(bytes: Uint8Array, magic: string): boolean {
  return [...magic].every((character, index) => bytes[index] === character.charCodeAt(0));
}

async function* piecesOf(stream: ReadableStream<Uint8Array<ArrayBuffer>>) {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      for (let start = 0; start < next.value.length; start += PIECE_BYTES) {
        yield next.value.subarray(start, start + PIECE_BYTES);
      }
    }
  } finally {
    // A stream that failed has thrown already, and would only throw the same again.
    await reader.cancel().catch(() => {});
  }
}

/** The file's content in small pieces, unzipped if it is gzipped. */
export async function* contentOf(
  file: Blob,
  onProgress?: (fraction: number) => void,
): AsyncGenerator<Uint8Array> {
  async function* stored() {
    let done = 0;
    for await (const piece of piecesOf(file.stream())) {
      yield piece;
      onProgress?.((done += piece.length) / file.size);
    }
  }
  const gzipped = startsWith(new Uint8Array(await file.slice(0, 2).arrayBuffer()), "\x1f\x8b");
  if (!gzipped) return yield* stored();

  const source = stored();
  const zipped = new ReadableStream<BufferSource>({
    async pull(controller) {
      const next = await source.next();
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: async () => void (await source.return()),
  });
  try {
    yield* piecesOf(zipped.pipeThrough(new DecompressionStream("gzip")));
  } catch (error) {
    throw new InputError(`The gzip file is damaged or cut short (${messageOf(error)}).`);
  }
}

/** The first bytes of the content: `length` of them, unless there are fewer. */
export async function headOf(file: Blob, length: number): Promise<Uint8Array> {
  const head = new Uint8Array(length);
  let size = 0;
  for await (const piece of contentOf(file)) {
    const part = piece.subarray(0, length - size);
    head.set(part, size);
    size += part.length;
    if (size === length) break;
  }
  return head.subarray(0, size);
}
