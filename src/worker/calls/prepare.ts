import { preparedTable } from "../../experiment/prepared.ts";
import type { Step } from "../../prepare/step.ts";
import type { Desk, TableSummary } from "../desk.ts";

export interface PreparedSummary extends TableSummary {
  /** Row counts, one entry for each step. */
  steps: { rowsIn: number; rowsOut: number }[];
}

export interface PrepareCalls {
  /** Applies the experiment's steps to a table from `open`. */
  prepare(table: string, steps: Step[], seed?: number): Promise<PreparedSummary>;
}

export function prepareCalls(desk: Desk): PrepareCalls {
  return {
    async prepare(id, prepare, seed) {
      const { table, notices, steps } = await preparedTable(desk.sourceOf(id).table, { prepare, seed });
      return { ...(await desk.shelveTable(table, notices)), steps };
    },
  };
}
