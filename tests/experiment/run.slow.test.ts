/** Runs that take many fits to judge. */
import { expect, test } from "vitest";
import { Hardware } from "../../src/hardware/hardware.ts";
import { threadedPools } from "../support/pools.ts";
import { seeded } from "../support/random.ts";
import { csvOf, hostOf, MIXED_FEATURES, mixedCsv, runner } from "../support/runs.ts";

const poolOf = await threadedPools();
const hardware = new Hardware(hostOf(poolOf(2)));
const run = runner(hardware);
const mixed = mixedCsv(600);
const won = { target: "won", features: MIXED_FEATURES };

test("the default models beat the baseline, and do not depend on the number of threads", async () => {
  const { report } = await run(mixed, won);
  expect(report.baseline.validation.mean).toBe(0.5);
  for (const model of report.models) expect(model.test.areaUnderROC).toBeGreaterThan(0.9);
  expect(report.winner).toBe(report.models.toSorted((a, b) => b.validation.mean - a.validation.mean)[0].name);
  const alone = await runner(new Hardware(hostOf(poolOf(1))))(mixed, won);
  const comparable = ({ models }) => models.map(({ seconds, backendReason, ...model }) => model);
  expect(comparable(alone.report)).toEqual(comparable(report));
});

test("500 noise columns and a coin flip validate at chance", async () => {
  const random = seeded(11);
  const names = Array.from({ length: 500 }, (_, column) => `x${column}`);
  const models = [
    { name: "linear", kind: "linear", params: { regParam: 0.01 } },
    { name: "forest", kind: "forest" },
    { name: "boosting", kind: "boosting", params: { maxIter: 10, maxBins: 32 } },
  ];
  // One table's cross-validated AUC strays by about 0.06 from chance alone, so twenty are averaged.
  const means = [0, 0, 0];
  for (let table = 0; table < 20; table++) {
    const rows = Array.from({ length: 200 }, () => [
      ...names.map(() => random.normal().toFixed(3)),
      random.integer(2),
    ]);
    const { report } = await run(csvOf([...names, "coin"], rows), {
      target: "coin",
      split: { testFraction: 0 },
      validation: { folds: 3 },
      models,
    });
    report.models.forEach(({ validation }, at) => (means[at] += validation.mean / 20));
  }
  for (const mean of means) expect(Math.abs(mean - 0.5)).toBeLessThan(0.05);
});
