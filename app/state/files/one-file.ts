import { bundle } from "../../../src/worker/declarations.ts";

/** Named after what the files' names share, such as `sales (12 files)`. */
export function asOneFile(files: readonly File[]): File {
  if (files.length === 1) return files[0];
  const [{ name }] = files;
  let shared = 0;
  while (shared < name.length && files.every((file) => file.name[shared] === name[shared])) shared++;
  const stem = name.slice(0, shared).replace(/[\d\s._-]+$/, "");
  return new File(
    [bundle(files.map((content) => ({ name: content.name, content })))],
    stem ? `${stem} (${files.length} files)` : `${files.length} files`,
    { lastModified: Math.max(...files.map(({ lastModified }) => lastModified)) },
  );
}
