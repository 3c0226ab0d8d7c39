/** Finding groups or unusual rows, and what is done with them afterwards. */
import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import { engine } from "../../../src/worker/client.ts";
import { dataOf, hold } from "../engine/cache.ts";
import { perform } from "../engine/jobs.ts";
import { downloadBlob } from "../files/downloads.ts";
import { discoveryOf, isDiscoveryOf, setUpOf } from "../project/document.ts";
import { relatedOf } from "../project/related.ts";
import { act, currentEntry, currentProject } from "../project/store.ts";
import { loadModel, onnxOf } from "./prediction.ts";
import { startWork } from "./work.ts";

export function discover(): Promise<void> {
  const before = currentEntry();
  // Other groups would take over their numbers.
  if (before?.clusters && discoveryOf(before) === before.clusters && !isDiscoveryOf(before.clusters, before))
    act.editClusters({ names: undefined });
  return startWork({
    doing: "Comparing the rows",
    failed: "Could not finish",
    stop: engine.stopDiscovery,
    async prepare(entry) {
      const { id, file: dataFile, experiment } = entry;
      const table = await hold(dataOf(setUpOf(entry)));
      return async (onProgress) => {
        const packed = await engine.discover(table.id, experiment, currentProject().backend, onProgress);
        act.setDiscovery(id, { dataFile, related: relatedOf(entry), experiment, packed });
      };
    },
  });
}

/** An open discovery, with the names that its groups have now. */
export interface Found {
  id: string;
  /** For files. */
  stem: string;
  names: NonNullable<Experiment["clusters"]>["names"];
}

export const modelFileOf = async ({ id, stem, names }: Found) =>
  new File([await engine.discoveryModel(id, names)], `${stem}.tabfit-model.json`);

const download = (noun: string, make: () => Promise<File>) =>
  perform({ busy: `Writing the ${noun}`, failed: `Could not write the ${noun}` }, async () => {
    const file = await make();
    downloadBlob(file, file.name);
  });

export const saveFoundModel = (found: Found) => download("model", () => modelFileOf(found));

export const downloadFoundReport = ({ id, stem, names }: Found, dataName: string) =>
  download(
    "report",
    async () => new File([await engine.discoveryHtml(id, names, dataName)], `${stem}-report.html`),
  );

export const scoreWithFound = async (found: Found) => loadModel(await modelFileOf(found));

export async function onnxOfFound(found: Found) {
  const model = await engine.loadModel(await modelFileOf(found));
  return onnxOf(model).finally(() => engine.release(model.id));
}
