/** A run as a report, a Spark script or an ONNX model. */
import { withThresholds } from "../../src/present/thresholds.ts";
import { engine } from "../../src/worker/client.ts";
import { perform } from "./activity.ts";
import { downloadBlob, downloadReport } from "./downloads.ts";
import { unpacked } from "./packed-runs.ts";
import { onnxOf } from "./prediction.ts";
import type { Run } from "./run.ts";
import { thresholdsSetIn } from "./threshold.ts";

/** A run whose models are not in the engine is loaded only for the purpose. */
async function withLoaded<Result>(
  run: Run,
  job: (id: string) => Promise<Result>,
  onProgress?: (fraction: number) => void,
): Promise<Result> {
  const { id } = run.released ? await unpacked(run, onProgress) : run;
  try {
    return await job(id);
  } finally {
    if (run.released) await engine.release(id);
  }
}

const WRITING = { busy: "Writing the report", failed: "Could not write the report" };

export function downloadHtmlReport(run: Run): Promise<void> {
  const files = { data: run.dataFile.name, test: run.testFile?.name };
  return perform(WRITING, async (onProgress) => {
    const thresholds = await thresholdsSetIn(run);
    const html = await withLoaded(run, (id) => engine.htmlReport(id, files, thresholds), onProgress);
    downloadBlob(html, `${run.report.target}-report.html`);
  });
}

export const downloadJsonReport = (run: Run) =>
  perform(WRITING, async () => downloadReport(withThresholds(run.report, await thresholdsSetIn(run))));

export const sparkScriptOf = (run: Run) =>
  withLoaded(run, async (id) => engine.sparkScript(id, await thresholdsSetIn(run)));

export async function onnxOfRun(run: Run, name: string, threshold: number) {
  const model = await withLoaded(run, (id) => engine.keepModel(id, name, threshold));
  try {
    return await onnxOf(model);
  } finally {
    await engine.release(model.id);
  }
}
