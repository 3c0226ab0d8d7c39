/** Trees grown in WGSL. docs/reference/learners.md explains the terms. */
import type { RoundLoss, TreeGrower } from "../../trees/jobs.ts";
import type { Gpu } from "../gpu.ts";
import { boostingFit } from "./boost.ts";
import { shapeOf } from "./fit.ts";
import { forestFit } from "./forest.ts";
import { Gatherer } from "./gatherer.ts";

export function gpuTrees(gpu: Gpu): TreeGrower {
  const gatherer = new Gatherer(gpu);
  return {
    gathering: gatherer,
    growForest(job, control) {
      const shape = shapeOf(job);
      return gatherer.grow(shape, control.signal, () => ({ shape, ...forestFit(job, control) }));
    },
    async boost(job, control) {
      const shape = shapeOf(job);
      const losses: RoundLoss[] = [];
      const prepare = () => ({ shape, ...boostingFit(job, control, losses) });
      return { trees: await gatherer.grow(shape, control.signal, prepare), losses };
    },
  };
}
