/** Free text in Chromium. */
import { afterAll, expect, test } from "vitest";
import { Hardware } from "../../src/hardware/hardware.ts";
import { browserAdapter } from "../../src/platform/browser.ts";
import { browserPool } from "../../src/worker/browser-pool.ts";
import { hostOf, runner } from "../support/runs.ts";
import { reviewRows, SPLITS, tableCsv, wordsIn } from "../support/text.ts";

const hardware = new Hardware(hostOf(browserPool(2), browserAdapter));
afterAll(() => hardware.close());

test("a browser finds the same words as Node", () => {
  expect(SPLITS.map(([text]) => [text, wordsIn(text)])).toEqual(SPLITS);
});

test("where WebGPU is asked for, the words are fitted on the CPU without complaint", async () => {
  const models = [
    { name: "linear", kind: "linear", params: { regParam: 0.01 } },
    { name: "tree", kind: "tree", params: { maxDepth: 2, maxBins: 16 } },
  ];
  const keys = { target: "y", features: ["review", "x"], validation: "none", models };
  const csv = tableCsv(reviewRows(200));
  const [cpu, gpu] = [await runner(hardware)(csv, keys), await runner(hardware, "webgpu")(csv, keys)];
  expect(gpu.report.notices).toEqual(cpu.report.notices);
  expect(gpu.report.models[0].test).toEqual(cpu.report.models[0].test);
  expect(gpu.report.models[1].test.rmse).toBeCloseTo(cpu.report.models[1].test.rmse, 4);
});
