/** The command line's GPU, threads and rarer refusals. Each case starts a process. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectRefusal, experiment, folder, tabfit, tabfitWith } from "./support.ts";

test("run trains on WebGPU through Dawn, or says that there is no adapter", () => {
  const { stdout, stderr, status } = tabfit("run", "won.json", "train.csv", "--json", "--backend", "webgpu");
  // Dawn is optional, and outside CI a machine may have no driver for it.
  if (status !== 0 && !process.env.CI)
    return expect([status, stderr]).toEqual([2, expect.stringContaining("no WebGPU adapter")]);
  const onCpu = JSON.parse(tabfit("run", "won.json", "train.csv", "--json", "--backend", "cpu").stdout);
  JSON.parse(stdout).models.forEach(({ backend, test: scores }, index) => {
    expect([backend, scores.logLoss]).toEqual([
      "webgpu",
      expect.closeTo(onCpu.models[index].test.logLoss, 3),
    ]);
  });
});

test.runIf(process.platform === "linux")("run looks for a GPU in silence where there is no driver", () => {
  const env = { ...process.env, VK_DRIVER_FILES: join(folder, "absent.json") };
  const { stdout, stderr } = tabfitWith({ env }, "run", "long.json", "larger.csv", "--json");
  expect(JSON.parse(stdout).models[0].backendReason).toContain("no WebGPU adapter");
  expect(stderr).not.toMatch(/vk|vulkan/i);
});

test.each([
  ["inspect empty.csv", /empty/],
  ["inspect binary.csv", /binary|not .*text/],
  ["inspect .", /In "binary.csv": The file is binary/],
  ["inspect", /takes DATA/],
  ["table train.csv --sampel 5", /no flag "--sampel". Did you mean "--sample"/],
  ["run won.json train.csv --save=", /name of a file to write is empty/],
  ["run won.json train.csv --save absent/", /it is a folder/],
  ["run won.json train.csv --report train.csv/a.html", /part of the path is not a folder/],
  ["run won.json parts --save parts/one.csv", /one of this run's inputs/],
  ["run won.json small.tsv.gz", /no column "won"/],
  ["run won.json train.csv --threads 0", /--threads/],
  ["run won.json train.csv --backend cuda", /--backend must be one of/],
  ["run won.json train.csv --save absent/m.json", /Cannot write absent\/m\.json/],
  ["run won.json train.csv --test few.csv", /test file lacks "noise"/],
  ["predict won.json new.csv --interval 90", /--interval must be a share/],
  ["export onnx won.json", /--out FILE/],
])("`%s` exits 2 with one message", expectRefusal);

test("many threads bring no warning from Node", () => {
  const models = [{ name: "b", kind: "boosting", params: { maxIter: 2 } }];
  writeFileSync(join(folder, "wide.json"), experiment({ validation: { folds: 12 }, models }));
  const { status, stderr } = tabfit("run", "wide.json", "train.csv", "--threads", "12");
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^Training b\..*\n$/)]);
});
