import { expect, test } from "vitest";
import { linearAxis } from "../../src/present/axes.ts";
import { scalesOf } from "../../src/present/scales.ts";

test("an axis runs from one round number to another", () => {
  expect(linearAxis("", [3, 97]).ticks).toEqual([0, 20, 40, 60, 80, 100]);
  expect(linearAxis("", [0, 2], { whole: true }).ticks).toEqual([0, 1, 2]);
});

// Some programs write the largest double for a missing value.
const SIZES = [0, Number.MIN_VALUE, 1e-320, 1e-300, 0.3, 1, 1e15, 1e300, 1e308, Number.MAX_VALUE];
const VALUES = SIZES.flatMap((size) => [size, -size]);

test("any two finite values have a place on their axis", () => {
  for (const pair of VALUES.flatMap((a) => VALUES.map((b) => [a, b]))) {
    const axis = linearAxis("", pair);
    const { across } = scalesOf(axis, axis, { x: 0, y: 0, width: 100, height: 100 });
    const astray = [...pair, ...axis.ticks].filter((value) => !(across(value) >= 0 && across(value) <= 100));
    expect(astray, String(pair)).toEqual([]);
    expect(axis.ticks.length, String(pair)).toBeGreaterThan(1);
    expect(new Set(axis.ticks.map(axis.format)).size, String(pair)).toBe(axis.ticks.length);
  }
});
