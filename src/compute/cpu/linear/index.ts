import { forEachAtOnce } from "../../../base/concurrency.ts";
import { pause } from "../../../base/pause.ts";
import type { Pool } from "../../../platform/pool.ts";
import type { LinearCompute, Update } from "../../linear/jobs.ts";
import { jobOf, planBatches } from "./plan.ts";

export function cpuLinear(pool: Pool): LinearCompute {
  return {
    async solve(job, stop, onUpdate) {
      const failure = new AbortController();
      const signal = AbortSignal.any([stop, failure.signal]);
      const fail = (reason: unknown) => failure.abort(reason);
      let delivered = Promise.resolve();
      const deliver = (update: Update) => {
        delivered = delivered.then(() => (signal.aborted ? undefined : onUpdate(update))).catch(fail);
      };

      await forEachAtOnce(planBatches(job), pool.size, async (batch) => {
        const onProgress = (update: Update) =>
          deliver({ ...update, problem: batch.problems[update.problem] });
        await pause(signal);
        await pool.run(batch.task, jobOf(job, batch), { signal, onProgress });
      }).catch(fail);
      await delivered;
      signal.throwIfAborted();
    },
  };
}
