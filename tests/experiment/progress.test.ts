import { expect, test, vi } from "vitest";
import { Hardware } from "../../src/hardware/hardware.ts";
import { threadedPools } from "../support/pools.ts";
import { hostOf, MIXED_FEATURES, mixedCsv, runner } from "../support/runs.ts";

vi.mock("../../src/base/throttle.ts", () => ({ throttle: (_, request) => ({ request, cancel() {} }) }));

const poolOf = await threadedPools();

test("the progress names one model until its work ends, though others work beside it", async () => {
  const statusesWhenLeft = [];
  let named, report;
  const onEvent = (event) => {
    if (event.type === "report") report = event.report;
    if (event.type !== "progress" || event.model === named) return;
    if (named) statusesWhenLeft.push(report.models.find(({ name }) => name === named).status);
    named = event.model;
  };
  const keys = { target: "won", features: MIXED_FEATURES, effort: "quick" };
  await runner(new Hardware(hostOf(poolOf(2))))(mixedCsv(80), keys, { onEvent });
  expect(new Set(statusesWhenLeft)).toEqual(new Set(["done", "waiting"]));
});
