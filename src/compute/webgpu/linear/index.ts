import { untilAborted } from "../../../base/concurrency.ts";
import type { LinearCompute } from "../../linear/jobs.ts";
import type { Gpu } from "../gpu.ts";
import { DeviceTable } from "./device-table.ts";
import { needsOf, updatesOf } from "./solvers.ts";
import { withTensorFlow } from "../tensorflow.ts";

export function gpuLinear(gpu: Gpu): LinearCompute {
  return {
    solve(job, signal, onUpdate) {
      const solving = withTensorFlow(gpu, async (tf) => {
        const table = new DeviceTable(tf, gpu, job, needsOf(job));
        try {
          await table.upload(signal);
          for await (const update of updatesOf(job, table, signal)) {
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
