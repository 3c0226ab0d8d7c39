import type { ClusterCompute } from "./clusters/jobs.ts";
import type { LinearCompute } from "./linear/jobs.ts";
import type { NeuralCompute } from "./neural/jobs.ts";
import type { TreeCompute } from "./trees/jobs.ts";

export type BackendName = "cpu" | "webgpu";

export const BACKEND_CHOICES = ["auto", "cpu", "webgpu"] as const;
export type BackendChoice = (typeof BACKEND_CHOICES)[number];

/** The coarse interface between learners and hardware. */
export interface Backend {
  name: BackendName;
  /** How many jobs keep it busy. */
  concurrency: number;
  clusters: ClusterCompute;
  linear: LinearCompute;
  neural: NeuralCompute;
  trees: TreeCompute;
}
