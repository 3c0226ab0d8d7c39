import { expect, test } from "vitest";
import { exportOnnx } from "../../src/export/onnx/export.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { readTable } from "../../src/io/read-table.ts";
import { blendOf } from "../../src/pipeline/pipeline.ts";
import { expectSamePredictions, operatorsOf } from "../support/onnx.ts";
import { threadedPools } from "../support/pools.ts";
import { ALL_ROWS, hostOf, MIXED_TARGETS, runner } from "../support/runs.ts";
import { FEATURES, trainingCsv, withAwkwardRows } from "./onnx-rows.ts";

const run = runner(new Hardware(hostOf((await threadedPools())(2))));
const csv = trainingCsv(300);
const fresh = (await readTable(new Blob([trainingCsv(60, 2)]))).table;

async function networkOf(keys, params = {}) {
  const models = [
    { name: "net", kind: "neural", params: { maxIter: 6, numNetworks: 2, width: 16, ...params } },
  ];
  const { trained } = await run(csv, { target: "amount", features: FEATURES, ...ALL_ROWS, ...keys, models });
  return trained.get("net").pipeline;
}

const expectSame = (pipeline) => expectSamePredictions(pipeline, withAwkwardRows(pipeline, fresh));

test.each(Object.entries(MIXED_TARGETS))(
  "a %s network, with rare, unseen and missing values",
  async (task, target) => {
    const validated = { validation: { folds: 2 }, encoding: { meanAbove: 0 } };
    const pipeline = await networkOf({ target, ...validated });
    const shop = pipeline.model.columns.find(({ vectors }) => vectors === 2);
    expect(shop.distinct).toBeLessThan(shop.levels.length);
    const calibration = task === "regression" ? undefined : { slope: 1.3, intercept: 0.2 };
    await expectSame(pipeline);
    await expectSame({ ...pipeline, calibration });
  },
);

test.each([
  ["only numbers", ["x", "stamp"], {}],
  ["no embedded number", ["x", "colour"], { embedNumbers: false, numLayers: 1 }],
  ["only categories", ["colour", "shop"], { numLayers: 3, numNetworks: 1 }],
])("a network with %s", async (_, features, params) => {
  await expectSame(await networkOf({ features, encoding: { meanAbove: 0 } }, params));
});

test("numbers far outside the training rows", async () => {
  const pipeline = await networkOf({ features: ["x"] });
  const far = (await readTable(new Blob(["x\n1e308\n-1e308\n1e7\n-40\n"]))).table;
  await expectSamePredictions(pipeline, far);
});

test("more columns add only the nodes that read them, and too many weights are refused", async () => {
  const [narrow, wide] = [await networkOf({ features: ["x", "colour"] }), await networkOf({})];
  const productsIn = async (pipeline) =>
    operatorsOf((await exportOnnx(pipeline)).bytes).filter((name) => /Mul|Gemm/.test(name)).length;
  const plain = await networkOf({ features: FEATURES.filter((name) => !["when", "day"].includes(name)) });
  expect(await productsIn(plain)).toBe(await productsIn(narrow));
  const blend = blendOf(
    "blend",
    [0.3, 0.7].map((weight) => ({ pipeline: wide, weight })),
  );
  await expectSame(blend);
  const weights = 2 * wide.model.networks[0].length;
  await expect(exportOnnx(blend, 2 * weights - 1)).rejects.toThrow("fewer or smaller networks");
});
