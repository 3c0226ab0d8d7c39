import type { FileNames } from "../../export/report/findings.ts";
import type { Desk } from "../desk.ts";

export interface ReportCalls {
  /** The run as one HTML file. */
  htmlReport(run: string, files: FileNames): Promise<Blob>;
}

export function reportCalls({ runs }: Desk): ReportCalls {
  return {
    async htmlReport(id, files) {
      const run = runs.get(id);
      const { reportHtml } = await import("../../export/report/document.ts");
      const { experiment } = "experiment" in run ? run : run.plan;
      return new Blob([await reportHtml({ ...run, experiment }, files)], { type: "text/html" });
    },
  };
}
