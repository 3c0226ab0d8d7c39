import fc from "fast-check";
import { expect, test } from "vitest";
import { indices } from "../../src/base/arrays.ts";
import { startBinning } from "../../src/features/bin-rows.ts";
import { fitBins } from "../../src/features/binning.ts";
import { fitLevels } from "../../src/features/levels.ts";
import { columnOf } from "../support/tables.ts";

const numbers = (values) => ({ kind: "number", name: "x", values: Float64Array.from(values) });
const categories = (cells) => ({ kind: "category", name: "x", ...columnOf(cells) });
const sizeOf = (feature) => (feature.values ?? feature.codes).length;
const fit = (feature, maxBins, rows = indices(sizeOf(feature))) => fitBins(feature, rows, rows, maxBins);
const upTo = (length) => Array.from({ length }, (_, index) => index);

function binsOf(feature, bins) {
  const { binned, filling } = startBinning([feature], [bins], indices(sizeOf(feature)));
  Array.from(filling);
  return upTo(binned.rowCount).map((row) => binned.bins[row * binned.stride]);
}

test("edges are midpoints, and a value on an edge goes left", () => {
  const bins = fit(numbers([4, 1, 2, 2, NaN]), 32);
  expect(bins).toEqual({ edges: [1.5, 3] });
  expect(binsOf(numbers([-9, 1.5, 1.5000001, 3, 99, NaN]), bins)).toEqual([0, 0, 1, 1, 2, 3]);
});

test("bins are of equal size", () => {
  expect(fit(numbers(upTo(100)), 4)).toEqual({ edges: [24.5, 49.5, 74.5] });
});

test("a column that is mostly zeros spreads its other bins over the other values", () => {
  const values = [...Array(900).fill(0), ...upTo(100).map((value) => value + 1)];
  expect(fit(numbers(values), 5)).toEqual({ edges: [0.5, 25.5, 50.5, 75.5] });
});

test("only training rows shape the bins", () => {
  expect(fit(numbers([1, 2, 1000]), 32, Int32Array.of(0, 1))).toEqual({ edges: [1.5] });
  expect(fit(categories(["a", "b", "c", "c"]), 32, Int32Array.of(0, 1))).toEqual({
    levels: ["a", "b"],
    binCount: 2,
  });
});

test("a column with missing values keeps a bin for them", () => {
  expect(fit(numbers(upTo(1000)), 256).edges).toHaveLength(255);
  const gappy = numbers([NaN, ...upTo(1000)]);
  const bins = binsOf(gappy, fit(gappy, 1000));
  expect([bins[0], Math.max(...bins.slice(1))]).toEqual([255, 254]);
});

test("the rarest levels are pooled, and an unseen one is missing", () => {
  const bins = fit(categories(["a", "a", "a", "b", "b", "c", "d"]), 3);
  expect(binsOf(categories(["d", "c", "b", "a", "teal", null]), bins)).toEqual([2, 2, 1, 0, 3, 3]);
});

test("levels go by falling frequency, then by code point", () => {
  const feature = categories(["😀", "～", "b", "B", "z", "z"]);
  expect(fitLevels(feature, indices(6))).toEqual(["z", "B", "b", "～", "😀"]);
});

test("any value's bin is the number of edges below it", () => {
  const value = fc.oneof(
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    fc.integer({ min: -5, max: 5 }),
  );
  const values = fc.array(value, { minLength: 1, maxLength: 300, size: "max" });
  const property = fc.property(values, values, fc.integer({ min: 2, max: 256 }), (train, others, maxBins) => {
    const { edges } = fit(numbers(train), maxBins);
    expect(edges.length).toBeLessThan(maxBins);
    expect(edges.filter((edge, at) => edge <= edges[at - 1])).toEqual([]);
    const probes = [...train, ...others, ...edges];
    const bins = binsOf(numbers(probes), { edges });
    expect(bins).toEqual(probes.map((probe) => edges.filter((edge) => edge < probe).length));
    const distinct = new Set(train).size;
    if (distinct <= maxBins) expect(new Set(bins.slice(0, train.length)).size).toBe(distinct);
  });
  fc.assert(property, { seed: 2, numRuns: 60 });
});
