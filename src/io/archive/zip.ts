import { BlobReader, ZipReader } from "@zip.js/zip.js/lib/zip-core-custom.js";
import type { FileEntry } from "@zip.js/zip.js/lib/zip-core-custom.js";
import { quote } from "../../base/words.ts";
import { chunksOf, type StreamedContent } from "../bytes.ts";
import { FileFault } from "../file-fault.ts";
import type { Member } from "./member.ts";

/** The library's own workers would start from blob: addresses, which the site's policy forbids. */
const ON_THIS_THREAD = { useWebWorkers: false };
/** Real writers give an entry's two headers different flags. The checksum shows whether its content is whole. */
const READING = { ...ON_THIS_THREAD, strictness: "tolerant", checkCrc32: true } as const;
const [STORED, DEFLATED] = [0, 8];

/** The library fails an entry that outgrows its stated size, so limits can rely on that size. */
function contentOfEntry(entry: FileEntry): StreamedContent {
  const { filename, uncompressedSize: size } = entry;
  async function* chunks(onProgress?: (fraction: number) => void) {
    if (entry.encrypted) {
      throw new FileFault(`${quote(filename)} is protected by a password. Unzip it first.`);
    }
    if (entry.compressionMethod !== STORED && entry.compressionMethod !== DEFLATED) {
      throw new FileFault(`${quote(filename)} is packed in a way that Tabfit cannot unpack. Unzip it first.`);
    }
    let fail: (error: unknown) => void;
    const { readable, writable } = new TransformStream<Uint8Array, Uint8Array<ArrayBuffer>>({
      start: (controller) => void (fail = (error) => controller.error(error)),
    });
    const written = entry.getData(writable, READING);
    written.catch((error: unknown) => fail(error));
    let done = 0;
    try {
      for await (const chunk of chunksOf(readable)) {
        yield chunk;
        onProgress?.((done += chunk.length) / size);
      }
      await written;
    } catch {
      throw new FileFault(`The zip file is damaged: ${quote(filename)} cannot be unpacked.`);
    }
  }
  return { size, chunks };
}

/** Reads only the list of files. Each is unpacked as it is read. */
export async function unzip(file: Blob): Promise<Member[]> {
  const entries = await new ZipReader(new BlobReader(file), READING).getEntries().catch(() => {
    throw new FileFault("The zip file or Excel workbook is damaged or cut short.");
  });
  return entries.flatMap((entry) =>
    entry.directory ? [] : { name: entry.filename.replaceAll("\\", "/"), content: contentOfEntry(entry) },
  );
}
