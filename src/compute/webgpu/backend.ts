import type { Backend } from "../backend.ts";
import { gpuClusters } from "./clusters/index.ts";
import type { Gpu } from "./gpu.ts";
import { gpuLinear } from "./linear/index.ts";
import { gpuNeural } from "./neural/index.ts";
import { gpuTrees } from "./trees/index.ts";

/** The GPU fits; the CPU scores finished trees meanwhile, in float64 as a saved model does. */
export function gpuBackend(gpu: Gpu, cpu: Backend): Backend {
  const linear = gpuLinear(gpu);
  return {
    name: "webgpu",
    // One job runs while the next is being binned.
    concurrency: 2,
    clusters: gpuClusters(gpu, cpu.clusters),
    // The words of free text are sparse, which only the CPU reads.
    linear: {
      solve: (job, ...rest) => (job.table.sparse.length > 0 ? cpu.linear : linear).solve(job, ...rest),
    },
    neural: gpuNeural(gpu),
    trees: {
      ...gpuTrees(gpu),
      scoreTrees: (job, control) => cpu.trees.scoreTrees(job, control),
    },
  };
}
