/** Trees grown in WGSL. docs/reference/learners.md explains the terms. */
import type { TreeGrower } from "../../trees/jobs.ts";
import type { Gpu } from "../gpu.ts";
import { boost } from "./boost.ts";
import { growForest } from "./forest.ts";

export function gpuTrees(gpu: Gpu): TreeGrower {
  return {
    growForest: (job, control) => growForest(gpu, job, control),
    boost: (job, control) => boost(gpu, job, control),
  };
}
