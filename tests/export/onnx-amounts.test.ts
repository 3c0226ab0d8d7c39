import { expect, test } from "vitest";
import { Hardware } from "../../src/hardware/hardware.ts";
import { readTable } from "../../src/io/read-table.ts";
import { blendOf, detailsOf } from "../../src/pipeline/pipeline.ts";
import { predictPrepared } from "../../src/pipeline/predict.ts";
import { expectSamePredictions } from "../support/onnx.ts";
import { threadedPools } from "../support/pools.ts";
import { seeded } from "../support/random.ts";
import { ALL_ROWS, csvOf, hostOf, runner } from "../support/runs.ts";
import { withAwkwardRows } from "./onnx-rows.ts";

const run = runner(new Hardware(hostOf((await threadedPools())(1))));
const random = seeded(2);
const rows = Array.from({ length: 200 }, () => {
  const [x, zone, years] = [random.normal(), random.integer(3), 0.5 + random.uniform()];
  return [x, `zone ${zone}`, years, Math.floor(years * Math.exp(x + zone / 2) + random.uniform())].map(
    String,
  );
});
const csv = csvOf(["x", "zone", "years", "claims"], rows);
const FRESH = "x,zone,years\n0.3,zone 1,2\n-6,zone 0,1\n30,zone 2,0.5\n1,zone 2,0\n1,zone 2,-1\n";
const fresh = (await readTable(new Blob([FRESH]))).table;

const MODELS = [
  { name: "linear", kind: "linear" },
  { name: "boosting", kind: "boosting", params: { maxIter: 5 } },
  { name: "network", kind: "neural", params: { maxIter: 4, numNetworks: 2, width: 8 } },
];

test.each([
  [{ loss: "poisson", exposureColumn: "years" }, { exposure: { input: 2 } }],
  [{ loss: { quantile: 0.8 } }, { scale: 1 }],
  [{ targetTransform: "log", exposureColumn: "years" }, { logShift: expect.any(Number) }],
  [{}, { isNonNegative: true }],
])("each family and their blend, with %o", async (keys, response) => {
  const { trained } = await run(csv, {
    target: "claims",
    task: "regression",
    ...ALL_ROWS,
    ...keys,
    models: MODELS,
  });
  const members = MODELS.map(({ name }, at) => ({
    pipeline: trained.get(name).pipeline,
    weight: (at + 1) / 6,
  }));
  const linear = members[0].pipeline;
  expect(linear.response).toMatchObject(response);
  const isOfLogs = keys.loss === "poisson" || "targetTransform" in keys;
  expect(detailsOf(linear).coefficientScale).toBe(isOfLogs ? "log" : undefined);
  // Its line is below 0 at the second row.
  if (!keys.loss) expect(predictPrepared(linear, fresh).predictions[1]).toBe(0);
  for (const pipeline of [...members.map((member) => member.pipeline), blendOf("blend", members)])
    await expectSamePredictions(pipeline, withAwkwardRows(pipeline, fresh));
});
