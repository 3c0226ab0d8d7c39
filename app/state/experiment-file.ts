/** The experiment as a file. */
import { engine } from "../../src/worker/client.ts";
import { leadTo, perform } from "./activity.ts";
import { adopt } from "./data-file.ts";
import { downloadJson, fileStem } from "./downloads.ts";
import { goToLater, useScreen } from "./navigation.ts";
import { loadModel } from "./prediction.ts";
import { useWorkspace } from "./workspace.ts";

export function saveExperiment(): void {
  const { experiment } = useWorkspace.getState();
  const name = experiment.name?.trim() || fileStem(experiment.data ?? "") || "untitled";
  downloadJson(experiment, `${name.replaceAll(" ", "-")}.tabfit-experiment.json`);
}

/** Opens an experiment or a saved model, whichever the file's `format` says it is. */
export async function openDocument(file: File, lead = goToLater()): Promise<void> {
  let isModel = false;
  await perform(
    { busy: `Opening ${file.name}`, failed: `Could not open ${file.name}` },
    async (onProgress) => {
      const experiment = await engine.readExperiment(file);
      isModel = !experiment;
      if (!experiment) return;
      await adopt(experiment, onProgress);
      if (useScreen.getState() === "predict") leadTo("data");
    },
    lead,
  );
  if (isModel) await loadModel(file, lead);
}
