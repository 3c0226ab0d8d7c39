/** Whole searches through the real learners, held to the limits that can be counted on any adapter. */
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { audit, auditFolds, holds } from "../../bench/gpu/audit.ts";
import { Meter } from "../../bench/gpu/meter.ts";
import { DEPTHS, foldWorks } from "../../bench/gpu/trees.ts";
import { workOf } from "../../src/benchmark/works.ts";
import { cpuBackend } from "../../src/compute/cpu/backend.ts";
import { gpuBackend } from "../../src/compute/webgpu/backend.ts";
import { Session } from "../../src/compute/webgpu/session.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import { countsOf } from "../support/gpu-counts.ts";
import { openGpu, unstopped } from "../support/tree-backends.ts";

const pool = browserPool(1);
afterAll(() => pool.close());
const gpu = await openGpu();
const meter = new Meter(gpu.device);
const backend = gpuBackend(gpu, cpuBackend(pool));
const cramped = await openGpu({ bindingBytes: 2 ** 17 });
const tight = await openGpu({ bindingBytes: 2 ** 16 });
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
    expect(values["Idle waits in all"]).toBe(2);
    expect(values["Bytes moved, over the least"]).toBeGreaterThan(1);
  });

  test("hold in a forest grid, whose cells and folds are one group", async () => {
    const { broken, values } = await audited(await workOf("forest", SIZE));
    expect(broken).toEqual([]);
    expect(values).toMatchObject({
      "Fits per fold": 2,
      "Uploads of the bins per fold": 1,
      "Uploads of the labels per fold": 1,
      "Fits per group": 6,
    });
  });

  test.each([DEPTHS[0], DEPTHS[1], DEPTHS.at(-1)])(
    "hold for five folds of $kind at depth $maxDepth",
    async (depth) => {
      const [{ counts }] = await auditFolds({ ...SIZE, rows: 300 }, backend, meter, unstopped.signal, [
        depth,
      ]);
      expect(counts.filter((count) => !holds(count))).toEqual([]);
      expect(counts[0].value).toBeGreaterThan(20);
      expect(counts.at(-1)).toMatchObject({ name: "Idle waits in all", value: 2 });
    },
  );

  test("hold in deep forests that take several tree batches, and several batches of nodes for a level", async () => {
    const [, work] = await foldWorks(DEPTHS.at(-2), { ...SIZE, rows: 300 });
    const { broken, values } = await audited(
      work,
      gpuBackend(tight, cpuBackend(pool)),
      new Meter(tight.device),
    );
    expect(broken).toEqual([]);
    expect(values).toMatchObject({ "Fits per group": 5, "Idle waits in all": 2 });
    expect(values["Readbacks per tree batch"]).toBeLessThan(1.5);
  });

  test("hold for candidates that stop early, and whose folds and encoders divide the request", async () => {
    const work = await workOf("boosting", { ...SIZE, rows: 200 });
    const { data, trials } = work.request;
    const levels = Array.from({ length: 20 }, (_, level) => `level ${level}`);
    const codes = Int32Array.from(data.target.labels, (_, row) => (7 * row) % levels.length);
    const candidate = (params, meanAbove) => ({
      params: { ...trials[0].params, maxIter: 40, stepSize: 0.5, minInstancesPerNode: 10, ...params },
      encoding: { ...trials[0].encoding, meanAbove },
    });
    const request = {
      ...work.request,
      data: { ...data, features: [...data.features, { kind: "category", name: "place", codes, levels }] },
      folds: (await workOf("forest", { ...SIZE, rows: data.rowCount })).request.folds,
      trials: [candidate({ maxDepth: 2 }, 4), candidate({ maxDepth: 3, regParam: 5 }, 64)],
      patience: 4,
    };
    const { broken, values } = await audited({ ...work, request });
    expect(broken).toEqual([]);
    expect(values["Fits per group"]).toBe(6);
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

  test("are seen to break when fits come one by one, and the device forgets everything between them", async () => {
    const growForest = (job, control) => (gpu.rest(), backend.trees.growForest(job, control));
    const alone = {
      ...backend,
      concurrency: 1,
      trees: { ...backend.trees, growForest, gathering: undefined },
    };
    const small = { rows: 100, features: 8, rounds: 1 };
    const { broken } = await audited(await workOf("forest", small), alone);
    expect(broken).toEqual(["Uploads of the bins per fold", "Uploads of the labels per fold"]);
    const [{ counts }] = await auditFolds(small, alone, meter, unstopped.signal, [DEPTHS[2]]);
    expect(counts.filter((count) => !holds(count)).map(({ name }) => name)).toEqual(["Dispatches for five"]);
  });

  test("are seen to break when each readback is waited for at once", async () => {
    const { send } = Session.prototype;
    const spy = vi.spyOn(Session.prototype, "send").mockImplementation(async function () {
      await send.call(this);
      await this.arrival();
    });
    onTestFinished(() => spy.mockRestore());
    const { broken } = await audited(await workOf("boosting", { rows: 100, features: 8, rounds: 60 }));
    expect(broken).toEqual(["Idle waits in the steady state", "Idle waits in all"]);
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
      buffersCreated: ofKind("buffer").length,
      pipelinesCreated: ofKind("pipeline").length,
    });
  });
});
