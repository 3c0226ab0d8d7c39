import { untilAborted } from "../../../base/concurrency.ts";
import type { LinearCompute } from "../../linear/jobs.ts";
import { solvesFromGram } from "../../linear/least-squares.ts";
import type { Gpu } from "../gpu.ts";
import { DeviceTable } from "./device-table.ts";
import { descentSolver, gramSolver } from "./solvers.ts";
import { withTensorFlow } from "./tensorflow.ts";

export function gpuLinear(gpu: Gpu): LinearCompute {
  return {
    solve(job, signal, onUpdate) {
      const solver = solvesFromGram(job) ? gramSolver : descentSolver;
      const solving = withTensorFlow(gpu, async (tf) => {
        const table = new DeviceTable(tf, gpu, job, solver.queries(job));
        try {
          await table.upload(signal);
          for await (const update of solver.updates(job, table, signal)) {
            signal.throwIfAborted();
            await onUpdate(update);
          }
        } finally {
          table.dispose();
        }
      });
      // A pass that is under way cannot be recalled, and Stop does not wait for it.
      return untilAborted(solving, signal);
    },
  };
}
