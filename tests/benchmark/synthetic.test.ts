import { describe, expect, test } from "vitest";
import { stoppableDataset, syntheticDataset } from "../../src/benchmark/synthetic.ts";

const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;

describe("generated data", () => {
  const { features, target } = syntheticDataset(20_000, 9);
  const columns = features.map(({ values }) => values);

  test("a cell depends only on its column and its row", () => {
    const smaller = syntheticDataset(50, 8).features.map(({ values }) => values);
    expect(smaller).toEqual(columns.slice(0, 8).map((values) => values.slice(0, 50)));
  });

  test("columns are bell-shaped, skewed or discrete, and survive four decimals", () => {
    expect(meanOf(columns[0])).toBeCloseTo(0, 1);
    expect(meanOf(columns[0].map((value) => value * value))).toBeCloseTo(1, 1);
    expect(meanOf(columns[2])).toBeGreaterThan(1.2 * columns[2].toSorted()[10_000]);
    expect(new Set(columns[6])).toEqual(new Set([0, 1, 2, 3, 4]));
    for (const values of columns)
      expect(values.every((value) => Number(value.toFixed(4)) === value)).toBe(true);
  });

  test("the label follows an interaction", () => {
    const rate = (agree) =>
      meanOf(target.labels.filter((_, row) => columns[0][row] * columns[1][row] > 0 === agree));
    expect(rate(true) - rate(false)).toBeGreaterThan(0.1);
  });

  test("the stoppable form gives the same rows, or stops", async () => {
    expect(await stoppableDataset(50, 8)).toEqual(syntheticDataset(50, 8));
    await expect(stoppableDataset(50, 8, AbortSignal.abort(new Error("Stop")))).rejects.toThrow("Stop");
  });

  test("a size that cannot be generated is refused", () => {
    expect(() => syntheticDataset(100, 7)).toThrow("at least 8 features, not 7");
    expect(() => syntheticDataset(0.5, 8)).toThrow("whole number of rows");
  });
});
