import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { customers, segmentOf, textOf } from "../support/discovery.ts";
import { experimentOf } from "../support/runs.ts";

const folder = mkdtempSync(join(tmpdir(), "tabfit-discover-"));
afterAll(() => rmSync(folder, { recursive: true }));

const script = resolve(import.meta.dirname, "../../scripts/tabfit.js");
const tabfit = (line) =>
  spawnSync(process.execPath, [script, ...line.split(" ")], { cwd: folder, encoding: "utf8" });
const linesOf = (line) => tabfit(line).stdout.trim().split(/\r?\n/);

const rows = customers(300);
// This row then belongs to no segment, and must not become one.
rows[40].spend = 1e7;
writeFileSync(join(folder, "rows.csv"), textOf(rows));
for (const task of ["clusters", "outliers"])
  writeFileSync(join(folder, `${task}.json`), JSON.stringify(experimentOf({ task })));

test("groups are printed, saved whatever the threads, scored and exported, and cannot be evaluated", () => {
  expect(linesOf("run clusters.json rows.csv --save one --threads 1")[0]).toBe(
    "The rows fall into 3 clear groups.",
  );
  tabfit("run clusters.json rows.csv --save two --threads 2");
  expect(readFileSync(join(folder, "two"), "utf8")).toBe(readFileSync(join(folder, "one"), "utf8"));
  expect(linesOf("predict one rows.csv --columns cluster")).toEqual([
    "cluster",
    ...rows.map((_, row) => (row === 40 ? expect.any(String) : String(segmentOf(row)))),
  ]);
  expect(tabfit("export spark clusters.json rows.csv").stdout).toContain("GROUPS, RESTARTS, SEED = 3,");
  expect(tabfit("export onnx one --out one.onnx").status).toBe(0);
  for (const line of ["evaluate one rows.csv", "predict one rows.csv --interval 0.9"])
    expect(tabfit(line)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("predicts a target"),
    });
});

test("the report's oddest rows are the saved model's top rows", () => {
  const { outliers } = JSON.parse(
    tabfit("run outliers.json rows.csv --json --save odd --report odd.html").stdout,
  );
  const top = outliers.rows.slice(0, 5).map(({ row, score }) => `${row},${score}`);
  expect(linesOf("predict odd rows.csv --top 5 --columns row,outlier_score").slice(1)).toEqual(top);
  expect(top[0]).toMatch(/^41,/);
  expect(readFileSync(join(folder, "odd.html"), "utf8")).toContain("spend is 10000000");
});
