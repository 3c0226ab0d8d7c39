/** Opening, leaving, exporting and importing a project, and settling which tab has it. */
import { create } from "zustand";
import {
  partingText,
  PROJECT_SUFFIX,
  readStored,
  setTabProject,
  tabProject,
  type Claim,
  type Stored,
} from "../../src/storage/client.ts";
import type { ProjectRecord } from "../../src/storage/record.ts";
import { engine } from "../../src/worker/client.ts";
import { leadTo, perform } from "./activity.ts";
import { downloadBlob } from "./downloads.ts";
import { packingDone } from "./packed-runs.ts";
import { clearProject, loadProject } from "./project-restore.ts";
import {
  claimProject,
  currentSession,
  currentSnapshot,
  newSession,
  saveNow,
  switchSession,
  useProject,
} from "./project-saving.ts";
import type { Snapshot } from "./project-snapshot.ts";
import { requireNoRun, useRun } from "./run.ts";

type OnProgress = (fraction: number) => void;

/** The newest record that passes the gate: the one that a closing tab left, or else the stored one. */
export function checkStored({ id, revision, text, parts }: Stored): Promise<ProjectRecord> {
  const sizes = new Map([...parts].map(([key, { size }]) => [key, size]));
  const stored = engine.checkProject(text, sizes);
  const parting = partingText(id, revision);
  return parting ? stored.then((record) => engine.checkProject(parting, sizes).catch(() => record)) : stored;
}

export async function mustRead(id: string): Promise<Stored> {
  const stored = await readStored(id);
  if (!stored) throw new Error("It is no longer in this browser's storage.");
  return stored;
}

async function openStored(id: string, claim: Claim, onProgress: OnProgress): Promise<void> {
  const release = await claimProject(id, claim);
  try {
    const stored = await mustRead(id);
    const { revision, text, parts } = stored;
    const own = currentSession();
    // Nothing was saved meanwhile, so what is on this screen is the newest.
    if (own?.id === id && own.revision === revision) return await switchSession({ ...own, release });
    const record = await checkStored(stored);
    const { unread, show } = await loadProject(record, parts, false, onProgress);
    await switchSession({ id, name: record.name, revision, savedText: text, unread, release }, show);
  } catch (error) {
    release?.();
    throw error;
  }
}

/** Saves what is open. If that cannot be done, the user decides. */
async function mayLeave(): Promise<boolean> {
  requireNoRun();
  await packingDone();
  await saveNow();
  const { open, unsaved } = useProject.getState();
  return !unsaved || confirm(`The last changes to "${open?.name}" are not saved. Leave it, and lose them?`);
}

function goToWork(): void {
  const { run, unfinished } = useRun.getState();
  leadTo(run || unfinished ? "results" : "data");
}

export function openProject(id: string, name: string): Promise<void> {
  return perform({ busy: `Opening ${name}`, failed: `Could not open ${name}` }, async (onProgress) => {
    if (!(await mayLeave())) return;
    await openStored(id, "ask", onProgress);
    goToWork();
  });
}

export function closeProject(): Promise<void> {
  return perform({ busy: "Saving", failed: "Could not close the project" }, async () => {
    if (!(await mayLeave())) return;
    requireNoRun();
    await switchSession(undefined, clearProject);
    leadTo("data", { urgent: true });
  });
}

export function takeOver(): Promise<void> {
  return perform({ busy: "Taking over", failed: "Could not take over" }, async (onProgress) => {
    requireNoRun();
    const own = currentSession();
    if (own) await openStored(own.id, "steal", onProgress);
  });
}

export async function workOnCopy(): Promise<void> {
  const own = currentSession();
  if (own) await switchSession(newSession(`${own.name} (copy)`, own.unread));
}

/** The open project comes from memory, so it can be exported when it cannot be saved. */
export function exportProject(id: string, name: string): Promise<void> {
  return perform({ busy: `Exporting ${name}`, failed: `Could not export ${name}` }, async () => {
    await packingDone();
    const { text, parts } = await (currentSession()?.id === id ? openContents(id) : newestStored(id));
    downloadBlob(await engine.exportProject(text, parts), name.replaceAll(" ", "-") + PROJECT_SUFFIX);
  });
}

/** Stored parts come first, because a browser will not read a file that has changed on the disk since it was given. */
async function openContents(id: string): Promise<Snapshot> {
  const stored = await readStored(id).catch(() => undefined);
  const { text, parts } = currentSnapshot()!;
  return { text, parts: new Map([...parts].map(([key, blob]) => [key, stored?.parts.get(key) ?? blob])) };
}

/** A record that the gate refuses goes out as it is. */
async function newestStored(id: string): Promise<Snapshot> {
  const stored = await mustRead(id);
  const text = await checkStored(stored).then(JSON.stringify, () => stored.text);
  return { text, parts: stored.parts };
}

/** Always as a new project, so a file can overwrite none. */
export function importProject(file: File): Promise<void> {
  return perform(
    { busy: `Opening ${file.name}`, failed: `Could not open ${file.name}` },
    async (onProgress) => {
      const { record, parts } = await engine.importProject(file);
      if (!(await mayLeave())) return;
      const { show } = await loadProject(record, parts, true, onProgress);
      await switchSession(newSession(record.name), show);
      goToWork();
    },
  );
}

/** An address that names no screen asks for the start page. */
const reloaded = location.hash === "" ? undefined : tabProject();

/** True until a reloaded tab has its project back. */
export const useReopening = create(() => reloaded !== undefined);

if (reloaded === undefined) setTabProject(undefined);
else {
  void perform(
    { busy: "Opening your project", failed: "Could not open your project" },
    async (onProgress) => {
      // It may never have been saved, or have been deleted since.
      if (await readStored(reloaded).catch(() => undefined)) await openStored(reloaded, "wait", onProgress);
    },
  ).then(() => useReopening.setState(false));
}
