import fc from "fast-check";
import { expect, test } from "vitest";
import { countBelow, sortedNumbers } from "../../src/base/sort.ts";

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

test("sorts values that repeat, on both sides of the limit for counting them", () => {
  const odd = [-0, 0, Infinity, -Infinity, Number.MIN_VALUE, 1 + Number.EPSILON];
  for (const distinct of [1, 7, 99, 100, 101]) {
    const values = Float64Array.from({ length: 800 }, (_, place) => {
      const pick = (place * 37) % distinct;
      return odd[pick] ?? (pick - 50.5) / 3;
    });
    expect(sortedNumbers(values)).toEqual(values.slice().sort());
  }
});

test("counts the values below one as a filter does", () => {
  const small = fc.integer({ min: -5, max: 5 });
  const property = fc.property(fc.array(small), small, (list, value) => {
    const ascending = Float64Array.from(list).sort();
    expect(countBelow(ascending, value, false)).toBe(list.filter((one) => one < value).length);
    expect(countBelow(ascending, value, true)).toBe(list.filter((one) => one <= value).length);
  });
  fc.assert(property, { seed: 7 });
});
