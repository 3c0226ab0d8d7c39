/** Whole jobs on the CPU. tests/backends/clusters.test.ts holds both back ends to a naive twin. */
import { expect, test } from "vitest";
import { samplePoints } from "../../bench/sample-points.ts";
import { cpuClusters } from "../../src/compute/cpu/clusters/index.ts";
import { clusterTasks } from "../../src/compute/cpu/clusters/tasks.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";

const cpu = cpuClusters(poolOnThisThread(clusterTasks));
const { signal } = new AbortController();
const kMeans = (points, counts, restarts, onProgress) =>
  cpu.kMeans({ points, counts, restarts, maxIter: 300, seed: 1 }, { signal, onProgress });

// From scikit-learn 1.9.1: KMeans(count, n_init=10, random_state=1), summed in float64.
test.each([
  [
    { rowCount: 2000, width: 6, groups: 5, spread: 1.5, oddShare: 0.05 },
    [2, 5, 9],
    [24077.08, 11603.32, 10341.98],
  ],
  [{ rowCount: 40_000, width: 3, groups: 6, spread: 3 }, [6], [97801.94]],
])("the inertia of %j is within 1% of scikit-learn's", async (recipe, counts, inertias) => {
  const shares = [];
  const found = await kMeans(samplePoints(recipe).points, counts, 10, (share) => shares.push(share));
  inertias.forEach((inertia, at) => expect(Math.abs(found[at].inertia / inertia - 1)).toBeLessThan(0.01));
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect(shares.at(-1)).toBe(1);
});

test("a table that is sampled, and too large to stay in the kernels' memory, still gives three far rows their group", async () => {
  const [rowCount, width] = [100_001, 43];
  // Whole numbers, so that the answer is exact: each half is spread by ±1 in its first column.
  const values = new Float32Array(rowCount * width);
  for (let row = 0; row < rowCount; row++) {
    values[row * width] = row % 2 ? 1 : -1;
    values[(row + 1) * width - 1] = row < 60_000 ? 0 : 10;
  }
  for (const row of [100_000, 99_999, 99_998]) values[row * width + 1] = 5000;
  const [{ sizes, inertia, centres }] = await kMeans({ rowCount, width, values }, [3], 1);
  expect(sizes).toEqual([60_000, 39_998, 3]);
  expect(inertia).toBeCloseTo(99_998 + 8 / 3, 3);
  expect([centres[2 * width - 1], centres[2 * width + 1]]).toEqual([10, 5000]);
});
