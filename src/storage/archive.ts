/** A project as one file: a zip of its record, which comes first, and its parts. */
import {
  BlobReader,
  BlobWriter,
  TextReader,
  ZipReader,
  ZipWriter,
} from "@zip.js/zip.js/lib/zip-core-native.js";
import { InputError, isInputError, messageOf } from "../base/errors.ts";
import { RECORD_ENTRY } from "./recognise.ts";
import { parseProject, type Parts, type ProjectRecord } from "./record.ts";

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

async function unzip(file: Blob): Promise<{ record: ProjectRecord; parts: Parts }> {
  const zip = new ZipReader(new BlobReader(file), { ...IN_THIS_THREAD, checkSignature: true });
  const entries = (await zip.getEntries()).filter((entry) => !entry.directory);
  const head = entries.find(({ filename }) => filename === RECORD_ENTRY);
  if (!head || head.uncompressedSize > MOST_RECORD_BYTES) {
    throw new InputError(`This is not a Tabfit project: it has no readable ${RECORD_ENTRY}.`);
  }
  const byKey = new Map(
    entries
      .filter(({ filename }) => filename.startsWith(PARTS_FOLDER))
      .map((entry) => [entry.filename.slice(PARTS_FOLDER.length), entry]),
  );
  const record = parseProject(
    await (await head.getData<Blob>(new BlobWriter())).text(),
    new Map([...byKey].map(([key, entry]) => [key, entry.uncompressedSize])),
  );
  const parts = new Map<string, Blob>();
  for (const { key } of record.parts) parts.set(key, await byKey.get(key)!.getData<Blob>(new BlobWriter()));
  return { record, parts };
}

export function readArchive(file: Blob): ReturnType<typeof unzip> {
  return unzip(file).catch((error: unknown) => {
    if (isInputError(error)) throw error;
    throw new InputError(`This project file was cut short or is damaged (${messageOf(error)}).`);
  });
}
