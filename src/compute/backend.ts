import type { LinearCompute } from "./linear/jobs.ts";
import type { TreeCompute } from "./trees/jobs.ts";

export type BackendName = "cpu" | "webgpu";

/** The coarse interface between learners and hardware. */
export interface Backend {
  name: BackendName;
  /** How many jobs keep it busy. */
  concurrency: number;
  linear: LinearCompute;
  trees: TreeCompute;
}
