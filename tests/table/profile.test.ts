import fc from "fast-check";
import { expect, test } from "vitest";
import { DAY, midnight } from "../../src/table/datetime-text.ts";
import { histogram } from "../../src/table/histogram.ts";
import { glanceAt, profileColumn } from "../../src/table/profile.ts";
import { columnOf } from "../support/tables.ts";

const profile = (cells) => profileColumn("x", columnOf(cells));

test("a few whole numbers get a bar each", () => {
  expect(profile([4, 1, null, 1, 2])).toEqual({
    name: "x",
    type: "integer",
    missing: 1,
    distinct: 3,
    statistics: { min: 1, max: 4, mean: 2, deviation: Math.SQRT2, quartiles: [1, 1.5, 2.5] },
    distribution: { kind: "histogram", edges: [1, 2, 3, 4, 5], counts: [2, 1, 0, 1] },
  });
});

test("edges are round, and a value on one goes to its right", () => {
  expect(histogram(Float64Array.of(0.12, 0.3, 0.5, NaN), 4)).toEqual({
    edges: [0.1, 0.2, 0.3, 0.4, 0.5],
    counts: [1, 0, 1, 1],
  });
});

test("constant and empty columns", () => {
  expect(profile([0.1, 0.1, 0.1]).statistics).toMatchObject({ mean: 0.1, deviation: 0 });
  expect(profile([null])).toMatchObject({ missing: 1, distinct: 0, distribution: { counts: [] } });
});

test("levels come commonest first, booleans in their own spelling", () => {
  const { distinct, missing, distribution } = profile([..."abcdefghhhgg", "h", null]);
  expect([distinct, missing, distribution.other]).toEqual([8, 1, 2]);
  expect(distribution.top.map(({ label, count }) => label + count).join()).toBe("h4,g3,a1,b1,c1,d1");
  const flags = { type: "boolean", values: Float64Array.of(1, NaN), spellings: ["No", "Yes"] };
  expect(profileColumn("x", flags).distribution.top).toEqual([{ label: "Yes", count: 1 }]);
});

test("any numbers agree with sorting and counting", () => {
  const number = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
  );
  const agrees = (cells) => {
    const { distinct, statistics, distribution } = profile(cells);
    const sorted = cells.map((cell) => cell + 0).sort((a, b) => a - b);
    expect([distinct, statistics.min, statistics.max]).toEqual([
      new Set(cells).size,
      sorted[0],
      sorted.at(-1),
    ]);
    if (cells.length % 2 === 1) expect(statistics.quartiles[1]).toBe(sorted[(cells.length - 1) / 2]);
    const { edges, counts } = distribution;
    const inBar = (bar) => (cell) =>
      cell >= edges[bar] && (cell < edges[bar + 1] || bar === counts.length - 1);
    expect(counts).toEqual(counts.map((_, bar) => cells.filter(inBar(bar)).length));
    expect([counts.reduce((a, b) => a + b), edges.at(-1) >= sorted.at(-1)]).toEqual([cells.length, true]);
  };
  fc.assert(fc.property(fc.array(number, { minLength: 1, maxLength: 40 }), agrees), {
    seed: 8,
    numRuns: 1000,
  });
});

test.each([
  ["all different", (row) => Math.sin(row)],
  ["many, each repeated", (row) => (row * 7919) % 30_011],
  ["half zeros of either sign", (row) => (row % 2 ? row : row % 4 ? 0 : -0)],
  ["bunched by an outlier", (row) => (row === 5 ? 1e300 : row % 20_000)],
])("a long column agrees with sorting: %s", (_, valueAt) => {
  const values = Float64Array.from({ length: 100_001 }, (_, row) => (row % 5 === 1 ? NaN : valueAt(row)));
  const before = values.slice();
  const sorted = values
    .filter((value) => !Number.isNaN(value))
    .map((value) => value + 0)
    .sort();
  expect(profileColumn("x", { type: "number", values })).toMatchObject({
    missing: 20_000,
    distinct: new Set(sorted).size,
    statistics: { quartiles: [sorted[20_000], sorted[40_000], sorted[60_000]] },
  });
  expect(Buffer.from(values.buffer).equals(Buffer.from(before.buffer))).toBe(true);
});

test("the calendar agrees with Date", () => {
  for (let time = Date.UTC(1500, 0); time < Date.UTC(2500, 0); time += 97 * DAY) {
    const date = new Date(time);
    expect(midnight(date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate())).toBe(time);
  }
});

test("a glance stops counting many distinct decimals, and a profile does not", () => {
  const column = { type: "number", values: Float64Array.from({ length: 20_000 }, (_, row) => row + 0.5) };
  expect(glanceAt("x", column)).toMatchObject({ distinct: 16_384, hasMore: true });
  expect(profileColumn("x", column)).toMatchObject({ distinct: 20_000 });
});
