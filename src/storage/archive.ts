/** A project as one file: a zip of its record, which comes first, and its parts. */
import {
  BlobReader,
  BlobWriter,
  TextReader,
  ZipReader,
  ZipWriter,
} from "@zip.js/zip.js/lib/zip-core-native.js";
import { InputError, isInputError } from "../base/errors.ts";
import type { Parts } from "./project.ts";
import { RECORD_ENTRY } from "./recognise.ts";
import type { Written } from "./write-record.ts";

const PARTS_FOLDER = "parts/";
const MOST_RECORD_BYTES = 64e6;
const IN_THIS_THREAD = { useWebWorkers: false };

/** Checks nothing, so that a record which this release cannot read can still be taken to one that can. */
export async function writeArchive(text: string, parts: Parts): Promise<Blob> {
  const zip = new ZipWriter(new BlobWriter("application/zip"), IN_THIS_THREAD);
  await zip.add(RECORD_ENTRY, new TextReader(text));
  for (const [key, blob] of parts) await zip.add(PARTS_FOLDER + key, new BlobReader(blob));
  return zip.close();
}

async function unzip(file: Blob): Promise<Written> {
  const zip = new ZipReader(new BlobReader(file), { ...IN_THIS_THREAD, checkSignature: true });
  const entries = (await zip.getEntries()).filter((entry) => !entry.directory);
  const head = entries.find(({ filename }) => filename.split("/").at(-1) === RECORD_ENTRY);
  if (!head || head.uncompressedSize > MOST_RECORD_BYTES) {
    throw new InputError(`This is not a Tabfit project: it has no readable ${RECORD_ENTRY}.`);
  }
  // One that was unpacked and zipped again lies inside a folder.
  const folder = head.filename.slice(0, -RECORD_ENTRY.length) + PARTS_FOLDER;
  const parts = new Map<string, Blob>();
  for (const entry of entries.filter(({ filename }) => filename.startsWith(folder)))
    parts.set(entry.filename.slice(folder.length), await entry.getData<Blob>(new BlobWriter()));
  return { text: await (await head.getData<Blob>(new BlobWriter())).text(), parts };
}

/** The text has yet to be validated. */
export function readArchive(file: Blob): Promise<Written> {
  return unzip(file).catch((error: unknown) => {
    if (isInputError(error)) throw error;
    throw new InputError("This project file was cut short or is damaged.");
  });
}
