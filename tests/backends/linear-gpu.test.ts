import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Meter } from "../../bench/gpu/meter.ts";
import { total } from "../../src/base/arrays.ts";
import { Gpu } from "../../src/compute/webgpu/gpu.ts";
import { DeviceTable } from "../../src/compute/webgpu/linear/device-table.ts";
import { gpuLinear } from "../../src/compute/webgpu/linear/index.ts";
import { gramsOf } from "../../src/compute/webgpu/linear/solvers.ts";
import { submissionWork } from "../../src/compute/webgpu/session.ts";
import { withTensorFlow } from "../../src/compute/webgpu/tensorflow.ts";
import { TILE_ROWS } from "../../src/features/design-matrix.ts";
import { countsOf } from "../support/gpu-counts.ts";
import { loadSpreads, WARP } from "../support/gpu-loads.ts";
import {
  fitLinear,
  foldsOf,
  generatedData,
  jobFor,
  largestGap,
  LINEAR_TASKS,
  oneFold,
  predictionsOf,
  randomWeights,
} from "../support/linear-fits.ts";
import { naiveExpansion } from "../support/naive-linear.ts";

const SMALL_BINDING = 2 ** 14;
const GRID = [0.3, 0.1, 0.03, 0.01].map((regParam) => ({ regParam }));

/** Every test has a device of its own, opened after the last one was closed. */
async function openGpu(options) {
  const gpu = await Gpu.open(await navigator.gpu.requestAdapter(), options);
  onTestFinished(() => gpu.close());
  return gpu;
}

function spyOn(prototype, method) {
  const spy = vi.spyOn(prototype, method);
  onTestFinished(() => spy.mockRestore());
  return spy.mock;
}

function onePassEach(gpu, job, queries) {
  return withTensorFlow(gpu, async (tf) => {
    const table = new DeviceTable(tf, gpu, job, { queries, grams: true });
    await table.upload(new AbortController().signal);
    await table.evaluate(Array(queries).fill({ fold: 0, weights: randomWeights(job, 1) }))();
    await table.gramColumns(Array.from({ length: queries }, (_, at) => ({ fold: 0, slot: at % 3 })))();
    table.dispose();
  });
}

describe("linear models on the GPU", () => {
  it.each(LINEAR_TASKS)("match the naive twin's %s gradients, over several buffers", async (task) => {
    const gpu = await openGpu({ bindingBytes: SMALL_BINDING });
    const buffers = spyOn(GPUDevice.prototype, "createBuffer");
    const data = generatedData(task, 1200);
    const job = await jobFor(data, foldsOf(data, 40));
    const queries = [0, 31, 39].map((fold) => ({ fold, weights: randomWeights(job, fold) }));
    let found, counts;
    await withTensorFlow(gpu, async (tf) => {
      const table = new DeviceTable(tf, gpu, job, { queries: queries.length });
      await table.upload(new AbortController().signal);
      counts = await countsOf(async () => (found = await table.evaluate(queries)()));
      table.dispose();
      expect(tf.memory().numTensors).toBe(0);
    });

    queries.forEach(({ fold, weights }, index) => {
      const { loss, gradient } = naiveExpansion(job, job.folds[fold], weights);
      expect(found[index].loss / loss).toBeCloseTo(1, 5);
      expect(largestGap(found[index].gradient, gradient)).toBeLessThan(5e-6);
    });
    expect(Math.max(...buffers.calls.map(([{ size }]) => size))).toBeLessThanOrEqual(SMALL_BINDING);
    expect(counts.dispatches).toBeGreaterThan(3 * 2);
    expect(counts.readbacks).toBe(1);
  });

  it("form Gram matrices far beyond float32's precision, over several buffers", async () => {
    const gpu = await openGpu({ bindingBytes: SMALL_BINDING });
    const data = generatedData("regression", 1200);
    const job = await jobFor(data, foldsOf(data, 2));
    const { signal } = new AbortController();
    const gaps = [];
    await withTensorFlow(gpu, async (tf) => {
      const table = new DeviceTable(tf, gpu, job, { queries: 8, grams: true });
      await table.upload(signal);
      for await (const { fold, gram } of gramsOf(job, table, signal)) {
        gaps.push(largestGap(gram, naiveExpansion(job, job.folds[fold], randomWeights(job, 1)).hessian));
      }
      table.dispose();
    });
    expect(gaps).toEqual([expect.closeTo(0, 13), expect.closeTo(0, 13)]);
  });

  it("advance a whole grid with two readbacks an iteration", async () => {
    const gpu = await openGpu();
    const data = generatedData("binary", 2000);
    const cells = GRID.map((cell) => ({ ...cell, maxIter: 3 }));
    const after = [];
    const counts = await countsOf((soFar) =>
      fitLinear(gpuLinear(gpu), data, cells, foldsOf(data, 3), {
        onLoss: () => (after[soFar().readbacks] = soFar()),
      }),
    );

    // The Gram matrices, and for each of two groups the start and three steps.
    expect(counts).toMatchObject({ readbacks: 9, dispatches: 26, pipelinesCreated: 5 });
    expect(after[9].buffersCreated).toBe(after[6].buffersCreated);
    expect(after[9].bytesUploaded - after[6].bytesUploaded).toBeLessThan(data.rowCount * 4);
  });

  it.each([1, 12])("load neighbouring addresses in neighbouring threads, for %i at once", async (queries) => {
    const gpu = await openGpu();
    const data = generatedData("multiclass", WARP * TILE_ROWS);
    data.features = data.features.filter(({ kind }) => kind === "number");
    const job = await jobFor(data, oneFold(data));
    const spreads = await loadSpreads(gpu, ["dense", "remainders", "facts", "residuals"], () =>
      onePassEach(gpu, job, queries),
    );
    expect(Object.keys(spreads)).toEqual(["LinearResiduals", "LinearPieces", "LinearGramPieces"]);
    for (const spread of Object.values(spreads)) expect(spread).toBeLessThan(1.5);
  });

  it("keep each submission within the work that a slow device is allowed", async () => {
    const gpu = Object.assign(await openGpu(), { info: { isFallbackAdapter: true } });
    const data = generatedData("binary", 6000, { numbers: 30 });
    const job = await jobFor(data, oneFold(data));
    const calls = await new Meter(gpu.device).measure(() => onePassEach(gpu, job, 64));
    const visits = {
      LinearResiduals: job.table.denseCount,
      LinearPieces: TILE_ROWS,
      LinearGramPieces: 2 * TILE_ROWS,
    };
    const works = [0];
    for (const { kind, label, workgroups } of calls) {
      if (kind === "submit") works.unshift(0);
      if (kind === "dispatch") works[0] += 64 * workgroups * (visits[label] ?? 0);
    }
    expect(total(works)).toBeGreaterThan(2 * submissionWork(gpu));
    expect(Math.max(...works)).toBeLessThanOrEqual(submissionWork(gpu));
  });

  it("solve every least-squares cell and fold from one readback", async () => {
    const gpu = await openGpu();
    const data = generatedData("regression", 1000);
    const counts = await countsOf(() => fitLinear(gpuLinear(gpu), data, GRID, foldsOf(data, 3)));
    expect(counts).toMatchObject({ readbacks: 1, dispatches: 2 });
  });

  it.each(["regression", "binary"])("give the same %s fits when they must take turns", async (task) => {
    const data = generatedData(task, 600);
    const [roomy, cramped] = [await openGpu(), await openGpu({ bindingBytes: SMALL_BINDING })];
    const fitOn = (gpu) => fitLinear(gpuLinear(gpu), data, GRID, foldsOf(data, 2));
    let whole, split;
    const both = await countsOf(
      async () => ([whole, split] = await Promise.all([roomy, cramped].map(fitOn))),
    );
    expect(both.readbacks).toBeGreaterThan(2 * (await countsOf(() => fitOn(roomy))).readbacks);
    expect(largestGap(predictionsOf(split), predictionsOf(whole))).toBeLessThan(1e-4);
  });

  it("say when a model is too wide for it", async () => {
    const gpu = await openGpu({ bindingBytes: SMALL_BINDING });
    const data = generatedData("binary", 2000, { levels: 900 });
    await expect(fitLinear(gpuLinear(gpu), data, GRID)).rejects.toThrow(
      /cannot hold a linear model.*Use the CPU/,
    );
    expect(gpu.hasFailed).toBe(false);
  });

  it("fail when the device is lost, and never give a model", async () => {
    const gpu = await openGpu();
    const onFit = vi.fn();
    const control = { onFit, onLoss: () => gpu.device.destroy() };
    const fitting = fitLinear(gpuLinear(gpu), generatedData("binary", 300), GRID, undefined, control);
    await expect(fitting).rejects.toMatchObject({ name: "GpuError" });
    expect(onFit).not.toHaveBeenCalled();
  });
});
