/** Trains a sample's or a template's experiment. */
import { expect } from "vitest";
import { Hardware } from "../../src/hardware/hardware.ts";
import { threadedPools } from "../support/pools.ts";
import { hostOf, runner } from "../support/runs.ts";

export const host = hostOf((await threadedPools())(1));
const run = runner(new Hardware(host));

/** One small model that would find a leak, if there were one. */
const QUICK = {
  validation: "none",
  models: [{ name: "quick", kind: "boosting", params: { maxIter: 25, maxDepth: 3, stepSize: 0.25 } }],
};

export async function expectScore(csv, experiment, [metric, least, most], tables) {
  const { report } = await run(csv, { ...experiment, ...QUICK }, { tables });
  expect(report.models[0].test[metric]).toBeGreaterThan(least);
  expect(report.models[0].test[metric]).toBeLessThanOrEqual(most);
  return report;
}
