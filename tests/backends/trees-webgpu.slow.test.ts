import { describe, expect, test, vi } from "vitest";
import { bernoulliThresholds, poissonThresholds } from "../../src/compute/trees/sampling.ts";
import { isSoftware } from "../../src/compute/webgpu/gpu.ts";
import { gpuTrees } from "../../src/compute/webgpu/trees/index.ts";
import { boostingFit } from "../../src/compute/webgpu/trees/boost.ts";
import { shapeOf } from "../../src/compute/webgpu/trees/fit.ts";
import { growGroup } from "../../src/compute/webgpu/trees/group.ts";
import { layOut } from "../../src/compute/webgpu/trees/layout.ts";
import { cpuHistogram } from "../support/cpu-histogram.ts";
import { boost } from "../support/cpu-trees.ts";
import { countsOf } from "../support/gpu-counts.ts";
import { gpuHistogram } from "../support/gpu-histogram.ts";
import { expectSameTrees, openGpu, unstopped } from "../support/tree-backends.ts";
import {
  boostJob,
  category,
  forestJob,
  histogramJob,
  MONOTONE_FEATURES,
  number,
  randomRows,
} from "../support/tree-jobs.ts";

const gpu = await openGpu();
const bootstrap = { repeatThresholds: poissonThresholds(1), featuresPerNode: 3 };

/** Trees must be the same to the bit. Losses are float32 sums, whose grouping follows the shards and workgroups. */
async function expectSameOn(other, method, job) {
  const [found, wanted] = await Promise.all(
    [other, gpu].map((device) => gpuTrees(device)[method](job, unstopped)),
  );
  const near = ({ train, validation }) => ({
    train: expect.closeTo(train, 5),
    validation: expect.closeTo(validation, 5),
  });
  expect(found).toEqual(method === "boost" ? { ...wanted, losses: wanted.losses.map(near) } : wanted);
}

describe("WebGPU with the workgroups of a hardware adapter", async () => {
  const disguised = Object.assign(await openGpu(), { info: { description: "A graphics card" } });

  test("histograms equal the CPU's", async () => {
    expect(isSoftware(disguised)).toBe(false);
    // Several tiles of the largest size, each of several words of bins, and the last word part empty.
    const job = histogramJob({
      rowCount: 7000,
      features: Array.from({ length: 14 }, () => number(255, 0.1)),
    });
    expect(await gpuHistogram(disguised, job)).toEqual(cpuHistogram(job));
  });

  test.each([
    ["growForest", forestJob({ rowCount: 5000, treeCount: 2, maxDepth: 3, ...bootstrap })],
    ["boost", boostJob({ rowCount: 5000, loss: "softmax", rounds: 2, maxDepth: 3, evalCount: 500 })],
  ])("%s gives the same trees", (method, job) => expectSameOn(disguised, method, job));
});

describe("WebGPU with data split over several buffers", async () => {
  const bindingBytes = 2 ** 14;
  const cramped = await openGpu({ bindingBytes });
  const sizes = [];
  const createBuffer = cramped.device.createBuffer.bind(cramped.device);
  cramped.device.createBuffer = (descriptor) => {
    if (!(descriptor.usage & GPUBufferUsage.MAP_READ)) sizes.push(descriptor.size);
    return createBuffer(descriptor);
  };
  const features = [number(20, 0.1), category(7, 0.1), number(2), number(9), category(12)];
  const rows = randomRows(7000, features);

  test.each([
    ["growForest", forestJob({ rows, treeCount: 2, maxDepth: 5, ...bootstrap })],
    ["growForest", forestJob({ rows, maxDepth: 10, minInstancesPerNode: 70 })],
    ["boost", boostJob({ rows, loss: "softmax", rounds: 2, evalCount: 1500, weighted: true })],
    ["boost", boostJob({ rows, loss: "quantile", rounds: 2, evalCount: 1500, weighted: true })],
  ])("%s gives the same trees", async (method, job) => {
    await expectSameOn(cramped, method, job);
    expect(rows.bins.length).toBeGreaterThan(3 * bindingBytes);
    expect(Math.max(...sizes)).toBeLessThanOrEqual(bindingBytes);
  });

  test("a deep tree that ends early is not given all the batches that it might need", async () => {
    const labels = Float64Array.from({ length: 2000 }, (_, row) => Number(rows.bins[row * rows.stride] > 9));
    const job = forestJob({ rows, fitCount: 2000, labels, maxDepth: 30 });
    const { dispatches } = layOut(cramped, [shapeOf(job)]);
    const counts = await countsOf(() => expectSameOn(cramped, "growForest", job));
    expect(counts.dispatches).toBeLessThan(dispatches / 2);
  });

  test("histograms equal the CPU's", async () => {
    const job = histogramJob({ rowCount: 7000, features });
    expect(await gpuHistogram(cramped, job)).toEqual(cpuHistogram(job));
  });
});

describe("fits that are asked for together", () => {
  const trees = gpuTrees(gpu);
  const narrow = { rowCount: 300, features: [category(5), number(40, 0.2)], seed: 2 };
  const stopping = { loss: "logistic", rounds: 30, stepSize: 0.9, evalCount: 100, minInstancesPerNode: 10 };
  const first = boostJob({ ...stopping, patience: 2, maxDepth: 3 });
  const GROUPS = {
    boost: [
      first,
      { ...first, patience: 5, maxDepth: 2, stepSize: 0.5, l2: 5, featuresPerNode: 2 },
      { ...first, rounds: 3, patience: 0, maxDepth: 12, featuresPerTree: 4 },
      boostJob({
        ...stopping,
        ...narrow,
        patience: 3,
        weighted: true,
        repeatThresholds: bernoulliThresholds(0.7),
      }),
    ],
    growForest: [
      forestJob({ treeCount: 3, maxDepth: 2, ...bootstrap }),
      forestJob({ maxDepth: 16, minInstancesPerNode: 8, seed: 3 }),
      forestJob({ ...narrow, treeCount: 2, weighted: true, minInfoGain: 0.01 }),
    ],
  };

  test.each(Object.entries(GROUPS))(
    "%s gives what each would alone, in fewer dispatches",
    async (method, jobs) => {
      const grow = (job) => trees[method](job, unstopped);
      const alone = [];
      const apart = await countsOf(async () => {
        for (const job of jobs) alone.push(await grow(job));
      });
      const together = await countsOf(async () => expect(await Promise.all(jobs.map(grow))).toEqual(alone));
      expect(together.dispatches).toBeLessThan(0.75 * apart.dispatches);
      if (method === "boost")
        expect(new Set(alone.map(({ losses }) => losses.length)).size).toBeGreaterThan(2);
    },
  );

  test("each find their own quantiles", async () => {
    const job = boostJob({ ...narrow, loss: "quantile", rounds: 3, maxDepth: 3, weighted: true });
    const jobs = [{ ...job, lossParameter: 0.2, rounds: 1 }, { ...job, maxDepth: 2, stepSize: 0.6 }, job];
    const together = await Promise.all(jobs.map((own) => trees.boost(own, unstopped)));
    jobs.forEach((own, at) => expectSameTrees(together[at].trees, boost(own).trees, own.rows, 1e-4));
  });

  test("are split where they differ in kind, or in who may stop them", async () => {
    const [forest] = GROUPS.growForest;
    const stop = new AbortController();
    const onProgress = () => stop.abort(new Error("Stopped."));
    const [stopped, ...others] = await Promise.allSettled([
      trees.boost({ ...first, patience: 0, rounds: 1000 }, { signal: stop.signal, onProgress }),
      trees.boost(first, unstopped),
      trees.growForest(forest, unstopped),
    ]);
    expect(stopped.reason.message).toBe("Stopped.");
    expect(others.map(({ value }) => value)).toEqual([
      await trees.boost(first, unstopped),
      await trees.growForest(forest, unstopped),
    ]);
  });
});

test.each([
  ["poisson", 1e9],
  ["gamma", 1e-60],
  ["tweedie", 1e60],
  ["quantile", 1e-60],
])("%s in units of %d gives the CPU's trees and losses", async (loss, unit) => {
  const options = { loss, features: MONOTONE_FEATURES, rounds: 2, maxDepth: 3, minInstancesPerNode: 15 };
  const plain = boostJob({ ...options, weighted: true, l2: 0, categorySmoothing: 0 });
  const labels = plain.labels.map((label) => unit * label);
  const job = { ...plain, labels, baseScores: [loss === "quantile" ? 0 : Math.log(unit)] };
  const [found, wanted] = [await gpuTrees(gpu).boost(job, unstopped), boost(job)];
  expectSameTrees(found.trees, wanted.trees, job.rows, 1e-4);
  expect(found.losses[1].train / wanted.losses[1].train).toBeCloseTo(1, 4);
});

describe("what WebGPU is asked to do", () => {
  const trees = gpuTrees(gpu);

  test("more rounds take more dispatches, but no more buffers, pipelines or uploads", async () => {
    const job = boostJob({ maxDepth: 8, minInstancesPerNode: 20 });
    const counted = (rounds) => countsOf(() => trees.boost({ ...job, rounds }, unstopped));
    const [first, few, many] = [await counted(12), await counted(2), await counted(12)];
    expect(first.bytesUploaded - few.bytesUploaded).toBe(job.rows.bins.length + 8 * job.labels.length);
    expect(many).toMatchObject({ buffersCreated: 0, pipelinesCreated: 0, bytesUploaded: few.bytesUploaded });
    expect(many.dispatches - few.dispatches).toBe(10 * layOut(gpu, [shapeOf(job)]).dispatches);
    expect(many.readbacks).toBeLessThanOrEqual(4);
    const oneHistogram = job.rows.features.reduce((bytes, { valueBins }) => bytes + 24 * valueBins, 0);
    expect(many.bytesRead / 12).toBeLessThan(oneHistogram);
  });

  test("a forest's trees share their dispatches and their readbacks", async () => {
    const counted = (treeCount) =>
      countsOf(() => trees.growForest(forestJob({ treeCount, ...bootstrap }), unstopped));
    const [one, twenty] = [await counted(1), await counted(20)];
    expect(one.dispatches).toBeGreaterThan(0);
    expect(twenty).toMatchObject({ dispatches: one.dispatches, readbacks: 2 });
  });

  test("jobs on the same rows and labels do not mistake each other's uploads for their own", async () => {
    const job = boostJob({ loss: "squared", rounds: 2, maxDepth: 2 });
    const forest = forestJob({ rows: job.rows, labels: job.labels, maxDepth: 2 });
    const weights = job.labels.map((_, row) => 1 + (row % 3));
    const fewer = { fitCount: job.fitCount - 100 };
    const runs = [
      ...[{}, { baseScores: [7] }, { weights }, fewer, { labels: job.labels.toReversed() }].map(
        (change) => () => trees.boost({ ...job, ...change }, unstopped),
      ),
      ...[{}, { weights }, fewer].map(
        (change) => () => trees.growForest({ ...forest, ...change }, unstopped),
      ),
    ];
    const inTurn = await Promise.all(runs.map((run) => run()));
    for (const [place, run] of runs.entries()) {
      gpu.rest();
      expect(inTurn[place]).toEqual(await run());
    }
  });

  test("a table with no features gives leaves", async () => {
    const job = forestJob({ features: [], rowCount: 4, labels: Float64Array.of(1, 2, 3, 6) });
    const [tree] = await trees.growForest(job, unstopped);
    expect([...tree.value]).toEqual([3]);
  });

  test("a job too large for the kernels is refused, and the device goes on", async () => {
    const job = forestJob({ classCount: 20000, labels: new Float64Array(400) });
    await expect(trees.growForest(job, unstopped)).rejects.toThrow("7 features for 20000 outputs");
    expect(gpu.hasFailed).toBe(false);
  });

  // A real one needs gigabytes, so here the fit claims too few rows for its leaves.
  test.each([30, 31, 100])(
    "a tree that outgrows the room for %i rows in a leaf is an error, not a hang",
    async (minRows) => {
      const job = boostJob({ maxDepth: 9, rounds: 2 });
      const fit = { shape: { ...shapeOf(job), minRows }, ...boostingFit(job, unstopped, []) };
      fit.rules.minRows = 1;
      await expect(growGroup(gpu, [fit], unstopped.signal, () => {})).rejects.toThrow("cannot hold a tree");
      expect(gpu.hasFailed).toBe(false);
    },
  );

  test.each(["a job that fails", "a rest"])("%s frees every buffer", async (cause) => {
    gpu.rest();
    const alive = new Set();
    const createBuffer = gpu.device.createBuffer.bind(gpu.device);
    const spy = vi.spyOn(gpu.device, "createBuffer").mockImplementation((descriptor) => {
      const buffer = createBuffer(descriptor);
      const destroy = buffer.destroy.bind(buffer);
      alive.add(Object.assign(buffer, { destroy: () => alive.delete(buffer) && destroy() }));
      return buffer;
    });
    let most = 0;
    const onRounds = () => {
      most = alive.size;
      if (cause === "a rest") gpu.rest();
      else throw new Error("Failed.");
    };
    await trees.boost(boostJob(), { ...unstopped, onRounds }).catch(() => undefined);
    await gpu.exclusively(async () => undefined);
    spy.mockRestore();
    expect(most).toBeGreaterThan(10);
    expect(alive.size).toBe(0);
  });
});
