import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { againstTarget } from "../../src/explore/against-target.ts";
import { aggregate, boxes } from "../../src/explore/aggregate.ts";
import { binRows } from "../../src/explore/bins.ts";
import { correlations } from "../../src/explore/correlation.ts";
import { channelsOf, LEVEL_COLOURS } from "../../src/explore/palette.ts";
import { scatter } from "../../src/explore/scatter.ts";
import { seeded } from "../support/random.ts";
import { tableOf } from "../support/tables.ts";

describe("histograms", () => {
  const binned = (x, options) => binRows(tableOf({ x }), { column: "x", ...options });

  test("have the bins that were asked for, and count what they leave out", () => {
    expect(binned([0, 0.1, 0.3, 0.3, 0.4, 7, null], { bins: 4, limits: { to: 0.4 } })).toMatchObject({
      edges: [0, 0.1, 0.2, 0.3, 0.4],
      counts: [[1, 1, 0, 3]],
      notes: ['Not shown: 1 row with no "x".', "Not shown: 1 row beyond the limits."],
    });
    expect(binned([2.5, 2.5], { bins: 9 }).counts).toEqual([[2]]);
    expect(binned([1, 3, 3], {})).toMatchObject({ edges: [1, 2, 3, 4], counts: [[1, 0, 2]] });
    expect(() => binned([1], { bins: 0 })).toThrow("from 1 to 500");
    expect(() => binned([1], { limits: { from: 2, to: 2 } })).toThrow("must be below its upper limit");
  });

  test("put every value, of any size, between its bin's edges", () => {
    const values = fc.array(fc.double({ noNaN: true, min: -1e300, max: 1e300 }), { minLength: 1 });
    const property = fc.property(
      values,
      fc.option(fc.integer({ min: 1, max: 60 }), { nil: undefined }),
      (x, bins) => {
        const { edges, counts, notes } = binned(x, { bins });
        const last = edges.length - 2;
        const twin = counts[0].map(
          (_, bin) =>
            x.filter((value) => value >= edges[bin] && (bin === last || value < edges[bin + 1])).length,
        );
        expect([counts[0], notes]).toEqual([twin, []]);
      },
    );
    fc.assert(property, { seed: 5, numRuns: 200 });
  });
});

test("numbers too large to draw are left out, and counted", () => {
  const huge = Number.MAX_VALUE;
  const table = tableOf({ x: [1, -huge, 3, -huge, huge], y: [1, 2, 3, 4, 5], side: Array(5).fill("a") });
  const notes = ['Not shown: 3 rows with no "x" within ±1e+300.'];
  expect(binRows(table, { column: "x" })).toMatchObject({ counts: [[1, 0, 1]], notes });
  expect(boxes(table, { column: "x" })).toMatchObject({ cells: [[{ whiskers: [1, 3] }]], notes });
  const mean = aggregate(table, { by: { column: "side" }, measure: { aggregate: "mean", column: "x" } });
  expect(mean).toMatchObject({ cells: [[{ value: 2, rows: 2 }]], notes });
  expect(scatter(table, { x: "x", y: "y", width: 9, height: 9 })).toMatchObject({ drawn: 2, notes });
});

describe("correlations", () => {
  const between = async (x, y) =>
    (await correlations(tableOf({ x, y }), { columns: ["x", "y"] })).cells[0][1];

  test("use the rows that have both values, whatever the offset or scale", async () => {
    // Deviations (−2, −1, 0, 1, 2) and (−1, −2, 1, 0, 2): 8 / 10.
    const [x, y] = [
      [1, 2, 3, 4, 5],
      [2, 1, 4, 3, 5],
    ];
    for (const move of [(v) => v, (v) => v + 1e15, (v) => v * 1e200, (v) => v * 1e-200]) {
      expect(await between([null, ...x.map(move)], [9, ...y.map((v) => -move(v))])).toEqual({
        r: expect.closeTo(-0.8, 14),
        rows: 5,
      });
    }
    expect((await between([1e18, ...x], [null, ...y])).r).toBeCloseTo(0.8, 14);
  });

  test("are absent without variation", async () => {
    expect(await between([0.1, 0.1, 0.1, 5], [1, 2, 3, null])).toEqual({ r: null, rows: 3 });
    expect(await between([1, null], [null, 1])).toEqual({ r: null, rows: 0 });
  });
});

describe("scatter plots", () => {
  const UNIT = { from: 0, to: 1 };
  const plot = (columns, options) =>
    scatter(tableOf(columns), {
      x: "x",
      y: "y",
      xLimits: UNIT,
      yLimits: UNIT,
      width: 40,
      height: 40,
      radius: 2,
      opacity: 0.5,
      ...options,
    });
  const pixelAt = ({ picture: { pixels, width, height } }, x, y) => {
    const start = 4 * (Math.floor((1 - y) * height) * width + Math.floor(x * width));
    return [...pixels.subarray(start, start + 4)];
  };

  test("darken with each row and blend colours, and count the rows that they cannot show", () => {
    const chart = plot(
      { x: [0.2, 0.8, 0.8, 2, null], y: [0.9, 0.3, 0.3, 0.5, 0.5], c: ["a", "a", "b", "a", "a"] },
      { colour: "c" },
    );
    const [a, b] = LEVEL_COLOURS.map(channelsOf);
    expect(pixelAt(chart, 0.2, 0.9)).toEqual([...a, 128]);
    expect(pixelAt(chart, 0.8, 0.3)).toEqual([
      ...Uint8ClampedArray.from(a, (channel, index) => (channel + b[index]) / 2),
      191,
    ]);
    expect(pixelAt(chart, 0.5, 0.5)).toEqual([0, 0, 0, 0]);
    expect(chart).toMatchObject({
      drawn: 3,
      notes: ['Not shown: 1 row with no "x".', "Not shown: 1 row beyond the limits."],
    });
  });

  test("show one stray row among many", () => {
    const x = [...Array(50_000).fill(0.1), 0.9];
    const chart = plot({ x, y: x }, { opacity: undefined });
    expect([pixelAt(chart, 0.9, 0.9)[3], pixelAt(chart, 0.1, 0.1)[3]]).toEqual([76, 255]);
  });

  test("give a dot the area of its size", () => {
    const { picture, sizes } = plot({ x: [0.5, 9], y: [0.5, 9], s: [30, 10] }, { size: "s", radius: 5 });
    const covered = picture.pixels.filter((alpha, index) => index % 4 === 3 && alpha > 0).length;
    expect(sizes.ends).toEqual([
      { value: 10, radius: 3 },
      { value: 30, radius: 15 },
    ]);
    expect(covered / (Math.PI * 30 ** 2)).toBeCloseTo(1, 1);
  });
});

test("each feature gets a chart that suits it and the target", async () => {
  const random = seeded(1);
  const column = (draw) => Array.from({ length: 60 }, draw);
  const table = tableOf({
    amount: column(random.normal),
    level: column(() => random.pick(["a", "b"])),
    price: column(random.normal),
    stars: column(() => random.pick([1, 2, 3])),
  });
  const kinds = async (target, classes) => {
    const { panels } = await againstTarget(table, {
      target,
      classes,
      features: ["amount", "level"],
      width: 9,
      height: 9,
    });
    return panels.map(({ chart }) => `${chart.kind} ${chart.column ?? chart.series.title}`.trim());
  };
  expect(await kinds("price")).toEqual(["scatter", "box price"]);
  expect(await kinds("stars")).toEqual(["box amount", "aggregate stars"]);
  expect(await kinds("stars", false)).toEqual(["scatter", "box stars"]);
});
