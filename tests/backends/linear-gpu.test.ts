import { describe, expect, it, onTestFinished, vi } from "vitest";
import { Gpu } from "../../src/compute/webgpu/gpu.ts";
import { DeviceTable } from "../../src/compute/webgpu/linear/device-table.ts";
import { gpuLinear } from "../../src/compute/webgpu/linear/index.ts";
import { gramsOf } from "../../src/compute/webgpu/linear/solvers.ts";
import { withTensorFlow } from "../../src/compute/webgpu/tensorflow.ts";
import { countsOf } from "../support/gpu-counts.ts";
import {
  fitLinear,
  foldsOf,
  generatedData,
  jobFor,
  largestGap,
  LINEAR_TASKS,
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
      counts = await countsOf(async () => (found = await table.evaluate(queries)));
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

  it("advance a whole grid with one readback an iteration", async () => {
    const gpu = await openGpu();
    const data = generatedData("binary", 2000);
    const cells = GRID.map((cell) => ({ ...cell, maxIter: 3 }));
    const after = [];
    const counts = await countsOf((soFar) =>
      fitLinear(gpuLinear(gpu), data, cells, foldsOf(data, 3), {
        onLoss: () => (after[soFar().readbacks] = soFar()),
      }),
    );

    // The Gram matrices, the start, and three steps.
    expect(counts).toMatchObject({ readbacks: 5, dispatches: 14, pipelinesCreated: 5 });
    expect(after[5].buffersCreated).toBe(after[3].buffersCreated);
    expect(after[5].bytesUploaded - after[3].bytesUploaded).toBeLessThan(data.rowCount * 4);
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
