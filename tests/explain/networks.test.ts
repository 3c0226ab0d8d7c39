import { expect, test, vi } from "vitest";
import { indices, total } from "../../src/base/arrays.ts";
import { contributionsOf } from "../../src/explain/contributions.ts";
import { predictVariants, rowCost } from "../../src/explain/variants.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { neuralPredictor } from "../../src/models/neural/predictor.ts";
import { columnsFor, predictPrepared, predictSingle } from "../../src/pipeline/predict.ts";
import { FEATURES, trainingCsv } from "../export/onnx-rows.ts";
import { largestGap } from "../support/linear-fits.ts";
import { threadedPools } from "../support/pools.ts";
import { ALL_ROWS, hostOf, runner } from "../support/runs.ts";

const run = runner(new Hardware(hostOf((await threadedPools())(1))));
const csv = trainingCsv(300);

/** So narrow that these few columns are a wide table to it. */
async function networkFor(target) {
  const models = [{ name: "net", kind: "neural", params: { maxIter: 8, numNetworks: 2, width: 8 } }];
  const { plan, trained } = await run(csv, {
    target,
    features: FEATURES,
    ...ALL_ROWS,
    encoding: { meanAbove: 0 },
    models,
  });
  return { pipeline: trained.get("net").pipeline, table: plan.table };
}

test.each(["amount", "size"])(
  "reusing the first layer's sums predicts %s as the whole network does",
  async (target) => {
    const { pipeline, table } = await networkFor(target);
    expect(rowCost(pipeline, 1)).toBeLessThan(1.6 * rowCost(pipeline, 0));
    const [columns, ...others] = [0, 50, 100].map((first) =>
      columnsFor(pipeline, table.take(indices(50).map((row) => first + row))),
    );
    const variants = columns.flatMap((_, input) => others.map((other) => ({ input, column: other[input] })));
    const [usual, ...varied] = await predictVariants(pipeline, columns, variants, 50);
    variants.forEach(({ input, column }, at) => {
      const { predictions } = predictSingle(pipeline, columns.with(input, column), 50);
      expect(largestGap(varied[at], predictions)).toBeLessThan(1e-5);
      expect(largestGap(usual, predictions)).toBeGreaterThan(1e-3);
    });
    const unread = [{ input: columns.length, column: others[0][0] }];
    const [, same] = await predictVariants(pipeline, [...columns, columns[0]], unread, 50);
    expect(largestGap(same, usual)).toBeLessThan(1e-5);
  },
);

test("contributions add up, start from a blank row where few paths can be afforded, and can be stopped", async () => {
  const { pipeline, table } = await networkFor("amount");
  const row = table.take(Int32Array.of(3));
  const [prediction] = predictPrepared(pipeline, row).predictions;
  const expectToAddUp = async (fromBlank) => {
    const found = await contributionsOf(pipeline, row, 0, table);
    expect(found).toMatchObject({ fromBlank, isApproximate: true });
    expect(found.base + total(found.values)).toBeCloseTo(prediction, 9);
  };
  await expectToAddUp(false);
  vi.spyOn(neuralPredictor, "rowCost").mockReturnValueOnce(1e9);
  await expectToAddUp(true);
  await expect(contributionsOf(pipeline, row, 0, table, AbortSignal.abort())).rejects.toThrow();
});
