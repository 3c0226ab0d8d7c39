/** Whole searches through the real learners, held to the limits that can be counted on any adapter. */
import { afterAll, describe, expect, test } from "vitest";
import { audit, holds } from "../../bench/gpu/audit.ts";
import { Meter } from "../../bench/gpu/meter.ts";
import { workOf } from "../../src/benchmark/works.ts";
import { cpuBackend } from "../../src/compute/cpu/backend.ts";
import { gpuBackend } from "../../src/compute/webgpu/backend.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import { countsOf } from "../support/gpu-counts.ts";
import { openGpu, unstopped } from "../support/tree-backends.ts";

const pool = browserPool(1);
afterAll(() => pool.close());
const gpu = await openGpu();
const meter = new Meter(gpu.device);
const backend = gpuBackend(gpu, cpuBackend(pool));
const cramped = await openGpu({ bindingBytes: 2 ** 17 });
const SIZE = { rows: 600, features: 8, rounds: 6 };

async function audited(work, on = backend, watcher = meter) {
  const { counts } = await audit(work, on, watcher, unstopped.signal);
  const broken = counts.filter((count) => !holds(count)).map(({ name }) => name);
  return { broken, values: Object.fromEntries(counts.map(({ name, value }) => [name, value])) };
}

describe("the GPU's limits", () => {
  test("hold in boosting", async () => {
    const { broken, values } = await audited(await workOf("boosting", SIZE));
    expect(broken).toEqual([]);
    expect(values).toMatchObject({ "Uploads of the bins per fold": 1, "Uploads of the labels per fold": 1 });
    expect(values["Readbacks per round"]).toBeGreaterThan(0);
    expect(values["Workgroups per histogram dispatch, fewest"]).toBeGreaterThan(0);
    expect(values["Bytes moved, over the least"]).toBeGreaterThan(1);
  });

  test("hold in a forest grid that goes cell by cell across its folds", async () => {
    const { broken, values } = await audited(await workOf("forest", SIZE));
    expect(broken).toEqual([]);
    expect(values).toMatchObject({
      "Fits per fold": 2,
      "Uploads of the bins per fold": 1,
      "Uploads of the labels per fold": 1,
      "Readbacks per batch of levels": 1,
    });
  });

  test("hold in a logistic grid over several chunks, whose fits end at different times", async () => {
    const work = await workOf("linear", { ...SIZE, rounds: 100 });
    const { broken, values } = await audited(
      work,
      gpuBackend(cramped, cpuBackend(pool)),
      new Meter(cramped.device),
    );
    expect(broken).toEqual([]);
    expect(values).toMatchObject({ "Uploads of the data per search": 1, "Readbacks per pass": 1 });
    expect(values["Dispatches per pass"]).toBeGreaterThan(3);
    expect(values["Passes for the whole grid"]).toBeLessThan(values.Fits);
  });

  test("are seen to break in a single logistic fit, whose every step waits for the last", async () => {
    const work = await workOf("linear", SIZE);
    const { trials, folds } = work.request;
    const request = { ...work.request, trials: trials.slice(0, 1), folds: folds.slice(0, 1) };
    expect((await audited({ ...work, request })).broken).toEqual(["Idle waits"]);
  });

  test("hold in the deepest networks, with all folds and members in one step", async () => {
    const work = await workOf("neural", { ...SIZE, rows: 150, rounds: 15 });
    Object.assign(work.request.trials[0].params, { numLayers: 6, width: 8, numNetworks: 2 });
    const { broken, values } = await audited(work);
    expect(broken).toEqual([]);
    expect(values).toMatchObject({ "Uploads of the data per fold": 1, "Networks in a step": 6 });
    expect(values["Dispatches per step"]).toBeGreaterThan(2);
    expect(values["Readbacks per epoch"]).toBeGreaterThan(0);
  });

  test("are seen to break when the device forgets everything between jobs", async () => {
    const growForest = (job, control) => (gpu.rest(), backend.trees.growForest(job, control));
    const { broken } = await audited(await workOf("forest", SIZE), {
      ...backend,
      trees: { ...backend.trees, growForest },
    });
    expect(broken).toEqual([
      "Uploads of the bins per fold",
      "Uploads of the labels per fold",
      "Buffers created in the steady state",
    ]);
  });

  test("are measured by a meter that agrees with the calls that reach WebGPU", async () => {
    let calls, counts;
    const watched = {
      measure: async (work) => (calls = await meter.measure(async () => (counts = await countsOf(work)))),
    };
    await audit(await workOf("boosting", SIZE), backend, watched, unstopped.signal);
    const ofKind = (kind) => calls.filter((call) => call.kind === kind);
    const bytesOf = (kind) => ofKind(kind).reduce((sum, { bytes }) => sum + bytes, 0);
    expect(counts).toEqual({
      dispatches: ofKind("dispatch").length,
      readbacks: ofKind("readback").length,
      bytesUploaded: bytesOf("upload"),
      bytesRead: bytesOf("copy"),
      // One more is the meter's own.
      buffersCreated: ofKind("buffer").length + 1,
      pipelinesCreated: ofKind("pipeline").length,
    });
  });
});
