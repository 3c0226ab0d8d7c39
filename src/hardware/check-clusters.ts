import { GpuError } from "../base/errors.ts";
import { uniform } from "../base/random.ts";
import type { Backend } from "../compute/backend.ts";
import { cpuClusters } from "../compute/cpu/clusters/index.ts";
import { clusterTasks } from "../compute/cpu/clusters/tasks.ts";
import { poolOnThisThread } from "../platform/pool.ts";

const [ROWS, WIDTH] = [700, 5];
const TOLERANCE = 1e-3;

/** Checks a GPU's k-means against the CPU's. The rows have weights, and a start has an empty group. */
export async function checkClusters(gpu: Backend): Promise<void> {
  const values = new Float32Array(ROWS * WIDTH).map((_, at) => uniform(1, at) + (Math.floor(at / WIDTH) % 3));
  const weights = new Float32Array(ROWS).map((_, row) => 1 + uniform(2, row));
  const points = { rowCount: ROWS, width: WIDTH, values, weights };
  const starts = [values.slice(0, 4 * WIDTH), new Float32Array(2 * WIDTH)];
  // Jobs share a check, so no job's Stop may end it.
  const control = { signal: new AbortController().signal };
  const [found, wanted] = await Promise.all(
    [gpu.clusters, cpuClusters(poolOnThisThread(clusterTasks))].map(async (clusters) => {
      const groupings = await clusters.lloyd(points, starts, 3, control);
      return groupings.flatMap(({ centres, inertia, sizes }) => [...centres, inertia, ...sizes]);
    }),
  );
  if (!wanted.every((value, at) => Math.abs(value - found[at]) <= TOLERANCE * (1 + Math.abs(value))))
    throw new GpuError("The GPU gave wrong answers in a check.");
}
