/** k-means on both back ends, against a naive twin. */
import { afterAll, describe, expect, test } from "vitest";
import { samplePoints } from "../../bench/sample-points.ts";
import { cpuClusters } from "../../src/compute/cpu/clusters/index.ts";
import { gpuClusters } from "../../src/compute/webgpu/clusters/index.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import { largestGap } from "../support/linear-fits.ts";
import { naiveLloyd } from "../support/naive-lloyd.ts";
import { openGpu, unstopped } from "../support/tree-backends.ts";

const pool = browserPool(2);
afterAll(() => pool.close());
const cpu = cpuClusters(pool);
const noLloyd = { ...cpu, lloyd: () => Promise.reject(new Error("The CPU was handed the job.")) };
const [device, smallDevice] = [await openGpu(), await openGpu({ bindingBytes: 2000 })];
const gpu = gpuClusters(device, noLloyd);

const pointsOf = (rows) => ({
  rowCount: rows.length,
  width: rows[0].length,
  values: Float32Array.from(rows.flat()),
});
const jobOf = (points, counts) => ({ points, counts, restarts: 3, maxIter: 50, seed: 1 });
const blobs = samplePoints({ rowCount: 301, width: 5, groups: 4, spread: 2 }).points;

function expectSame(found, wanted) {
  expect(found).toHaveLength(wanted.length);
  wanted.forEach(({ centres, inertia, sizes }, run) => {
    expect(found[run].sizes).toEqual(sizes);
    expect(largestGap(found[run].centres, centres)).toBeLessThan(1e-4);
    expect(found[run].inertia / inertia).toBeCloseTo(1, 4);
  });
}

describe.each([
  ["the CPU", cpu],
  ["the GPU", gpu],
  ["the GPU, in chunks", gpuClusters(smallDevice, noLloyd)],
])("on %s", (_, clusters) => {
  test.each([
    [1, 50],
    [4, 0],
    [7, 2],
    [18, 50],
  ])("weighted rows of %i values take the twin's steps, %i at most", async (width, maxIter) => {
    const { points } = samplePoints({ rowCount: 203, width, groups: 3, spread: 1 });
    points.weights = new Float32Array(203).map((_, row) => 1 + (row % 3));
    // The last start leaves two groups empty.
    const starts = [
      points.values.slice(0, width),
      points.values.slice(0, 6 * width),
      new Float32Array(3 * width),
    ];
    const wanted = starts.map((start) => naiveLloyd(points, start, maxIter));
    expectSame(await clusters.lloyd(points, starts, maxIter, unstopped), wanted);
  });

  test("too few distinct rows give a group each, the largest first", async () => {
    const points = pointsOf([
      [0.1, 7],
      [3, 0.3],
      [3, 0.3],
      [3, 0.3],
      [0.1, 7],
    ]);
    const wanted = { centres: Float64Array.from([3, 0.3, 0.1, 7], Math.fround), inertia: 0, sizes: [3, 2] };
    expect(await clusters.kMeans(jobOf(points, [2, 3, 8]), unstopped)).toEqual([wanted, wanted, wanted]);
  });

  test("a Stop ends the job", async () => {
    const stop = new AbortController();
    const control = { signal: stop.signal, onProgress: () => stop.abort(new Error("Stopped")) };
    const start = blobs.values.slice(0, 20);
    await expect(clusters.lloyd(blobs, [start, start, start], 50, control)).rejects.toThrow("Stopped");
  });
});

test("the GPU finds the CPU's groups, and the same bits each time", async () => {
  const job = jobOf(blobs, [2, 4, 7]);
  const found = await gpu.kMeans(job, unstopped);
  expectSame(found, await cpu.kMeans(job, unstopped));
  expect(await gpu.kMeans(job, unstopped)).toEqual(found);
});

test("the CPU takes centres that outgrow a binding", async () => {
  const job = jobOf(blobs, [30]);
  expect(await gpuClusters(smallDevice, cpu).kMeans(job, unstopped)).toEqual(
    await cpu.kMeans(job, unstopped),
  );
});

test("the number of threads and the other counts change nothing", async () => {
  const alone = browserPool(1);
  const [found] = await cpuClusters(alone).kMeans(jobOf(blobs, [7]), unstopped);
  alone.close();
  expect(found).toEqual((await cpu.kMeans(jobOf(blobs, [2, 7]), unstopped))[1]);
});
