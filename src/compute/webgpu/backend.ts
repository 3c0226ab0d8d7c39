import type { Backend } from "../backend.ts";
import type { Gpu } from "./gpu.ts";
import { gpuLinear } from "./linear/index.ts";
import { gpuTrees } from "./trees/index.ts";

/** The GPU fits; the CPU scores finished trees meanwhile, in float64 as a saved model does. */
export function gpuBackend(gpu: Gpu, cpu: Backend): Backend {
  return {
    name: "webgpu",
    // One job runs while the next is being binned.
    concurrency: 2,
    linear: gpuLinear(gpu),
    trees: {
      ...gpuTrees(gpu),
      scoreTrees: (job, control) => cpu.trees.scoreTrees(job, control),
    },
  };
}
