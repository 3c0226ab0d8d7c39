import { expect, test } from "vitest";
import { total } from "../../src/base/arrays.ts";
import { weightedQuantile } from "../../src/base/quantile.ts";
import { seeded } from "../support/random.ts";

test("a quantile is the least value with its share of the weight at or below it", () => {
  const random = seeded(1);
  for (let count = 1; count < 200; count++) {
    const values = new Float64Array(count).map(() => random.integer(20) - 5);
    const weights = count % 2 ? values.map(() => 1 + random.integer(9)) : null;
    const weightTo = (most) =>
      total(values.map((value, row) => Number(value <= most) * (weights?.[row] ?? 1)));
    for (const level of [0.001, 0.25, 0.5, 0.999]) {
      const wanted = values.toSorted().find((value) => weightTo(value) >= level * weightTo(Infinity));
      expect(weightedQuantile(values, weights, level)).toBe(wanted);
    }
  }
});
