/** A run as a report, a Spark script or an ONNX model. */
import { withThresholds } from "../../../src/present/thresholds.ts";
import { engine } from "../../../src/worker/client.ts";
import { hold, modelsOf } from "../engine/cache.ts";
import { perform } from "../engine/jobs.ts";
import { downloadBlob, downloadJson } from "../files/downloads.ts";
import { onnxOf, withKeptModel } from "./prediction.ts";
import type { Run } from "./run.ts";
import { thresholdsSetIn } from "./threshold.ts";

const idOf = async (run: Run) => (run.isGoing ? run : await hold(modelsOf(run))).id;

const WRITING = { busy: "Writing the report", failed: "Could not write the report" };

export const downloadHtmlReport = (run: Run) =>
  perform(WRITING, async () => {
    const related = run.related?.map(({ name, file }) => ({ name, file: file.name }));
    const files = { data: run.dataFile.name, test: run.testFile?.name, related };
    const html = await engine.htmlReport(await idOf(run), files, await thresholdsSetIn(run));
    downloadBlob(html, `${run.report.target}-report.html`);
  });

/** The same JSON as the command line writes. */
export const downloadJsonReport = (run: Run) =>
  perform(WRITING, async () =>
    downloadJson(withThresholds(run.report, await thresholdsSetIn(run)), `${run.report.target}-report.json`),
  );

export const sparkScriptOf = async (run: Run) =>
  engine.sparkScript(await idOf(run), await thresholdsSetIn(run));

export const onnxOfRun = async (run: Run, name: string, threshold: number) =>
  withKeptModel(await idOf(run), name, threshold, onnxOf);
