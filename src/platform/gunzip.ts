/** A Buffer's constructor is deprecated, so code that copies an array by its own kind must not meet one. */
export async function* plainBytes(chunks: AsyncIterable<Uint8Array<ArrayBuffer>>) {
  for await (const { buffer, byteOffset, length } of chunks) yield new Uint8Array(buffer, byteOffset, length);
}

/**
 * Unzips with Node's own streams; nothing in a browser. Node 20's DecompressionStream takes in a gigabyte of its
 * input ahead of the reader, which would defeat reading in bounded memory.
 */
export function nodeGunzip(source: AsyncIterable<Uint8Array>, chunkSize: number) {
  const node = globalThis.process as NodeJS.Process | undefined;
  if (!node?.getBuiltinModule) return undefined;
  const gunzip = node.getBuiltinModule("zlib").createGunzip({ chunkSize });
  // A failure reaches whoever reads the result.
  return plainBytes(node.getBuiltinModule("stream").pipeline(source, gunzip, () => {}));
}
