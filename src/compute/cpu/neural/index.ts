import { forEachAtOnce } from "../../../base/concurrency.ts";
import { outliveThreads, type Pool } from "../../../platform/pool.ts";
import type { NeuralCompute } from "../../neural/jobs.ts";
import { Unheard } from "../unheard.ts";
import { networkTask } from "./task.ts";

/** Each network has a thread to itself. */
export function cpuNeural(pool: Pool): NeuralCompute {
  return {
    train: (job, signal, onUpdate) =>
      forEachAtOnce(job.networks, pool.size, async (own, network) => {
        const alone = { ...job, folds: [job.folds[own.fold]], networks: [{ ...own, fold: 0 }] };
        const unheard = new Unheard();
        const parameters = await outliveThreads(() => {
          unheard.rewind();
          return pool.run(networkTask, alone, {
            signal,
            onProgress: (losses) => onUpdate({ network, losses: unheard.of(losses) }),
          });
        });
        onUpdate({ network, losses: [], parameters });
      }),
  };
}
