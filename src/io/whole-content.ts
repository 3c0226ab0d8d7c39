import { pause } from "../base/pause.ts";
import { byteSize } from "../base/words.ts";
import { memoryBudget } from "../platform/memory.ts";
import { contentOf, type Content } from "./bytes.ts";
import { FileFault } from "./file-fault.ts";

/** The rest of the memory is for the table. */
const MOST_SHARE = 1 / 4;

/** Unzipped into memory, for a format that cannot be read as a stream. */
export async function wholeContent(content: Content, signal?: AbortSignal): Promise<Blob> {
  const { bytes, holder } = memoryBudget();
  const requireRoom = (size: number) => {
    if (size <= bytes * MOST_SHARE) return;
    throw new FileFault(
      `The file unzips to ${byteSize(size)} or more, and ${holder} can hold ${byteSize(bytes * MOST_SHARE)} of it. Unzip it first.`,
    );
  };
  requireRoom(content.size);
  const chunks: Blob[] = [];
  let size = 0;
  for await (const chunk of contentOf(content)) {
    requireRoom((size += chunk.length));
    chunks.push(new Blob([chunk as BlobPart]));
    await pause(signal);
  }
  return new Blob(chunks);
}
