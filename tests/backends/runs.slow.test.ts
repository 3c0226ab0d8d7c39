/** Whole experiments on both back ends, in Chromium. Without an adapter these tests fail. */
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { browserAdapter } from "../../src/platform/browser.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import { countsOf } from "../support/gpu-counts.ts";
import {
  ALL_ROWS,
  csvOf,
  hostOf,
  MIXED_FEATURES,
  mixedCsv,
  planOf,
  runner,
  scoreWith,
} from "../support/runs.ts";

const hardware = new Hardware(hostOf(browserPool(2), browserAdapter));
afterAll(() => hardware.close());

const mixed = mixedCsv(1500);
const repeat = (times, rows) => Array(times).fill(rows).flat();

const MODELS = [
  { name: "linear", kind: "linear", grid: { regParam: [0.003, 0.1], elasticNetParam: [0, 1] } },
  {
    name: "newton",
    kind: "boosting",
    params: { maxIter: 5, maxDepth: 3, maxBins: 32, subsamplingRate: 0.8, colsampleByTree: 0.75 },
  },
  { name: "network", kind: "neural", params: { maxIter: 3, numNetworks: 1, width: 8 } },
];

describe.each(["cpu", "webgpu"])("on %s", (backend) => {
  const run = runner(hardware, backend);
  const singles = [
    { name: "linear", kind: "linear" },
    { name: "tree", kind: "tree" },
    { name: "forest", kind: "forest", params: { numTrees: 3, featureSubsetStrategy: "all" } },
    { name: "boosting", kind: "boosting", params: { maxIter: 3, stepSize: 1 } },
  ];

  async function eachPrediction(csv, keys, probe, column) {
    const result = await run(csv, { target: "y", ...ALL_ROWS, models: singles, ...keys });
    expect(result.report.models.map((model) => model.backend)).toEqual(
      result.report.models.map(() => backend),
    );
    const scored = await Promise.all(
      [...result.trained.keys()].map((name) => scoreWith(result, probe, name)),
    );
    return { result, byModel: scored.map(({ rows }) => rows.map((row) => row[column])) };
  }

  test("times a minute apart are told apart", async () => {
    const csv = csvOf(
      ["time", "y"],
      repeat(20, [
        [1_700_000_000, "early"],
        [1_700_000_060, "late"],
      ]),
    );
    const { byModel } = await eachPrediction(csv, {}, "time\n1700000000\n1700000060\n", "prediction");
    expect(byModel).toEqual(Array(4).fill(["early", "late"]));
  });

  test("a column of 0.1 is constant, and one of 1e-12, 2e-12, 3e-12 is usable", async () => {
    const csv = csvOf(
      ["flat", "tiny", "y"],
      repeat(30, [
        [0.1, 1e-12, 1.5],
        [0.1, 2e-12, 2.5],
        [0.1, 3e-12, 3.5],
      ]),
    );
    const keys = { features: ["flat", "tiny"] };
    const { result, byModel } = await eachPrediction(
      csv,
      keys,
      "flat,tiny\n0.1,1e-12\n7,3e-12\n",
      "prediction",
    );
    for (const values of byModel)
      expect(values.map(Number)).toEqual([expect.closeTo(1.5, 3), expect.closeTo(3.5, 3)]);
    expect(result.report.models[0].coefficients.map(({ value }) => value / 1e12)).toEqual([
      0,
      expect.closeTo(1, 3),
    ]);
  });

  test("with nothing to split on, one leaf predicts 2/3", async () => {
    const keys = { features: ["x"], models: singles.filter(({ kind }) => kind !== "forest") };
    const { result, byModel } = await eachPrediction("x,y\n5,0\n5,1\n5,1\n", keys, "x\n5\n", "probability_1");
    expect(byModel.flat().map(Number)).toEqual(Array(3).fill(expect.closeTo(2 / 3, 4)));
    expect(result.trained.get("tree").pipeline.model.trees[0].feature).toHaveLength(1);
  });

  test("trees split on missingness alone, and on a set of levels", async () => {
    const rows = [
      [1, "a", "no"],
      [2, "b", "yes"],
      [1, "c", "no"],
      [2, "d", "yes"],
      [null, "a", "yes"],
      [null, "c", "yes"],
      [2, "a", "no"],
      [1, "b", "yes"],
    ];
    const csv = csvOf(["x", "level", "y"], repeat(20, rows));
    const keys = { models: [{ name: "tree", kind: "tree", params: { maxDepth: 2 } }] };
    expect((await eachPrediction(csv, keys, csv, "prediction")).byModel[0]).toEqual(
      repeat(20, rows).map((row) => row[2]),
    );
  });
});

test("auto leaves a software adapter alone, and uses no GPU for small work", async () => {
  const { report } = await runner(hardware, "auto")(mixed, {
    target: "won",
    features: MIXED_FEATURES,
    models: [MODELS[1]],
  });
  expect(report.models[0]).toMatchObject({
    backend: "cpu",
    backendReason: expect.stringMatching(/software|too small/),
  });
});

test("a GPU that was asked for is checked too, and a wrong one leaves the run to the CPU", async () => {
  const { backend, findings } = await hardware.requireGpu();
  const keys = { target: "size", features: MIXED_FEATURES, validation: "none", models: [MODELS[1]] };
  const run = async (on) => (await runner(hardware, on)(mixed, keys)).report;
  expect((await run("webgpu")).models[0].backend).toBe("webgpu");

  findings.clear();
  const { boost } = backend.trees;
  backend.trees.boost = (job, control) => boost({ ...job, weights: null }, control);
  onTestFinished(() => void (backend.trees.boost = boost));
  const { notices, models } = await run("webgpu");
  expect(notices).toContainEqual({ code: "gpu-failed", message: expect.stringContaining("wrong answers") });
  expect(models[0].test).toEqual((await run("cpu")).models[0].test);
});

test("trees of free text are grown on a GPU that has not been checked yet", async () => {
  (await hardware.requireGpu()).findings.clear();
  const rows = Array.from({ length: 80 }, (_, row) => [
    `order ${row} was ${row % 2 ? "really good" : "very bad"} this time`,
    row % 2,
  ]);
  const keys = { target: "y", text: ["note"], validation: "none", models: [MODELS[1]] };
  const { report } = await runner(hardware, "webgpu")(csvOf(["note", "y"], rows), keys);
  expect(report.models[0]).toMatchObject({ backend: "webgpu", test: { accuracy: 1 } });
});

test.each(MODELS)("when the GPU is lost under $name, the run ends on the CPU and says so", async (model) => {
  const { gpu } = await hardware.requireGpu();
  const onEvent = (event) => event.type === "loss" && gpu.device.destroy();
  const keys = { target: "won", features: MIXED_FEATURES, models: [model] };
  const { report } = await runner(hardware, "webgpu")(mixed, keys, { onEvent });
  const onCpu = (await runner(hardware)(mixed, keys)).report;
  expect(report.notices).toContainEqual({
    code: "gpu-failed",
    message: expect.stringContaining("ran on the CPU"),
  });
  expect(report.models[0].test).toEqual(onCpu.models[0].test);
});

test.each(MODELS)("when the driver refuses a shader of $name, the run ends on the CPU", async (model) => {
  const own = new Hardware(hostOf(browserPool(1), browserAdapter));
  onTestFinished(() => own.close());
  const { gpu } = await own.requireGpu();
  // TensorFlow.js compiles without waiting.
  const compile = gpu.device.createComputePipeline.bind(gpu.device);
  gpu.device.createComputePipeline = (asked) =>
    compile({ ...asked, compute: { ...asked.compute, entryPoint: "refused" } });
  gpu.device.createComputePipelineAsync = () =>
    Promise.reject(new GPUPipelineError("refused", { reason: "internal" }));
  const keys = { target: "won", features: MIXED_FEATURES, models: [model] };
  const { report } = await runner(own, "webgpu")(mixed, keys);
  expect(report.notices).toContainEqual({
    code: "gpu-failed",
    message: expect.stringContaining("refused"),
  });
  expect(report.models[0].test).toEqual((await runner(hardware)(mixed, keys)).report.models[0].test);
});

describe("with a graphics card, auto", () => {
  /** `tamper` gets each device. */
  function withCard(tamper = () => {}) {
    async function requestAdapter() {
      const adapter = await browserAdapter();
      return {
        info: { description: "A card" },
        limits: adapter.limits,
        requestDevice: (asked) => adapter.requestDevice(asked).then((device) => (tamper(device), device)),
      };
    }
    const own = new Hardware(hostOf(browserPool(1), requestAdapter));
    onTestFinished(() => own.close());
    return own;
  }
  const keysWith = (params) => ({
    target: "won",
    features: MIXED_FEATURES,
    validation: { folds: 2 },
    models: [{ name: "network", kind: "neural", params }],
  });

  test("at once gives it the networks of an ordinary table, but not tiny ones", async () => {
    const devices = [];
    const own = withCard((device) => devices.push(device));
    async function reasonFor(maxIter, csv = mixed) {
      const { data, folds, split, models } = await planOf(
        csv,
        keysWith({ maxIter, numNetworks: 4, width: 96 }),
      );
      const request = { data, folds: [split, ...folds], trials: [models[0].trialOf({})] };
      const { backend, reason } = await own.choose("auto", "neural", request, new AbortController().signal);
      return `${backend.name}: ${reason}`;
    }
    const counts = await countsOf(async () => {
      expect(await reasonFor(2)).toMatch(/^cpu: .*too small/);
      expect(await reasonFor(1000, mixedCsv(300))).toMatch(/^cpu: .*too small/);
      const ordinary = await Promise.all([reasonFor(40), reasonFor(80)]);
      expect(ordinary).toEqual(Array(2).fill(expect.stringMatching(/^webgpu: A card trains the networks/)));
    });
    expect([devices.length, counts.pipelinesCreated]).toEqual([1, 0]);
  });

  test.each([
    // It loses the gradients of the codes' vectors.
    ["wrong answers", "createShaderModule", ({ code }) => ({ code: code.replace("== code)", "== -1)") })],
    ["The GPU failed", "createBuffer", ({ label }) => label === "batch" && { size: 2 ** 40 }],
  ])("finishes the networks on the CPU, saying %j, after a faulty %s", async (words, method, change) => {
    const own = withCard((device) => {
      const create = device[method].bind(device);
      device[method] = (asked) => create({ ...asked, ...change(asked) });
    });
    const keys = keysWith({ maxIter: 5000, earlyStoppingRounds: 1, numNetworks: 1, width: 32 });
    const { report } = await runner(own, "auto")(mixed, keys);
    expect(report.notices).toContainEqual({ code: "gpu-failed", message: expect.stringContaining(words) });
    expect(report.models[0].test).toEqual((await runner(hardware)(mixed, keys)).report.models[0].test);
  });
});
