import { engineOf, start } from "./support/faults.ts";
import { expect, gpuTest as test } from "./support/fixtures.ts";

const models = [
  { name: "Linear", kind: "linear", params: { maxIter: 3 } },
  { name: "Tree", kind: "tree", params: { maxDepth: 2 } },
];

test("a run that loses the GPU ends on the CPU, and the next one has the GPU again @slow", async ({
  studio,
  page,
}) => {
  await start(studio, { features: ["fee", "months"], validation: "none", models });
  // The first device is destroyed at its first readback, and the second is refused its buffers.
  await engineOf(page).evaluate(() => {
    const devices = [];
    const { requestDevice } = GPUAdapter.prototype;
    const { createBuffer } = GPUDevice.prototype;
    const { mapAsync } = GPUBuffer.prototype;
    GPUAdapter.prototype.requestDevice = async function (options) {
      devices.push(await requestDevice.call(this, options));
      return devices.at(-1);
    };
    GPUBuffer.prototype.mapAsync = function (...args) {
      devices[0].destroy();
      return mapAsync.apply(this, args);
    };
    GPUDevice.prototype.createBuffer = function (options) {
      return createBuffer.call(this, this === devices[1] ? { ...options, size: 2 ** 40 } : options);
    };
  });
  async function trainOn(backend, tab) {
    await studio.goTo("Set-up");
    await page.getByLabel("Run on").selectOption(backend);
    await studio.train();
    if (tab) await expect(page.getByRole("tab", { name: tab })).toBeVisible();
    return studio.report();
  }

  const rescued = await trainOn("webgpu");
  await expect(page.getByText("The rest ran on the CPU").first()).toBeVisible();
  expect(rescued.notices.filter(({ code }) => code === "gpu-failed")).toHaveLength(2);
  const again = await trainOn("webgpu", "Run 2");
  for (const index of models.keys()) {
    expect(rescued.models[index]).toMatchObject({ status: "done", backend: "cpu" });
    expect(again.models[index]).toMatchObject({ status: "done", backend: "webgpu" });
    expect(rescued.models[index].test.areaUnderROC).toBeCloseTo(again.models[index].test.areaUnderROC, 2);
  }
});
