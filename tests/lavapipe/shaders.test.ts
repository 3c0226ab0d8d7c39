/** Makes every variant of every shader on Dawn. `setup.ts` then gives them to naga. */
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, test } from "vitest";
import { sampleJob } from "../../bench/sample-network.ts";
import { LIMITS } from "../../src/base/limits.ts";
import { reachesBandwidth } from "../../src/compute/webgpu/bandwidth.ts";
import { gpuClusters } from "../../src/compute/webgpu/clusters/index.ts";
import { gpuLinear } from "../../src/compute/webgpu/linear/index.ts";
import { gpuNeural } from "../../src/compute/webgpu/neural/index.ts";
import { lossSource, treeKernel } from "../../src/compute/webgpu/trees/kernels.ts";
import { tuningOf } from "../../src/compute/webgpu/trees/tuning.ts";
import { checkClusters } from "../../src/hardware/check-clusters.ts";
import { LOSSES } from "../../src/losses/catalogue.ts";
import { LOSS_CHOICES } from "../../src/models/loss-parameters.ts";
import { fitLinear, generatedData, LINEAR_TASKS } from "../support/linear-fits.ts";
import { openGpu, unstopped } from "../support/tree-backends.ts";
import { nagaFaults } from "./naga.ts";
import { shadersMade } from "./setup.ts";

const SOURCES = readdirSync("src", { recursive: true })
  .filter((path) => /\.(ts|wgsl)$/.test(path))
  .map((path) => ({ path, text: readFileSync(join("src", path), "utf8") }));

const TREE_KERNELS = SOURCES.filter(
  ({ path, text }) => /trees.*\.wgsl$/.test(path) && text.includes("@compute"),
).map(({ path }) => basename(path, ".wgsl"));

const gpus = {
  hardware: await openGpu(),
  software: Object.assign(await openGpu(), { info: { isFallbackAdapter: true } }),
};

/** The arguments of `treeKernel` after the name. No classes stands for a number to predict. */
function variantsOf(name, { tileWords, mostTileScale }) {
  if (name === "score") return Object.values(LOSSES).map((loss) => [0, tileWords, lossSource(loss)]);
  const scales = name === "histogram" ? mostTileScale : 1;
  return [0, 2, 3, LIMITS.classes].flatMap((classCount) =>
    Array.from({ length: scales }, (_, step) => [classCount, (step + 1) * tileWords]),
  );
}

/** Lavapipe has no room for the largest tile, so Dawn checks that one as a module and makes no pipeline of it. */
const withoutPipelines = ({ device, info }) => ({
  info,
  device: {
    limits: device.limits,
    createShaderModule: (shader) => device.createShaderModule(shader),
    createBindGroupLayout() {},
    createPipelineLayout() {},
    createComputePipelineAsync() {},
  },
});

describe.each(Object.entries(gpus))("at the sizes for %s", (_, gpu) => {
  test.each(TREE_KERNELS)("Dawn compiles %s", (name) =>
    gpu.exclusively(async () => {
      for (const [classCount, tileWords, more] of variantsOf(name, tuningOf(gpu))) {
        const fits = 4 * tileWords <= gpu.device.limits.maxComputeWorkgroupStorageSize;
        const before = shadersMade.size;
        await treeKernel(fits ? gpu : withoutPipelines(gpu), name, classCount, tileWords, more);
        if (name !== "score") expect(shadersMade.size).toBe(before + 1);
      }
    }),
  );

  test("Dawn compiles k-means, which passes the check of a device", async () => {
    const before = shadersMade.size;
    await checkClusters({ clusters: gpuClusters(gpu, {}) });
    expect(shadersMade.size).toBe(before + 2);
  });
});

// TensorFlow.js writes a shader only when it is run.
test.each(LINEAR_TASKS)("Dawn compiles the linear kernels for %s", async (task) => {
  const before = shadersMade.size;
  const losses = task === "regression" ? LOSS_CHOICES : ["squared"];
  const trials = losses.flatMap((loss) =>
    ["auto", "sgd"].map((solver) => ({ regParam: 0.1, maxIter: 3, solver, loss })),
  );
  const data = generatedData(task, 60);
  data.target.labels = data.target.labels.map(Math.abs);
  await fitLinear(gpuLinear(gpus.hardware), data, trials);
  expect(shadersMade.size).toBeGreaterThan(before);
});

test("Dawn compiles the networks' kernels", async () => {
  const before = shadersMade.size;
  await gpuNeural(gpus.hardware).train(sampleJob(), unstopped.signal, () => {});
  expect(shadersMade.size).toBeGreaterThan(before);
});

test("a software adapter that passes for a card has a bandwidth, but not a card's", async () => {
  expect(await reachesBandwidth(gpus.hardware, 1e6, 0.1)).toBe(true);
  expect(await reachesBandwidth(gpus.hardware, 1e12, 0.1)).toBe(false);
});

/** The WGSL of a source file, cut at line ends and at what a template fills in. */
function wgslIn({ path, text }) {
  const blocks = path.endsWith(".wgsl")
    ? [text]
    : [...text.matchAll(/\/\* wgsl \*\/ `((?:\\.|[^`\\])*)`|(\bfn \w+\()/gs)].map(
        ([, block, head]) => block ?? head,
      );
  return blocks.flatMap((block) => block.split(/\n|\$\{.*?\}|\\./)).map((piece) => piece.trim());
}

test("no WGSL of the engine is left out of the shaders above", () => {
  const compiled = [...shadersMade.keys()].join("\n");
  const leftOut = SOURCES.flatMap((source) =>
    wgslIn(source).flatMap((piece) => (compiled.includes(piece) ? [] : `${source.path}: ${piece}`)),
  );
  expect(leftOut).toEqual([]);
  expect(SOURCES.flatMap(wgslIn).length).toBeGreaterThan(1000);
});

test("naga's verdict is heard", () => {
  const shader = (label, body) => ({ label, code: `@compute @workgroup_size(1) fn main() { ${body} }` });
  const faults = nagaFaults([shader("right", "let x: u32 = 1u;"), shader("wrong", "let x: u32 = 1.5f;")]);
  expect(faults).toEqual([expect.stringMatching(/^wrong: /)]);
});
