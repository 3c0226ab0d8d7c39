import { expect, test } from "vitest";
import { indices } from "../../src/base/arrays.ts";
import { Search } from "../../src/tuning/search.ts";
import { foldsFrom } from "../../src/tuning/splits.ts";
import { wholeGrid } from "../../src/tuning/strategy.ts";

const data = {
  rowCount: 10,
  features: [],
  weights: null,
  target: { task: "regression", classes: [], labels: new Float64Array(10) },
};
const folds = foldsFrom(
  indices(10),
  indices(10).map((row) => row % 5),
  5,
);
const ignore = () => {};
const control = {
  signal: new AbortController().signal,
  onProgress: ignore,
  onLoss: ignore,
  onFitEnd: ignore,
  onResult: ignore,
};

/** Each cell lists its five folds' predictions of a label that is 0; the last cell is answered first. */
function scripted(script, beforeCell = ignore) {
  const learner = {
    async fit({ cells }, { onFit }) {
      for (const [place, { params }] of [...cells.entries()].reverse()) {
        beforeCell(params.cell);
        for (const [fold, value] of script[params.cell].entries()) {
          await onFit(
            place,
            fold,
            typeof value === "string" ? { error: value } : { predictions: Float64Array.of(value, value) },
          );
        }
      }
    },
  };
  const strategy = wholeGrid({ cell: script.map((_, cell) => cell) });
  return new Search({
    learner,
    data,
    folds,
    seed: 1,
    strategy,
    cellOf: (params) => ({ params }),
    metric: "mae",
    keepsPredictions: true,
  });
}

test("a cell that diverges in four folds of five is listed as failed, and cannot win", async () => {
  const search = scripted([
    [0, NaN, Infinity, NaN, NaN],
    [1, 2, 3, 4, 5],
    [0, 0, "It ran away.", 0, 0],
  ]);
  await search.run(control);
  expect(search.trials.map(({ result }) => result)).toEqual([
    {
      folds: [0, null, null, null, null],
      mean: null,
      error: expect.stringMatching(/4 of 5 folds.*diverged/),
    },
    { folds: [1, 2, 3, 4, 5], mean: 3 },
    { folds: [0, 0, null, 0, 0], mean: null, error: "Failed in 1 of 5 folds. It ran away." },
  ]);
  expect(search.best.params).toEqual({ cell: 1 });
});

test("a tie goes to the first cell of the grid, whichever finished first", async () => {
  const search = scripted([
    [9, 9, 9, 9, 9],
    [1, 1, 1, 1, 1],
    [-1, -1, -1, -1, -1],
  ]);
  await search.run(control);
  expect(search.best.params).toEqual({ cell: 1 });
  expect(search.bestPredictions.map(([value]) => value)).toEqual([1, 1, 1, 1, 1]);
});

test("a search that was cut short fits only the cells that it lacks", async () => {
  const started = [];
  const search = scripted(
    [
      [1, 1, 1, 1, 1],
      [2, 2, 2, 2, 2],
    ],
    (cell) => {
      if (started.push(cell) === 2) throw new Error("Cut short");
    },
  );
  await expect(search.run(control)).rejects.toThrow("Cut short");
  await search.run(control);
  expect(started).toEqual([1, 0, 0]);
  expect(search.trials.map(({ result }) => result.mean)).toEqual([1, 2]);
});
