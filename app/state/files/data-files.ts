/** Taking in a data file or an experiment. Each is read before the document changes, so a bad one changes nothing. */
import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import type { FileFault } from "../../../src/io/file-fault.ts";
import type { ReadOptions } from "../../../src/io/read-options.ts";
import type { ProjectFile } from "../../../src/storage/project.ts";
import { engine } from "../../../src/worker/client.ts";
import { messageOf } from "../../../src/worker/declarations.ts";
import type { Sample } from "../../samples/samples.ts";
import { dataOf, hold, reading, tableOf } from "../engine/cache.ts";
import { perform } from "../engine/jobs.ts";
import { openTable } from "../engine/open-tables.ts";
import { edited } from "../experiment/edits.ts";
import { remedied } from "../experiment/remedy.ts";
import { BLANK, setUpOf } from "../project/document.ts";
import { linked } from "../project/related.ts";
import { act, currentEntry, currentProject } from "../project/store.ts";
import { loadModel } from "../runs/prediction.ts";
import type { OnProgress } from "../view/activity.ts";
import { goToLater, type Lead } from "../view/navigation.ts";
import type { Screen } from "../view/screens.ts";
import { setView, view, type UnreadFile, type WayOn } from "../view/view.ts";
import { offerFor } from "./joining.ts";
import { hasSameContent, ownCopy, readLike, sheetOf, tryReading } from "./versions.ts";

interface Opening {
  /** The user's own choice, after a failure. */
  read?: ReadOptions;
  /** False for a file that is only added, for queries. */
  opens?: boolean;
}

/** The arrival of a file with an experiment of its own, which says how it is read. */
export async function readWith(file: File, experiment: Experiment, onProgress: OnProgress) {
  const table = await hold(tableOf(file, experiment.read), onProgress);
  return { table, arrival: { file, experiment, sheet: sheetOf(table), misfit: undefined } };
}

/** An experiment that names the file is taken on trust, and says what it lacks once it is open. */
async function ifSuited(file: File, experiment: Experiment, onProgress: OnProgress) {
  const { arrival } = await readWith(file, experiment, onProgress);
  const entry = linked({ ...currentEntry(), ...arrival, id: 0 }, currentProject().files);
  const table = await hold(dataOf(setUpOf(entry)), onProgress);
  return experiment.data === file.name || (await engine.suits(table.id, experiment)) ? arrival : undefined;
}

/** The open one comes first. */
const namesakesOf = ({ name }: File) =>
  [...new Set([currentEntry(), ...currentProject().files])]
    .filter((entry) => entry !== undefined)
    .filter(({ file }) => file.name === name);

async function takeIn(
  given: File,
  { read: chosen, opens = true }: Opening,
  onProgress: OnProgress,
): Promise<void> {
  const namesakes = namesakesOf(given);
  const matches = await Promise.all(namesakes.map(({ file }) => hasSameContent(file, given)));
  const known: ProjectFile | undefined = namesakes[matches.indexOf(true)];
  const file = known?.file ?? (await ownCopy(given));

  const { waiting } = currentProject();
  const awaited = waiting && opens ? edited(waiting, { read: chosen ?? waiting.read }) : undefined;
  if (awaited && (awaited.data === file.name || (await tryReading(file, awaited.read, onProgress)))) {
    const arrival = await ifSuited(file, awaited, onProgress);
    if (arrival) return act.putFile({ ...arrival, id: known?.id }, { endsWait: true });
  }
  if (known && !chosen) return opens ? showFileNow(known, onProgress) : undefined;

  const earlier = known ?? namesakes.at(0) ?? (opens ? currentEntry() : undefined);
  const { table, read, misfit } = await readLike(file, earlier, chosen, onProgress);
  const offer = opens && namesakes.length === 0 ? await offerFor(file, table) : undefined;
  // Looked up again, as the user may have edited it meanwhile.
  const from = misfit && !offer ? currentProject().files.find(({ id }) => id === earlier?.id) : undefined;
  const arrival = {
    offer,
    related: from?.related,
    id: from?.file.name === file.name ? from.id : undefined,
    file,
    sheet: sheetOf(table),
    isResult: undefined,
    experiment: edited(from?.experiment ?? BLANK, { read }),
    misfit: misfit && !offer && (misfit.lacking.length > 0 || misfit.droppedReading) ? misfit : undefined,
  };
  act.putFile(arrival, { opens });
}

function waysToRead(unread: UnreadFile, error: unknown): WayOn[] {
  const { name, remedies = [], isBeyondOptions } = error as Partial<FileFault>;
  if (name !== "InputError") return [];
  const ways = remedies.map((remedy) => ({
    label: remedy.label,
    take: () => void unread.open(remedied({ ...BLANK, read: unread.read }, remedy).read ?? {}),
  }));
  const choose = () => setView({ failure: undefined, unread: { ...unread, problem: messageOf(error) } });
  const isChoosing = view().unread?.file === unread.file;
  return isChoosing || isBeyondOptions ? ways : [...ways, { label: "Choose how to read it", take: choose }];
}

/** Only that screen has the reader's notices, and says where a set-up does not fit the file. */
export function leadToData(leadTo: Lead): void {
  const hasNews = currentProject().waiting ?? currentEntry()?.misfit ?? openTable()?.notices.length;
  leadTo("data", { urgent: Boolean(hasNews) });
}

/** Says whether it could. */
export function openData(file: File, opening: Opening = {}): Promise<boolean> {
  const { opens = true, read = opens ? currentProject().waiting?.read : undefined } = opening;
  const unread = { file, read, open: (chosen: ReadOptions) => openData(file, { opens, read: chosen }) };
  const failed = `Could not ${opens ? "open" : "add"} ${file.name}`;
  return perform(
    { ...reading(file), failed, waysOn: (error) => waysToRead(unread, error) },
    async (onProgress, leadTo) => {
      await takeIn(file, opening, onProgress);
      setView({ unread: undefined });
      if (opens) leadToData(leadTo);
    },
  );
}

/** Adds a file and stays on the open one. */
export async function addFile(file: File): Promise<ProjectFile | undefined> {
  const isAdded = await openData(file, { opens: false });
  return isAdded ? currentProject().files.find((entry) => entry.file.name === file.name) : undefined;
}

async function showFileNow({ id, file, experiment }: ProjectFile, onProgress: OnProgress): Promise<void> {
  await hold(tableOf(file, experiment.read), onProgress);
  act.showFile(id);
}

/** Turns to another of the project's files. Without a `screen`, the user stays on theirs. */
export const showFile = (entry: ProjectFile, screen?: Screen) =>
  perform(reading(entry.file), async (onProgress, leadTo) => {
    await showFileNow(entry, onProgress);
    if (screen) leadTo(screen);
  });

async function sampleFile(name: string): Promise<File> {
  const response = await fetch(`samples/${name}`).catch(() => undefined);
  // Some hosts answer a request for a missing file with their front page.
  if (!response?.ok || response.headers.get("Content-Type")?.includes("html")) {
    throw new Error(`${name} could not be downloaded. Check the connection, and try again.`);
  }
  return new File([await response.blob()], name, { lastModified: 0 });
}

export const openSample = ({ title, file, joins, experiment }: Sample) =>
  perform({ busy: `Opening ${title}`, failed: `Could not open ${title}` }, async (onProgress, leadTo) => {
    const table = joins && { name: joins.name, file: await sampleFile(joins.file) };
    const { arrival } = await readWith(await sampleFile(file), experiment, onProgress);
    act.putFile({ ...arrival, related: table && [table] });
    if (table) act.putFile({ file: table.file, experiment: BLANK }, { opens: false });
    leadToData(leadTo);
  });

/** Opens an experiment or a saved model, whichever the file's `format` says it is. */
export async function openDocument(file: File, lead = goToLater()): Promise<void> {
  let isModel = false;
  await perform(
    { ...reading(file), busy: `Opening ${file.name}` },
    async (onProgress, leadTo) => {
      const [experiment, entry] = [await engine.readExperiment(file), currentEntry()];
      isModel = !experiment;
      if (!experiment) return;
      const arrival = entry && (await ifSuited(entry.file, experiment, onProgress));
      if (arrival) act.putFile({ ...arrival, id: entry.id }, { endsWait: true });
      else act.setWaiting(experiment);
      if (!arrival || view().screen === "predict") leadTo("data");
    },
    lead,
  );
  if (isModel) await loadModel(file, lead);
}

/** So that it can be put right there. */
export const adoptWaiting = ({ id, file }: ProjectFile, waiting: Experiment) =>
  perform(reading(file), async (onProgress) =>
    act.putFile({ ...(await readWith(file, waiting, onProgress)).arrival, id }, { endsWait: true }),
  );
