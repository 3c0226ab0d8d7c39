/** The GPU's networks against the CPU's, whose gradients are held to finite differences elsewhere. */
import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { GpuError } from "../../src/base/errors.ts";
import { cpuNeural } from "../../src/compute/cpu/neural/index.ts";
import { initialParameters } from "../../src/compute/neural/network.ts";
import { bestEpoch } from "../../src/compute/neural/training.ts";
import { gpuNeural } from "../../src/compute/webgpu/neural/index.ts";
import { lengthsOf, partsOf } from "../../src/compute/webgpu/neural/layout.ts";
import { sampleJob } from "../../bench/sample-network.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import { countsOf } from "../support/gpu-counts.ts";
import { largestGap } from "../support/linear-fits.ts";
import { openGpu, unstopped } from "../support/tree-backends.ts";

const pool = browserPool(1);
afterAll(() => pool.close());
const device = await openGpu();
const [cpu, gpu] = [cpuNeural(pool), gpuNeural(device)];

/** Each network's losses and parameters. */
async function trainOn(neural, job, { signal } = unstopped, onUpdate = () => {}) {
  const results = job.networks.map(() => ({ losses: [] }));
  await neural.train(job, signal, ({ network, losses, parameters }) => {
    expect(results[network].parameters).toBeUndefined();
    results[network] = { losses: [...results[network].losses, ...losses], parameters };
    onUpdate();
  });
  return results;
}

const lossesOf = ({ losses }) =>
  losses.flatMap(Object.values).map((loss) => (Number.isNaN(loss) ? -1 : loss));

async function expectAgreement(job, tolerance = 1e-4) {
  const [expected, found] = [await trainOn(cpu, job), await trainOn(gpu, job)];
  for (const [at, { parameters }] of expected.entries()) {
    expect(largestGap(lossesOf(found[at]), lossesOf(expected[at]))).toBeLessThan(tolerance);
    expect(largestGap(found[at].parameters, parameters)).toBeLessThan(tolerance);
    expect(largestGap(initialParameters(job.shape, job.networks[at].key), parameters)).toBeGreaterThan(0.004);
  }
  return found;
}

const unwatched = (job) => ({
  ...job,
  networks: job.networks.map((own) => ({ ...own, evaluationRows: new Int32Array() })),
});

describe("the back ends agree", () => {
  test.each(Object.entries({ squared: 1, logistic: 1, softmax: 5 }))(
    "step for step, with the %s loss",
    async (loss, outputs) => {
      // An epoch is one step.
      const job = unwatched({ ...sampleJob({ outputs }, [20]), loss });
      for (const epochs of [1, 2, 5]) await expectAgreement({ ...job, epochs });
    },
  );

  test.each(Object.entries({ poisson: 0, gamma: 0, tweedie: 1.3, absolute: 0, quantile: 0.8 }))(
    "with the %s loss",
    async (loss, lossParameter) => {
      const job = sampleJob({ outputs: 1, width: 8 }, [20]);
      for (const { labels } of job.folds)
        labels.set(labels.map((_, row) => (row % 4) / 2 + (loss === "gamma" ? 0.1 : 0)));
      await expectAgreement({ ...job, loss, lossParameter });
    },
  );

  test.each([
    ["the usual parts", {}],
    ["one layer, and one number", { layers: 1, numbers: 1, embedded: 0, codes: 0, tableRows: 0 }],
    ["only codes", { numbers: 0, embedded: 0, codes: 5, tableRows: 75 }],
    ["six layers, narrower than the scores", { layers: 6, width: 8, outputs: 19 }],
    [
      "more inputs and units than a workgroup has threads",
      { numbers: 33, embedded: 30, layers: 1, width: 136 },
    ],
  ])("with %s", (_, shape) => expectAgreement(sampleJob(shape)));

  test("over epochs of several submissions, without dropout", () =>
    expectAgreement({ ...sampleJob({ width: 8 }, [30, 300]), batchSize: 8, dropout: 0 }));

  test("on each network's best epoch and its last", async () => {
    const job = { ...sampleJob({ width: 8 }, [24, 40, 52, 60]), epochs: 30, stepSize: 0.03, patience: 3 };
    const found = await expectAgreement(job);
    const epochs = found.map(({ losses }) => losses.length);
    expect(epochs).toEqual(found.map(({ losses }) => bestEpoch(losses) + 3));
    expect(new Set(epochs).size).toBeGreaterThan(1);
  });

  test("that a network has diverged", async () => {
    const job = unwatched({ ...sampleJob({ outputs: 1 }), loss: "squared", stepSize: 1e20, epochs: 50 });
    for (const { losses, parameters } of await trainOn(gpu, job)) {
      expect(losses.length).toBeLessThan(3);
      expect(parameters.every(Number.isFinite)).toBe(false);
    }
  });
});

test("a network repeats itself exactly, alone, beside others, and in a job that is split", async () => {
  const job = sampleJob({}, [40, 70, 55]);
  const together = await trainOn(gpu, job);
  expect(await trainOn(gpu, job)).toEqual(together);
  expect(await trainOn(gpu, { ...job, networks: [job.networks[2]] })).toEqual([together[2]]);
  const cramped = Object.create(device, { bindingBytes: { value: 2 * lengthsOf(job).parameters } });
  expect(partsOf(job, cramped.bindingBytes)).toHaveLength(3);
  expect(await trainOn(gpuNeural(cramped), job)).toEqual(together);
});

test("a network that no binding holds is refused as the GPU's failure", () =>
  expect(
    trainOn(gpuNeural(Object.create(device, { bindingBytes: { value: 4096 } })), sampleJob()),
  ).rejects.toThrow(GpuError));

test("no epoch waits for a readback", async () => {
  const job = { ...sampleJob({ width: 8 }, [20]), epochs: 8, patience: 8 };
  const { dispatches } = await countsOf(() => trainOn(gpu, job));
  const { mapAsync } = GPUBuffer.prototype;
  onTestFinished(() => void (GPUBuffer.prototype.mapAsync = mapAsync));
  const { readbacks } = await countsOf((soFar) => {
    GPUBuffer.prototype.mapAsync = async function (...args) {
      await expect.poll(() => soFar().dispatches, { timeout: 60_000 }).toBe(dispatches);
      return mapAsync.apply(this, args);
    };
    return trainOn(gpu, job);
  });
  expect(readbacks).toBe(2);
});

test("the host stops submitting once every network has stopped, and at a Stop", async () => {
  const job = { ...sampleJob({ width: 8 }, [20]), epochs: 10_000, stepSize: 1 };
  expect((await countsOf(() => trainOn(gpu, job))).dispatches).toBeLessThan(job.epochs);

  const stop = new AbortController();
  const { dispatches } = await countsOf(async () => {
    await expect(trainOn(gpu, unwatched(job), stop, () => stop.abort())).rejects.toThrow(/abort/i);
    // It waits its turn.
    await expectAgreement(sampleJob());
  });
  expect(dispatches).toBeLessThan(job.epochs);
});
