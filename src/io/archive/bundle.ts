/**
 * Several files as one: a line that marks the format, a line of JSON with each file's name and size, then their bytes.
 * A zip would need every byte read and copied for its checksums. This only points at the files.
 */

export const MARK = "\0tabfit-files ";
export const VERSION = 1;

export function bundle(files: readonly { name: string; content: Blob }[]): Blob {
  const index = new Blob([
    JSON.stringify(files.map(({ name, content }) => ({ name, size: content.size }))),
    "\n",
  ]);
  return new Blob([`${MARK}${VERSION} ${index.size}\n`, index, ...files.map(({ content }) => content)]);
}
