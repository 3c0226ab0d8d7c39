import fc from "fast-check";
import { expect, test } from "vitest";
import { sortedNumbers } from "../../src/base/sort.ts";

test("sorts as the built-in sort does, and leaves its input alone", () => {
  const close = fc.integer({ min: -50, max: 50 }).map((step) => Math.sign(step) * (1 + step * 1e-12));
  const value = fc.oneof(fc.double({ noNaN: true }), fc.integer({ min: -3, max: 3 }), close);
  const property = fc.property(fc.array(value, { minLength: 400, maxLength: 1500, size: "max" }), (list) => {
    const values = Float64Array.from([7, ...list]).subarray(1);
    expect(sortedNumbers(values)).toEqual(values.slice().sort());
    expect([...values]).toEqual(list);
  });
  fc.assert(property, { seed: 6, numRuns: 40 });
});
