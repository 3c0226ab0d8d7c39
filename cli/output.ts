import { writeSync } from "node:fs";
import { Socket } from "node:net";
import type { Notice } from "../src/base/notice.ts";
import { byCost, isRoutine } from "../src/present/notices.ts";

export class OutputFailed extends Error {
  /** A reader such as `head` may leave early. */
  readonly isUnwanted: boolean;

  constructor({ code, message }: NodeJS.ErrnoException) {
    super(`Cannot write the output: ${message}`);
    this.isUnwanted = code === "EPIPE";
  }
}

/** Node's stream for a file takes a short write for a whole one, and so misses a disk that fills at the end. */
function writeToFile(chunk: string): Error | undefined {
  const bytes = Buffer.from(chunk);
  try {
    for (let done = 0; done < bytes.length;) done += writeSync(process.stdout.fd, bytes, done);
    return undefined;
  } catch (error) {
    return error as Error;
  }
}

const writeToStream = (chunk: string) =>
  new Promise<Error | null | undefined>((done) => process.stdout.write(chunk, done));

/** Resolves once the text has left the process, so that a slow reader holds the writer back. */
export async function print(chunks: Iterable<string>): Promise<void> {
  // Pipes and terminals are sockets to Node.
  const write = process.stdout instanceof Socket ? writeToStream : writeToFile;
  for (const chunk of chunks) {
    const error = await write(chunk);
    if (error) throw new OutputFailed(error);
  }
}

export function printJson(value: unknown): Promise<void> {
  return print([`${JSON.stringify(value, null, 2)}\n`]);
}

/** Users' text may hold escape sequences, which a terminal would obey. */
export function plainLine(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, "\uFFFD");
}

export function tell(message: string): void {
  process.stderr.write(`${plainLine(message)}\n`);
}

export function tellNotices(notices: readonly Notice[]): void {
  for (const { message, serious } of byCost(notices).filter((notice) => !isRoutine(notice)))
    tell(`${serious ? "Warning" : "Note"}: ${message}`);
  const routine = notices.filter(isRoutine).map(({ message }) => message);
  if (routine.length > 0) tell(`Note: ${routine.join(" ")}`);
}

/** Rows of cells, in columns. */
export function alignedLines(rows: readonly string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
}
