import fc from "fast-check";
import { expect, test } from "vitest";
import { areaUnder, roc, rocArea } from "../../src/metrics/ranking.ts";

test("the direct ROC area is the curve's to the last bit, with ties and with a class absent", () => {
  const scores = fc
    .array(fc.integer({ min: 0, max: 20 }), { maxLength: 40, size: "max" })
    .map((list) => Float64Array.from(list).sort());
  const property = fc.property(fc.record({ positives: scores, negatives: scores }), (ranking) => {
    expect(rocArea(ranking)).toBe(areaUnder(roc, ranking));
  });
  fc.assert(property, { seed: 4, numRuns: 300 });
});
