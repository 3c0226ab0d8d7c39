/** What becomes of a file that the user hands over. */
import { isProjectFile } from "../../src/storage/client.ts";
import { bundle } from "../../src/worker/schemas.ts";
import { showFailure } from "./activity.ts";
import { openData } from "./data-file.ts";
import { openDocument } from "./experiment-file.ts";
import { goToLater, useScreen } from "./navigation.ts";
import { hasModel, scoreFile } from "./prediction.ts";
import { importProject } from "./project.ts";

// By the last extension alone: a browser renames a second download to `….tabfit-model (1).json`.
const isDocument = (file: File) => /\.json$/i.test(file.name);

const hasProject = async (files: readonly File[]) =>
  (await Promise.all(files.map(isProjectFile))).includes(true);

export const dropWouldScore = () => useScreen.getState() === "predict" && hasModel();

/** Named after what the files' names share, such as `sales (12 files)`. */
function asOneFile(files: readonly File[]): File {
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

/** Data files, which make one table, and at most one experiment or model. */
export async function openFile(...files: File[]): Promise<void> {
  const lead = goToLater();
  if (await hasProject(files)) {
    if (files.length === 1) return importProject(files[0]);
    return showFailure("Nothing was opened", "Import a project by itself, one at a time.");
  }
  const documents = files.filter(isDocument);
  const tables = files.filter((file) => !isDocument(file));
  if (documents.length > 1) {
    return showFailure(
      "Nothing was opened",
      `Open one experiment or model at a time, not ${documents.length}.`,
    );
  }
  // The data goes first, so that the experiment of the file before it is set aside whole.
  if (tables.length > 0 && !(await openData(asOneFile(tables)))) return;
  if (documents.length > 0) await openDocument(documents[0], lead);
}

export async function dropFiles(files: readonly File[]): Promise<void> {
  const areTables = files.length > 0 && !files.some(isDocument) && !(await hasProject(files));
  await (areTables && dropWouldScore() ? scoreFile(asOneFile(files)) : openFile(...files));
}

/** A spreadsheet puts its cells on the clipboard as tab-separated text. */
export async function openPasted(text: string): Promise<void> {
  if (!/[\r\n]/.test(text.trim())) {
    return showFailure("Nothing was pasted", "Copy a table of at least two rows from a spreadsheet first.");
  }
  await openData(new File([text], "Pasted table.tsv"));
}
