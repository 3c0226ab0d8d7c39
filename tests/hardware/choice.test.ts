import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { clusterTasks } from "../../src/compute/cpu/clusters/tasks.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { resolveParams } from "../../src/models/catalogue.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { hostOf } from "../support/runs.ts";

const memory = vi.hoisted(() => ({ canShareMemory: true }));
vi.mock("../../src/platform/memory.ts", async (original) => ({
  ...(await original()),
  get canShareMemory() {
    return memory.canShareMemory;
  },
}));

const signal = new AbortController().signal;
/** In seconds. Only the pretended device moves it. */
let clock;
beforeEach(() => {
  clock = 0;
  memory.canShareMemory = true;
  vi.spyOn(performance, "now").mockImplementation(() => 1000 * clock);
  vi.stubGlobal("GPUBufferUsage", {});
});
afterEach(() => vi.restoreAllMocks());

/** It copies so many GB a second, and is heard from only at whole numbers of `tick` seconds. */
function adapterOf(description, gigabytes = 400, tick = 0.005) {
  let [bytes, copies] = [0, 0];
  const nothing = () => {};
  const pass = {
    setPipeline: nothing,
    setBindGroup: nothing,
    dispatchWorkgroups: () => copies++,
    end: nothing,
  };
  const device = {
    limits: {},
    lost: new Promise(nothing),
    addEventListener: nothing,
    pushErrorScope: nothing,
    popErrorScope: async () => null,
    createShaderModule: nothing,
    createBindGroup: nothing,
    createComputePipelineAsync: async () => ({ getBindGroupLayout: nothing }),
    createBuffer: ({ size }) => ((bytes = size), { destroy: nothing }),
    createCommandEncoder: () => ({ beginComputePass: () => pass, finish: nothing }),
    queue: {
      submit: nothing,
      async onSubmittedWorkDone() {
        clock += tick * Math.ceil((2 * bytes * copies) / (1e9 * gigabytes) / tick);
        copies = 0;
      },
    },
  };
  return { info: { description }, limits: {}, requestDevice: async () => device };
}

/** 100 rounds of depth 6 on 28 columns take a thread 16.8 s for each million rows. */
function requestOf(rowCount, { kind = "boosting", rounds = 100, feature = {} } = {}) {
  const params = kind === "boosting" ? { maxIter: rounds, maxDepth: 6 } : {};
  const request = {
    data: { rowCount, features: Array(28).fill(feature), target: { task: "binary", classes: ["0", "1"] } },
    folds: [{ train: { length: rowCount } }],
    trials: [{ params: resolveParams(kind, params) }],
  };
  return [kind, request, signal];
}

const hardwareWith = (adapter, size = 8) => new Hardware(hostOf({ size }, async () => adapter));
const card = adapterOf("Card");
const words = { kind: "linear", feature: { kind: "category", isText: true } };

test.each([
  ["there is no adapter", null, requestOf(1e7), /no WebGPU adapter/],
  ["the adapter is software", adapterOf("SwiftShader driver"), requestOf(1e7), /software/],
  ["the threads are soon done", card, requestOf(1e6), /too small/],
  ["the work is many short steps", card, requestOf(5e4, { rounds: 50_000 }), /too small/],
  ["a linear model reads free text", card, requestOf(1e7, words), /Only the CPU/],
  [
    "the device will not open",
    { ...card, requestDevice: () => Promise.reject(new Error("Busy")) },
    requestOf(1e7),
    /Busy/,
  ],
])("auto takes the CPU and times nothing when %s", async (_, adapter, request, why) => {
  const { backend, reason } = await hardwareWith(adapter).choose("auto", ...request);
  expect([backend.name, reason, clock]).toEqual(["cpu", expect.stringMatching(why), 0]);
});

test.each([
  ["a card", card, 4e6, 8, "webgpu"],
  ["an integrated GPU", adapterOf("Integrated", 60), 4e6, 8, "cpu"],
  ["an integrated GPU, against two threads", adapterOf("Integrated", 60), 4e6, 2, "webgpu"],
  ["a card in Firefox, on short work", adapterOf("", 400, 0.1), 4e6, 8, "cpu"],
  ["a card in Firefox, on long work", adapterOf("", 400, 0.1), 2e7, 8, "webgpu"],
  ["software with no name", adapterOf("", 5, 0.1), 4e6, 1, "cpu"],
])("auto times %s once, within a twentieth of the work", async (_, adapter, rows, threads, name) => {
  const hardware = hardwareWith(adapter, threads);
  const { backend, reason } = await hardware.choose("auto", ...requestOf(rows));
  expect([backend.name, reason]).toEqual([name, expect.stringContaining("measured")]);
  const spent = clock;
  expect(spent).toBeLessThan(Math.min(1.2, (16.8e-6 * rows) / threads / 20));
  expect([(await hardware.choose("auto", ...requestOf(rows))).reason, clock]).toEqual([reason, spent]);
});

test("without shared memory, a single fit is reckoned to have one thread", async () => {
  memory.canShareMemory = false;
  expect((await hardwareWith(card).choose("auto", ...requestOf(1e6))).backend.name).toBe("webgpu");
});

test("a forced back end is obeyed, or refused with the cause", async () => {
  const choose = (choice, adapter, rows) => hardwareWith(adapter).choose(choice, ...requestOf(rows));
  expect((await choose("cpu", card, 1e7)).backend.name).toBe("cpu");
  expect((await choose("webgpu", adapterOf("SwiftShader"), 10)).backend.name).toBe("webgpu");
  await expect(choose("webgpu", null, 10)).rejects.toThrow(/no WebGPU adapter/);
});

/** The CPU stands in for the card's kernels, changed by `spoil`. */
async function kMeansOn(choice, spoil, rowCount = 3) {
  const hardware = new Hardware(hostOf(poolOnThisThread(clusterTasks), async () => card));
  const { backend } = await hardware.requireGpu();
  backend.clusters = { ...hardware.cpu.clusters, ...spoil(hardware.cpu.clusters) };
  const points = { rowCount, width: 1, values: Float32Array.of(0, 10, 12) };
  return hardware.kMeans(choice, { points, counts: [2], restarts: 2, maxIter: 9, seed: 1 }, { signal });
}

const ignoringWeights = ({ lloyd }) => ({
  lloyd: (points, ...rest) => lloyd({ ...points, weights: undefined }, ...rest),
});
const losingTheDevice = () => ({ kMeans: () => Promise.reject(new Error("Lost")) });

test.each([
  ["auto", "small work", () => ({}), "cpu", undefined],
  ["webgpu", "a sound device", () => ({}), "webgpu", undefined],
  [
    "webgpu",
    "a device that ignores weights",
    ignoringWeights,
    "cpu",
    "The GPU gave wrong answers in a check.",
  ],
  ["webgpu", "a device that is lost", losingTheDevice, "cpu", "Lost"],
])("k-means under %s, with %s, ends on the right back end", async (choice, _, spoil, name, why) => {
  const { backend, failure, groupings } = await kMeansOn(choice, spoil);
  expect([backend.name, failure]).toEqual([name, why]);
  expect(groupings).toEqual([{ centres: Float64Array.of(11, 0), inertia: 2, sizes: [2, 1] }]);
});

test("auto gives large k-means to a card", async () => {
  const pretending = () => ({ kMeans: async () => [] });
  const { backend, reason } = await kMeansOn("auto", pretending, 1e10);
  expect([backend.name, reason]).toEqual(["webgpu", expect.stringContaining("measured fast enough")]);
});
