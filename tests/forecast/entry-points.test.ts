import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { forecastOn } from "../../api/forecast.ts";
import { readTable } from "../../api/node.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import { csv, dayAt, range } from "../support/forecast-rows.ts";
import { experimentOf, hostOf } from "../support/runs.ts";

const folder = mkdtempSync(join(tmpdir(), "tabfit-forecast-"));
afterAll(() => rmSync(folder, { recursive: true }));

const isPromo = (day) => Number((day * day) % 11 === 3);
const salesOf = (size, day) => size * (1 + 0.5 * isPromo(day)) + (day % 3);
const rowsOf = (days, amountOf = salesOf) =>
  Object.entries({ "007": 100, "=A1": 300 }).flatMap(([shop, size]) =>
    days.map((day) => [shop, dayAt(day), isPromo(day), amountOf(size, day)]),
  );
const HEADER = "shop,date,promo,y";
const next = rowsOf(range(7, 70));
const experiment = experimentOf({ target: "y", forecast: {} });
const sales = csv(HEADER, rowsOf(range(70)));

test("the API and the command agree, whatever the threads and the future file's order and target", async () => {
  const { rows, report } = await forecastOn(
    {},
    () => hostOf(poolOnThisThread(POOL_TASKS)),
    experiment,
    await readTable(sales),
    { future: new Blob([csv(HEADER, next)]), interval: 0.8 },
  );
  expect(report.forecast).toMatchObject({ time: "date", series: ["shop"], horizon: 7, known: ["promo"] });
  expect(rows.map(({ shop, date }) => [shop, date])).toEqual(next.map((row) => row.slice(0, 2)));
  rows.forEach(({ prediction }, at) => expect(Math.abs(prediction / next[at][3] - 1)).toBeLessThan(0.1));

  const plans = csv(HEADER, rowsOf(range(7, 70), () => 9999).reverse());
  const files = { "e.json": JSON.stringify(experiment), "sales.csv": sales, "plans.csv": plans };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  const script = resolve(import.meta.dirname, "../../scripts/tabfit.js");
  const args = "forecast e.json sales.csv --future plans.csv --interval 0.8 --threads 2".split(" ");
  const { stdout, stderr } = spawnSync(process.execPath, [script, ...args], {
    cwd: folder,
    encoding: "utf8",
  });
  expect(stderr).toContain('has "y" too, which is not used');
  expect(stdout.trim().split(/\r?\n/)).toEqual([
    "shop,date,prediction,prediction_low,prediction_high",
    ...rows.map((row) => Object.values(row).join().replace("=", "'=")),
  ]);
});
