import { expect, test } from "vitest";
import { and, compare, or } from "../../src/expression/compare.ts";
import { booleans } from "../../src/expression/value.ts";

/** Every pair of the values, as two columns. */
function pairsOf(values) {
  const pairs = values.flatMap((a) => values.map((b) => [a, b]));
  const [left, right] = [0, 1].map((side) => Float64Array.from(pairs, (pair) => pair[side]));
  return { pairs, left, right };
}

test.each([
  ["=", (a, b) => a === b],
  ["!=", (a, b) => a !== b],
  ["<", (a, b) => a < b],
  ["<=", (a, b) => a <= b],
  [">", (a, b) => a > b],
  [">=", (a, b) => a >= b],
] as const)("%s answers as JavaScript does, and is missing beside a missing value", (name, holds) => {
  const { pairs, left, right } = pairsOf([NaN, -2.5, -0, 0, 7]);
  const { values } = compare(name, { type: "number", values: left }, { type: "number", values: right });
  expect([...values]).toEqual(pairs.map(([a, b]) => (Number.isNaN(a + b) ? NaN : Number(holds(a, b)))));
});

test("AND and OR are unknown only where the known side does not decide", () => {
  const { left, right } = pairsOf([0, 1, NaN]);
  expect([...and(booleans(left), booleans(right)).values]).toEqual([0, 0, 0, 0, 1, NaN, 0, NaN, NaN]);
  expect([...or(booleans(left), booleans(right)).values]).toEqual([0, 1, NaN, 1, 1, 1, NaN, 1, NaN]);
});
