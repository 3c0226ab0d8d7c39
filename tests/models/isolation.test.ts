import { expect, test } from "vitest";
import { samplePoints } from "../../bench/sample-points.ts";
import { total } from "../../src/base/arrays.ts";
import { rank, rocArea } from "../../src/metrics/ranking.ts";
import { growIsolationForest } from "../../src/models/isolation/grow.ts";
import { isolationForestSchema } from "../../src/models/isolation/model.ts";
import { isolationScoresOn, isolationTask } from "../../src/models/isolation/on-pool.ts";
import { isolationContributions, isolationScores } from "../../src/models/isolation/score.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";

const SETTINGS = { trees: 100, sampleSize: 256, seed: 1 };
const { points, isOdd } = samplePoints({ rowCount: 2000, width: 6, groups: 5, spread: 1.5, oddShare: 0.05 });
const forest = growIsolationForest(points, SETTINGS);
const scores = isolationScores(forest, points);

const pointsOf = (...rows) => ({
  rowCount: rows.length,
  width: rows[0].length,
  values: Float32Array.from(rows.flat()),
});
/** The paper's c(n). */
const usualPath = (rows) => 2 * (Math.log(rows - 1) + 0.5772156649) - (2 * (rows - 1)) / rows;

/** Four rows: a split at 5 cuts one off, and then a split of the other dimension at 1 another. */
const SMALL = {
  sampleSize: 4,
  ranges: [
    [0, 10],
    [0, 2],
  ],
  trees: [{ feature: [0, 1, -1, -1, -1], value: [5, 1, 2, 1, 1] }],
};

test("the ranking is within 0.02 of scikit-learn's AUC", () => {
  // scikit-learn 1.9.1: the mean of IsolationForest(random_state=s) for s from 0 to 4.
  expect(Math.abs(rocArea(rank(isOdd, scores, 1)) - 0.8153)).toBeLessThan(0.02);
});

test("scores and contributions are those worked out by hand", () => {
  const found = isolationScores(SMALL, pointsOf([6, 0], [5, 2], [5, 1], [20, 0], [0, -2]));
  [1, 2, 3, 1 / 4, 3 / 4].forEach((path, row) =>
    expect(found[row]).toBeCloseTo(2 ** (-path / usualPath(4)), 8),
  );
  const steps = isolationContributions(SMALL, Float32Array.of(5, 2));
  expect(steps[0]).toBeCloseTo(usualPath(4) - 1 - usualPath(3), 8);
  expect(steps[1]).toBeCloseTo(usualPath(3) - 1, 8);
});

test.each([0, 5])(
  "a row far out in dimension %i alone beats every training row, for that reason",
  (column) => {
    const usual = scores.indexOf(Math.min(...scores));
    for (const value of [100, -100]) {
      const row = points.values.slice(6 * usual, 6 * usual + 6).fill(value, column, column + 1);
      const [score] = isolationScores(forest, pointsOf([...row]));
      expect(score).toBeGreaterThan(Math.max(...scores));
      expect(score).toBeLessThanOrEqual(1);
      const steps = isolationContributions(forest, row);
      expect(steps.indexOf(Math.max(...steps))).toBe(column);
      expect(total(steps)).toBeCloseTo(usualPath(256) * (1 + Math.log2(score)), 6);
    }
  },
);

test.each([1, 2, 300])("%i equal rows are all usual", (rowCount) => {
  const same = pointsOf(...Array(rowCount).fill([1, 2]));
  const model = isolationForestSchema.parse(growIsolationForest(same, SETTINGS));
  for (const score of isolationScores(model, same)) expect(score).toBeCloseTo(0.5, 10);
});

test("a stored forest scores alike, in pieces on the pool", async () => {
  const stored = isolationForestSchema.parse(JSON.parse(JSON.stringify(forest)));
  const tenfold = { ...stored, trees: Array(10).fill(stored.trees).flat() };
  const many = {
    ...points,
    rowCount: 10_000,
    values: new Float32Array(60_000).map((_, at) => points.values[at % 12_000]),
  };
  const shares = [];
  const control = { signal: new AbortController().signal, onProgress: (share) => shares.push(share) };
  const found = await isolationScoresOn(poolOnThisThread([isolationTask]), tenfold, many, control);
  expect(shares).toEqual([0.5, 1]);
  expect(Math.max(...found.map((score, row) => Math.abs(score - scores[row % 2000])))).toBeLessThan(1e-12);
});

test.each([
  ["a dimension that is not there", [2, 1, -1, -1, -1], [5, 1, 2, 1, 1]],
  ["a missing branch", [0, 1, -1, -1], [5, 1, 2, 2]],
  ["a node too many", [0, -1, -1, -1], [5, 2, 2, 1]],
  ["too great a depth", [0, 0, 0, -1, -1, -1, -1], [5, 4, 3, 1, 1, 1, 1]],
  ["an empty leaf", [0, -1, -1], [5, 4, 0]],
  ["the wrong number of rows", [0, -1, -1], [5, 4, 4]],
])("a tree with %s is refused", (_, feature, value) => {
  expect(isolationForestSchema.safeParse(SMALL).success).toBe(true);
  expect(() => isolationForestSchema.parse({ ...SMALL, trees: [{ feature, value }] })).toThrow("damaged");
});
