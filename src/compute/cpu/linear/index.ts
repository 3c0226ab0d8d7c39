import { forEachAtOnce } from "../../../base/concurrency.ts";
import { pause } from "../../../base/pause.ts";
import { outliveThreads, type Pool } from "../../../platform/pool.ts";
import type { LinearCompute, Update } from "../../linear/jobs.ts";
import { Unheard } from "../unheard.ts";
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
        await pause(signal);
        // A batch runs again from its start, as each problem starts where the one before it ended.
        const heard = batch.problems.map(() => ({ losses: new Unheard(), isSolved: false }));
        const onProgress = (update: Update) => {
          const soFar = heard[update.problem];
          if (soFar.isSolved) return;
          soFar.isSolved = update.solution !== undefined;
          deliver({
            ...update,
            problem: batch.problems[update.problem],
            losses: soFar.losses.of(update.losses),
          });
        };
        await outliveThreads(() => {
          for (const { losses } of heard) losses.rewind();
          return pool.run(batch.task, jobOf(job, batch), { signal, onProgress });
        });
      }).catch(fail);
      await delivered;
      signal.throwIfAborted();
    },
  };
}
