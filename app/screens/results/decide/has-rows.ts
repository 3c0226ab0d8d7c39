import type { Run } from "../../../state/run.ts";

/** Whether the engine holds the rows that the run was scored on. */
export const hasRows = ({ released, report }: Run) =>
  !released && !report.notices.some(({ code }) => code === "data-changed");
