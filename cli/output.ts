import type { Notice } from "../src/base/notice.ts";

export class OutputFailed extends Error {
  /** A reader such as `head` may leave early. */
  readonly isUnwanted: boolean;

  constructor({ code, message }: NodeJS.ErrnoException) {
    super(`Cannot write the output: ${message}`);
    this.isUnwanted = code === "EPIPE";
  }
}

/** Resolves once the text has left the process, so that a slow reader holds the writer back. */
export async function print(chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) {
    const error = await new Promise<Error | null | undefined>((done) => process.stdout.write(chunk, done));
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
  for (const { message, serious } of notices) tell(`${serious ? "Warning" : "Note"}: ${message}`);
}
