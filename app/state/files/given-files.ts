/** What becomes of a file that the user hands over. */
import { isProjectFile } from "../../../src/storage/client.ts";
import { engine } from "../../../src/worker/client.ts";
import { currentEntry } from "../project/store.ts";
import { holdsFutureValues, openFutureFile } from "../runs/forecasting.ts";
import { hasModel, scoreFiles } from "../runs/prediction.ts";
import { importProject } from "../saving/opening.ts";
import { showFailure } from "../view/activity.ts";
import { goToLater } from "../view/navigation.ts";
import { view } from "../view/view.ts";
import { openData, openDocument, showFile } from "./data-files.ts";
import { filesInFolder } from "./dropped-files.ts";
import { mainEntry } from "./joining.ts";
import { asOneFile } from "./one-file.ts";
import { openSecondFile } from "./test-files.ts";

const JUDGED_BYTES = 1 << 22;
const OWN_FORMAT = /"format"\s*:\s*"tabfit-/;

/** An experiment whose format is wrong or absent, for the engine to say so. */
function isFaultyExperiment(text: string): boolean {
  try {
    const { format, version, target, data } = JSON.parse(text) as Record<string, unknown>;
    return typeof data !== "object" && (typeof target === "string" || Boolean(format && version));
  } catch {
    return false;
  }
}

/** An experiment or a model, rather than JSON records. A browser renames a second download to `….tabfit-model (1).json`. */
async function isDocument(file: File): Promise<boolean> {
  if (!/\.json$/i.test(file.name)) return false;
  if (/\.tabfit-/.test(file.name)) return true;
  const start = await file
    .slice(0, JUDGED_BYTES)
    .text()
    .catch(() => "");
  return OWN_FORMAT.test(start) || isFaultyExperiment(start);
}

/** One look at a time, so that files given in quick succession keep their order. */
let looking = Promise.resolve<boolean[]>([]);

async function documentsAmong(files: readonly File[]): Promise<File[]> {
  const found = await (looking = looking.then(() => Promise.all(files.map(isDocument))));
  return files.filter((_, at) => found[at]);
}

const hasProject = async (files: readonly File[]) =>
  (await Promise.all(files.map(isProjectFile))).includes(true);

export const dropWouldScore = () => view().screen === "predict" && hasModel();

/** A folder with more is the parts of a table. */
const MOST_IN_PAIR = 20;

function unpacked(given: readonly File[]): readonly File[] {
  const inFolder = given.length === 1 ? filesInFolder(given[0]) : undefined;
  return inFolder && inFolder.length <= MOST_IN_PAIR ? inFolder : given;
}

/** The files of each different table. */
async function tablesAmong(given: readonly File[]): Promise<(readonly File[])[]> {
  const files = unpacked(given);
  const mayDiffer = files.length > 1 && files.length <= MOST_IN_PAIR;
  const groups = mayDiffer ? await engine.sortFiles([...files]).catch(() => []) : [];
  return groups.length > 1 ? groups.map((places) => places.map((place) => files[place])) : [given];
}

async function pairAmong(given: readonly File[]) {
  const files = unpacked(given);
  // If the engine fails here, opening the files says so.
  const pair = files.length > 1 ? await engine.pairFiles([...files]).catch(() => undefined) : undefined;
  const joined = (places: number[]) => asOneFile(places.map((place) => files[place]));
  return pair && { train: joined(pair.train), second: joined(pair.second), submission: pair.submission };
}

/** Data files, which make tables, each perhaps with a test file, and at most one experiment or model. */
export async function openFile(...files: File[]): Promise<void> {
  const lead = goToLater();
  if (await hasProject(files)) {
    if (files.length === 1) return void (await importProject(files[0]));
    return showFailure("Nothing was opened", "Import a project by itself, one at a time.");
  }
  const documents = await documentsAmong(files);
  const tables = files.filter((file) => !documents.includes(file));
  if (documents.length > 1) {
    return showFailure(
      "Nothing was opened",
      `Open one experiment or model at a time, not ${documents.length}.`,
    );
  }
  // The data goes first, so that the experiment is not given to the file before it.
  const groups = tables.length > 0 ? await tablesAmong(tables) : [];
  const pairs = await Promise.all(groups.map(pairAmong));
  // One with a test file is the main table, and gives the target.
  const order = [...groups.keys()].sort((a, b) => Number(!pairs[a]) - Number(!pairs[b]));
  for (const at of order) {
    const pair = pairs[at];
    if (!(await openData(pair?.train ?? asOneFile(groups[at])))) return;
    if (groups.length === 1 && documents.length > 0) await openDocument(documents.pop()!, lead);
    if (pair) await openSecondFile(pair.second, pair.submission);
  }
  const main = mainEntry();
  if (groups.length > 1 && main && main !== currentEntry()) await showFile(main);
  if (documents.length > 0) await openDocument(documents[0], lead);
}

export async function dropFiles(files: readonly File[]): Promise<void> {
  const areTables =
    files.length > 0 && (await documentsAmong(files)).length === 0 && !(await hasProject(files));
  if (areTables && files.length === 1 && (await holdsFutureValues(files[0])))
    return void (await openFutureFile(files[0]));
  const groups = areTables && dropWouldScore() ? await tablesAmong(files) : [];
  const scores = groups.length > 0 && !(await Promise.all(groups.map(pairAmong))).some(Boolean);
  await (scores ? scoreFiles(groups.flat()) : openFile(...files));
}

/** A spreadsheet puts its cells on the clipboard as tab-separated text. */
export async function openPasted(text: string): Promise<void> {
  if (!/[\r\n]/.test(text.trim())) {
    return showFailure("Nothing was pasted", "Copy a table of at least two rows from a spreadsheet first.");
  }
  await openData(new File([text], "Pasted table.tsv"));
}
