import { expect, test } from "vitest";
import { customers, discovered, drawn, textOf } from "../support/discovery.ts";
import { rowsOf } from "../support/runs.ts";
import { scoreFile } from "../support/score-file.ts";

const scoresOf = async (model, rows) =>
  rowsOf((await scoreFile(model, new Blob([textOf(rows)]))).table).map((row) => Number(row.outlier_score));

test("wild values and a rare level rank first, under their numbers in the file and with their columns", async () => {
  const rows = customers(1000);
  rows[30].spend = 1e8;
  rows[507].age = 400;
  rows[820].region = "mars";
  const prepare = [{ step: "filter", where: "customer_id >= 1010" }];
  const { report, model } = await discovered(rows, { task: "outliers", prepare });
  const { rows: odd, histogram } = report.outliers;
  expect(odd).toHaveLength(100);
  expect(odd.slice(0, 3)).toMatchObject([
    { row: 31, reasons: [{ column: "spend", value: "100000000" }] },
    { row: 508, reasons: [{ column: "age", value: "400", usual: expect.stringMatching(/^2\d to 6\d$/) }] },
    { row: 821, reasons: [{ column: "region", value: "mars", usual: expect.not.stringContaining("mars") }] },
  ]);
  expect(report.verdict).toMatch(/^3 rows of 990/);
  expect(histogram.counts.reduce((a, b) => a + b)).toBe(990);

  const scores = await scoresOf(model, rows);
  expect(odd.map(({ row }) => scores[row - 1])).toEqual(odd.map(({ score }) => score));
  const [known, unseen] = await scoresOf(model, [rows[0], { ...rows[0], plan: "platinum" }]);
  expect([known < 0.6, unseen > 0.7]).toEqual([true, true]);
});

test("one wild cell among many columns ranks first, and without it no row is said to stand out", async () => {
  const rows = drawn(1500, ({ normal }) =>
    Object.fromEntries([..."abcdefghijklmnopqrst"].map((name) => [name, normal().toFixed(3)])),
  );
  expect((await discovered(rows, { task: "outliers" })).report.verdict).toMatch(/^No row/);
  rows[77].k = -12;
  const [first] = (await discovered(rows, { task: "outliers" })).report.outliers.rows;
  expect([first.row, first.reasons[0].column]).toEqual([78, "k"]);
});

test("a row that is odd only in its combination is found", async () => {
  const rows = drawn(300, ({ normal }, row) => ({
    a: 10 * (row % 2) + normal(),
    b: 10 * (row % 2) + normal(),
  }));
  rows[5] = { a: -1, b: 11 };
  expect((await discovered(rows, { task: "outliers" })).report.outliers.rows[0].row).toBe(6);
});
