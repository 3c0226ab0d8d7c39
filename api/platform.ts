import { InputError } from "../src/base/errors.ts";
import { quote } from "../src/base/words.ts";
import type { Pool } from "../src/platform/pool.ts";
import type { Data } from "./tabfit.d.ts";

/** How Node or a browser reads. It is apart from how they train, so that a bundle can leave that out. */
export interface Platform {
  openPath(path: string): Promise<Blob>;
  /** Threads for a large file. */
  readingPool?(): Pool;
}

const FORMS = "text, bytes, a Blob or, under Node, { path }";

/** A string is never taken for a path, so that text from a stranger cannot name a file. */
export async function blobOf(platform: Platform, data: Data, otherForms = ""): Promise<Blob> {
  if (data instanceof Blob) return data;
  if (typeof data === "string" && /^[^\n\r{]{1,500}\.[a-z]{2,8}$/i.test(data)) {
    throw new InputError(
      `A string is read as a file's text, but ${quote(data)} looks like its name. Pass a Blob or, under Node, { path }.`,
    );
  }
  if (typeof data === "string" || data instanceof ArrayBuffer || ArrayBuffer.isView(data))
    return new Blob([data as BlobPart]);
  if (typeof data?.path === "string") return platform.openPath(data.path);
  throw new InputError(`The data must be ${otherForms}${FORMS}.`);
}
