/** What becomes of a file that the user hands over. */
import { showFailure } from "./activity.ts";
import { useScreen } from "./navigation.ts";
import { hasModel, loadModel, scoreFile } from "./prediction.ts";
import { openData } from "./workspace.ts";

// By the last extension alone: a browser renames a second download to `….tabfit-model (1).json`.
const isModelFile = (file: File) => /\.json$/i.test(file.name);

export const dropWouldScore = () => useScreen.getState() === "predict" && hasModel();

export const openFile = (file: File) => (isModelFile(file) ? loadModel(file) : openData(file));

export function dropFiles(files: readonly File[]): void {
  const [file] = files;
  if (files.length > 1) showFailure("Nothing was opened", `Drop one file at a time, not ${files.length}.`);
  else if (file) void (dropWouldScore() && !isModelFile(file) ? scoreFile(file) : openFile(file));
}
