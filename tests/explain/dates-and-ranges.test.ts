import { expect, test } from "vitest";
import { partialDependence } from "../../src/explain/partial-dependence.ts";
import { whatIf } from "../../src/explain/what-if.ts";
import { runPlan } from "../../src/experiment/run/run.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { threadedPools } from "../support/pools.ts";
import { ALL_ROWS, hostOf, planOf } from "../support/runs.ts";

const HOUR = 3_600_000;

/** The load depends on the hour alone, for a year. */
const lines = Array.from({ length: 380 }, (_, row) => {
  const time = new Date(Date.UTC(2024, 0, 1) + row * 23 * HOUR);
  return [time.toISOString().slice(0, 19), row % 10, time.getUTCHours() < 12 ? 0 : 100].join();
});
const models = [{ name: "m", kind: "tree", params: { maxDepth: 4 } }];
const plan = await planOf(["at,size,load", ...lines].join("\n"), {
  ...ALL_ROWS,
  target: "load",
  task: "regression",
  models,
});
const hardware = new Hardware(hostOf((await threadedPools())(1)));
const { pipeline } = (await runPlan(plan, { hardware, backend: "cpu" })).trained.get("m");
const ask = (cells) => whatIf(pipeline, { cells });

test("the hours of a day make no season in a date's effect", async () => {
  const [night, evening] = [await ask(["2024-03-01 02:00", "1"]), await ask(["2024-03-01 20:00", "1"])];
  expect(evening.prediction[0] - night.prediction[0]).toBeGreaterThan(90);
  const { points } = await partialDependence(pipeline, "at", plan.table, plan.table);
  const means = points.map(({ means }) => means[0]);
  expect(Math.max(...means) - Math.min(...means)).toBeLessThan(5);
});

test("what-if names a value far out of range, and shows a plain date without a time", async () => {
  const usual = await ask(["2024-03-01", "5"]);
  expect([usual.notices, usual.columns[0].text]).toEqual([[], "2024-03-01"]);
  expect((await ask(["2024-03-01", "5000"])).notices).toMatchObject([
    { code: "out-of-range", column: "size" },
  ]);
});
