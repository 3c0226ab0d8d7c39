import fs from "node:fs/promises";
import { dirname, join, relative, sep } from "node:path";
import { buffer } from "node:stream/consumers";
import { InputError, messageOf } from "../src/base/errors.ts";
import { parseExperiment } from "../src/experiment/spec/parse.ts";
import { bundle } from "../src/io/archive/bundle.ts";
import { tablesAmong } from "../src/io/archive/member.ts";
import type { ReadOptions } from "../src/io/read-options.ts";
import { readTable } from "../src/io/read-table.ts";
import { scorerFromText } from "../src/pipeline/model-file.ts";
import { blobOfFile } from "./file-range.ts";
import { hostWith } from "./threads.ts";

const CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "a part of the path is not a folder",
  ENAMETOOLONG: "the name is too long",
  EROFS: "the disk is read-only",
  EACCES: "permission is denied",
  ENOSPC: "the disk is full",
};

async function explaining<T>(verb: string, path: string, work: () => Promise<T>): Promise<T> {
  if (path === "") throw new InputError(`The name of a file to ${verb} is empty.`);
  try {
    return await work();
  } catch (error) {
    throw new InputError(
      `Cannot ${verb} ${path}: ${CAUSES[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error)}.`,
    );
  }
}

async function filesIn(path: string) {
  const files = [];
  for (const name of await fs.readdir(path, { recursive: true })) {
    if (!(await fs.stat(join(path, name))).isFile()) continue;
    files.push({ name: name.replaceAll(sep, "/"), content: await openFile(join(path, name)) });
  }
  return files;
}

async function openFolder(path: string): Promise<Blob> {
  const files = await filesIn(path);
  if (files.length === 0) throw new Error("the folder is empty");
  // Node 20 makes no larger Blob of others.
  if (files.reduce((sum, { content }) => sum + content.size, 0) >= 4e9) {
    throw new Error("a folder may hold at most 4 GB; put its files in a zip archive");
  }
  return bundle(files);
}

/** Linux cannot open /dev/stdin when it is a socket, which is what Node gives a child process. */
function readWhole(path: string) {
  return path === "/dev/stdin" ? buffer(process.stdin) : fs.readFile(path);
}

/** A file is streamed, as are a folder's files. A pipe can be read only once, so it is held in memory. */
export function openFile(path: string): Promise<Blob> {
  return explaining("read", path, async () => {
    await fs.access(path, fs.constants.R_OK);
    const found = await fs.stat(path);
    if (found.isDirectory()) return openFolder(path);
    return found.isFile() ? blobOfFile(path, found.size) : new Blob([await readWhole(path)]);
  });
}

export const readData = async (path: string, read: ReadOptions, { pool } = hostWith()) =>
  readTable(await openFile(path), read, { pool });

function readText(path: string): Promise<string> {
  return explaining("read", path, async () => (await readWhole(path)).toString());
}

export const readExperiment = async (path: string) => parseExperiment(await readText(path));
export const readModel = async (path: string) => scorerFromText(await readText(path));

/** Undefined where there is nothing yet. */
function existingAt(path: string) {
  return fs.stat(path).catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return undefined;
    throw error;
  });
}

/** Whether reading `input`, a file or a folder, reads the file at `path`. */
async function isReadWith(input: string, path: string): Promise<boolean> {
  const [read, file] = [await fs.stat(input).catch(() => undefined), await fs.stat(path)];
  if (!read?.isDirectory()) return read?.dev === file.dev && read.ino === file.ino;
  const name = relative(await fs.realpath(input), await fs.realpath(path)).replaceAll(sep, "/");
  return tablesAmong(await filesIn(input)).some((table) => table.name === name);
}

/** Fails before a long run, not after it, and never lets an output replace one of the inputs. */
export function checkWritable(path: string, inputs: string[]): Promise<void> {
  return explaining("write", path, async () => {
    const existing = await existingAt(path);
    if (existing?.isDirectory() || path.endsWith("/") || path.endsWith(sep)) throw new Error(CAUSES.EISDIR);
    if (!existing) return fs.access(dirname(path), fs.constants.W_OK);
    await fs.access(path, fs.constants.W_OK);
    if (!existing.isFile()) return;
    await fs.access(dirname(await fs.realpath(path)), fs.constants.W_OK);
    for (const input of inputs)
      if (await isReadWith(input, path)) throw new Error("it is one of this run's inputs");
  });
}

/** An earlier file is replaced only once the new one is whole. Its permissions and symbolic links hold. */
export function writeOutput(path: string, content: string | Uint8Array): Promise<void> {
  return explaining("write", path, async () => {
    const existing = await existingAt(path);
    if (existing && !existing.isFile()) return fs.writeFile(path, content);
    const target = existing ? await fs.realpath(path) : path;
    const draft = `${target}.${process.pid}.part`;
    try {
      await fs.writeFile(draft, content, { mode: existing?.mode });
      // The umask may have narrowed it.
      if (existing) await fs.chmod(draft, existing.mode);
      await fs.rename(draft, target);
    } finally {
      await fs.rm(draft, { force: true });
    }
  });
}
