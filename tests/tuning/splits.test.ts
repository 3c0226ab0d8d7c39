import fc from "fast-check";
import { expect, test } from "vitest";
import { indices } from "../../src/base/arrays.ts";
import { expandGrid } from "../../src/tuning/grid.ts";
import { holdOut, kFolds } from "../../src/features/splits.ts";

const targetOf = (labels) => ({
  task: "multiclass",
  classes: ["a", "b", "c"],
  labels: Float64Array.from(labels),
});
const ascending = (rows) => [...rows].sort((a, b) => a - b);
const spread = (counts) => Math.max(...counts) - Math.min(...counts);

test("folds hold every row out once, and share each class evenly", () => {
  const labelLists = fc.array(fc.nat(2), { minLength: 20, maxLength: 120 });
  const property = fc.property(
    labelLists,
    fc.integer({ min: 2, max: 7 }),
    fc.nat(),
    (labels, foldCount, key) => {
      const rows = indices(labels.length).filter((row) => row % 5 > 0);
      const folds = kFolds(rows, targetOf(labels), foldCount, key);
      expect(ascending(folds.flatMap(({ holdout }) => [...holdout]))).toEqual([...rows]);
      for (const { train, holdout } of folds)
        expect([...train]).toEqual([...rows].filter((row) => !holdout.includes(row)));
      expect(spread(folds.map(({ holdout }) => holdout.length))).toBeLessThanOrEqual(1);
      for (const label of [0, 1, 2]) {
        expect(
          spread(folds.map(({ holdout }) => holdout.filter((row) => labels[row] === label).length)),
        ).toBeLessThanOrEqual(1);
      }
    },
  );
  fc.assert(property, { seed: 3 });
});

test("a holdout takes its share of each class, spares a class's only row, and follows its key", () => {
  const labels = [...Array(80).fill(0), ...Array(20).fill(1), 2];
  const held = (key, share = 0.25) => [...holdOut(indices(101), targetOf(labels), share, key).holdout];
  expect([0, 1, 2].map((label) => held(1).filter((row) => labels[row] === label).length)).toEqual([20, 5, 0]);
  expect(held(1, 0.9)).not.toContain(100);
  expect(held(1)).toEqual(held(1));
  expect(held(1)).not.toEqual(held(2));
});

test("a grid's last parameter changes fastest, and a repeated value counts once", () => {
  expect(expandGrid({ a: [1, 2, 1], b: ["x", "y"] })).toEqual([
    { a: 1, b: "x" },
    { a: 1, b: "y" },
    { a: 2, b: "x" },
    { a: 2, b: "y" },
  ]);
});
