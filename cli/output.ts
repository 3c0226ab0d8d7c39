import type { Notice } from "../src/base/notice.ts";

/** Resolves once the text has left the process, so that a slow reader holds the writer back. */
export async function print(chunks: Iterable<string>): Promise<void> {
  for (const chunk of chunks) await new Promise((resolve) => process.stdout.write(chunk, resolve));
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
