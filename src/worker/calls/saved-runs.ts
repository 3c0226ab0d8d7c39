import type { Report } from "../../experiment/report.ts";
import { runFromFile, runToFile, summaryFromFile, type RunSummary } from "../../experiment/run-file.ts";
import { planAgain } from "../../experiment/stored-plan.ts";
import type { Desk } from "../desk.ts";

export interface SavedRunCalls {
  /** The run file: the experiment, the report, and each finished model with its predictions and charts. */
  packRun(run: string): Promise<Blob>;
  /**
   * Opens a run file as a run. `table` is from `open`, read as the run's experiment says. With other data or none,
   * the report gains the notice "data-changed" and only the calls that need its rows are refused.
   */
  unpackRun(file: Blob, table?: string, testTable?: string): Promise<{ id: string; report: Report }>;
  /** What the page shows of a run. It needs no data, and opens no model. */
  readRun(file: Blob): Promise<RunSummary>;
}

const DATA_CHANGED = {
  code: "data-changed",
  message:
    "The data is not the same as when this run was trained, so its predicted rows cannot be shown. Its models and charts are as they were.",
};

export function savedRunCalls(desk: Desk): SavedRunCalls {
  const { tables, runs, lanes } = desk;

  return {
    async packRun(id) {
      const run = runs.get(id);
      return "file" in run ? run.file : runToFile(run);
    },

    async unpackRun(file, table, testTable) {
      const stored = await runFromFile(file);
      const test = testTable === undefined ? undefined : tables.get(testTable).table;
      const options = { patternPool: lanes.patternPool, test };
      const plan = table === undefined ? undefined : await planAgain(desk.sourceOf(table), stored, options);
      const report = plan
        ? stored.report
        : { ...stored.report, notices: [DATA_CHANGED, ...stored.report.notices] };
      return { id: runs.put({ ...stored, file, plan }), report };
    },

    readRun: summaryFromFile,
  };
}
