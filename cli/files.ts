import { access, constants, readdir, readFile, rename, rm, stat, writeFile } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { InputError, messageOf } from "../src/base/errors.ts";
import { parseExperiment } from "../src/experiment/parse.ts";
import type { Experiment } from "../src/experiment/schema.ts";
import { bundle } from "../src/io/archive/bundle.ts";
import { blobOfFile } from "./file-range.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

async function explaining<T>(verb: string, path: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw new InputError(
      `Cannot ${verb} ${path}: ${CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}.`,
    );
  }
}

async function openFolder(path: string): Promise<Blob> {
  const files = [];
  for (const name of await readdir(path, { recursive: true })) {
    if (!(await stat(join(path, name))).isFile()) continue;
    files.push({ name: name.replaceAll(sep, "/"), content: await openFile(join(path, name)) });
  }
  if (files.length === 0) throw new Error("the folder is empty");
  // Node 20 makes no larger Blob of others.
  if (files.reduce((sum, { content }) => sum + content.size, 0) >= 4e9) {
    throw new Error("a folder may hold at most 4 GB; put its files in a zip archive");
  }
  return bundle(files);
}

/** A file is streamed, as are a folder's files. A pipe can be read only once, so it is held in memory. */
export function openFile(path: string): Promise<Blob> {
  return explaining("read", path, async () => {
    await access(path, constants.R_OK);
    const found = await stat(path);
    if (found.isDirectory()) return openFolder(path);
    return found.isFile() ? blobOfFile(path, found.size) : new Blob([await readFile(path)]);
  });
}

export function readText(path: string): Promise<string> {
  return explaining("read", path, () => readFile(path, "utf8"));
}

export async function readExperiment(path: string): Promise<Experiment> {
  return parseExperiment(await readText(path));
}

/** Fails before a long run, not after it, and never lets an output replace one of the inputs. */
export function checkWritable(path: string, inputs: string[]): Promise<void> {
  return explaining("write", path, async () => {
    await access(dirname(path), constants.W_OK);
    const [existing, ...read] = await Promise.all(
      [path, ...inputs].map((file) => stat(file).catch(() => null)),
    );
    if (existing?.isDirectory()) throw new Error(CAUSES.EISDIR);
    if (
      existing?.isFile() &&
      read.some((input) => input?.dev === existing.dev && input.ino === existing.ino)
    ) {
      throw new Error("it is one of this run's inputs");
    }
  });
}

/** An earlier file of that name is replaced only once the new one is whole. */
export function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  return explaining("write", path, async () => {
    if ((await stat(path).catch(() => null))?.isFile() === false) return writeFile(path, content);
    const draft = `${path}.${process.pid}.part`;
    try {
      await writeFile(draft, content);
      await rename(draft, path);
    } finally {
      await rm(draft, { force: true });
    }
  });
}
