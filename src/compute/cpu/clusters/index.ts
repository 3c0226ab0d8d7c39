import { forEachAtOnce } from "../../../base/concurrency.ts";
import { clamp } from "../../../base/numbers.ts";
import { canShareMemory, shared } from "../../../platform/memory.ts";
import { outliveThreads, type Pool, type PoolTask } from "../../../platform/pool.ts";
import type { ClusterCompute, ClusterControl, WeightedPoints } from "../../clusters/jobs.ts";
import { withKMeans } from "../../clusters/k-means.ts";
import { lloydTask, startTask } from "./tasks.ts";

/** Where memory cannot be shared, each busy thread has a copy of the rows. */
const MOST_COPIED_BYTES = 2 ** 30;

/** Each restart has a thread to itself, so no sum depends on the number of threads. */
export function cpuClusters(pool: Pool): ClusterCompute {
  async function runEach<Input, Output>(
    task: PoolTask<Input & { points: WeightedPoints }, Output>,
    { values, ...rest }: WeightedPoints,
    inputs: Input[],
    { signal, onProgress }: ClusterControl,
  ): Promise<Output[]> {
    const points = { ...rest, values: canShareMemory ? shared(values) : values };
    const copies = canShareMemory ? Infinity : Math.floor(MOST_COPIED_BYTES / values.byteLength);
    const outputs: Output[] = [];
    let done = 0;
    await forEachAtOnce(inputs, clamp(copies, 1, pool.size), async (input, at) => {
      outputs[at] = await outliveThreads(() => pool.run(task, { ...input, points }, { signal }));
      onProgress?.(++done / inputs.length);
    });
    return outputs;
  }
  return withKMeans({
    starts: (points, restarts, control) => runEach(startTask, points, restarts, control),
    lloyd(points, starts, maxIter, control) {
      const inputs = starts.map((start) => ({ start, maxIter }));
      return runEach(lloydTask, points, inputs, control);
    },
  });
}
