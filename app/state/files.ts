/** What becomes of a file that the user hands over. */
import { isProjectFile } from "../../src/storage/client.ts";
import { showFailure, useActivity } from "./activity.ts";
import { openData } from "./data-file.ts";
import { openDocument } from "./experiment-file.ts";
import { useScreen } from "./navigation.ts";
import { hasModel, scoreFile } from "./prediction.ts";
import { importProject } from "./project.ts";

// By the last extension alone: a browser renames a second download to `….tabfit-model (1).json`.
const isDocument = (file: File) => /\.json$/i.test(file.name);

export const dropWouldScore = () => useScreen.getState() === "predict" && hasModel();

export async function openFile(file: File): Promise<void> {
  if (await isProjectFile(file)) return importProject(file);
  return isDocument(file) ? openDocument(file) : openData(file);
}

/** One file, or a data file together with its experiment. */
export async function dropFiles(files: readonly File[]): Promise<void> {
  if (files.length === 1 && (await isProjectFile(files[0]))) return importProject(files[0]);
  const documents = files.filter(isDocument);
  const tables = files.filter((file) => !isDocument(file));
  if (documents.length > 1 || tables.length > 1) {
    return showFailure("Nothing was opened", `Drop one file at a time, not ${files.length}.`);
  }
  if (files.length === 1 && tables.length === 1 && dropWouldScore()) return scoreFile(tables[0]);
  // The data goes first, so that the experiment of the file before it is set aside whole.
  for (const file of [...tables, ...documents]) {
    await openFile(file);
    if (useActivity.getState().failure) return;
  }
}
