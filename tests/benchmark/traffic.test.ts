import { expect, test } from "vitest";
import { modelledSeconds, tallyOf } from "../../bench/gpu/model.ts";
import { atomicAdds, leastBytes, movedBytes, treeWork } from "../../bench/gpu/traffic.ts";
import { LEAF } from "../../src/compute/trees/tree.ts";

// 100 rows split into 30 and 70, and the 70 into 50 and 20.
const tree = { feature: [0, LEAF, 1, LEAF, LEAF], left: [1, 0, 3, 0, 0], cover: [100, 30, 70, 50, 20] };
const rows = { stride: 4, features: [{ valueBins: 9 }, { valueBins: 4 }] };
const shape = {
  rows,
  loss: "squared",
  classCount: 0,
  maxDepth: 2,
  minRows: 1,
  featuresPerTree: 2,
  featuresPerNode: 2,
};

test("a round's bytes follow the model, by hand", () => {
  const work = treeWork(tree, shape);
  expect(work).toEqual({
    rows: 100,
    summedRows: 130,
    movedRows: 100,
    routedRows: 170,
    searchedNodes: 3,
    summedNodes: 2,
  });
  expect(leastBytes(work, shape)).toBe(130 * 10 + 30 * 4 + (170 + 100 * 8) + 100 * 17 + 2 * 3 * 15 * 16);
  expect(movedBytes(work, shape, { tileCount: 2, histogramRows: 50 })).toBe(
    130 * (4 + 24) + (2 * 4 + 2 + 3 + 2 * 3) * 20 * 24 + 100 * 4 + 100 * 16 + 170 * 4 + 100 * 40,
  );
  expect(atomicAdds(work, shape)).toBe(130 * 2 * 4);
});

test("features drawn at each node rule out subtraction, and a small child is not searched", () => {
  expect(treeWork(tree, { ...shape, featuresPerNode: 1 })).toMatchObject({ summedRows: 200, summedNodes: 3 });
  expect(treeWork(tree, { ...shape, minRows: 20 })).toMatchObject({ summedRows: 170, searchedNodes: 2 });
});

test("the modelled time is the sum of its terms, by hand", () => {
  const calls = [
    { kind: "upload", bytes: 2e9 },
    { kind: "dispatch" },
    { kind: "dispatch", isIndirect: true },
    { kind: "submit" },
    { kind: "readback", bytes: 1e9, isIdle: true },
    { kind: "readback", bytes: 0, isIdle: false },
  ];
  const seconds = 1 + 10e-6 + 390e-6 + 100e-6 + 0.5 + 15e-3 + 2;
  expect(modelledSeconds(tallyOf(calls, { bytesMoved: 800e9 }))).toBeCloseTo(seconds, 9);
});
