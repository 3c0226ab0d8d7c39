import { engine } from "../../src/worker/client.ts";
import { perform } from "./activity.ts";
import { downloadBlob } from "./downloads.ts";
import { unpacked } from "./packed-runs.ts";
import type { Run } from "./run.ts";

/** A run whose models are not in the engine is loaded only for the purpose. */
export function downloadHtmlReport(run: Run): Promise<void> {
  return perform({ busy: "Writing the report", failed: "Could not write the report" }, async (onProgress) => {
    const { id } = run.released ? await unpacked(run, onProgress) : run;
    try {
      const html = await engine.htmlReport(id, { data: run.dataFile.name, test: run.testFile?.name });
      downloadBlob(html, `${run.report.target}-report.html`);
    } finally {
      if (run.released) await engine.release(id);
    }
  });
}
