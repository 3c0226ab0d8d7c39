import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, expect, test } from "vitest";
import { shopCsvs } from "../support/related.ts";

const folder = mkdtempSync(join(tmpdir(), "tabfit-related-"));
afterAll(() => rmSync(folder, { recursive: true }));

const script = resolve(import.meta.dirname, "../../scripts/tabfit.js");
const tabfit = (line) =>
  spawnSync(process.execPath, [script, ...line.split(" ")], { cwd: folder, encoding: "utf8" });

test("--table serves from the proposed key to next month's predictions", () => {
  const [now, next] = [shopCsvs(200), shopCsvs(50, 2)];
  const write = (name, text) => writeFileSync(join(folder, name), text);
  Object.entries({ c: now.customers, o: now.orders, c2: next.customers, o2: next.orders }).forEach((file) =>
    write(...file),
  );

  const [{ join: proposed }] = JSON.parse(tabfit("inspect c --table orders=o").stdout).tables;
  expect(proposed).toMatchObject({ step: { on: ["customer_id"] }, matched: 180, unmatched: 20 });
  const models = [{ name: "m", kind: "linear" }];
  write(
    "e",
    JSON.stringify({
      format: "tabfit-experiment",
      version: 1,
      prepare: [proposed.step],
      target: "churned",
      models,
    }),
  );
  expect(tabfit("table c --experiment e --table orders=o").stdout).toMatch(
    /^customer_id,region,churned,orders_count,/,
  );
  expect(tabfit("run e c --table orders=o --save o").stderr).toContain("one of this run's inputs");
  tabfit("run e c --table orders=o --backend cpu --threads 1 --save m --report r");
  expect(readFileSync(join(folder, "r"), "utf8")).toContain("tabfit run experiment.json c --table orders=o");

  expect(tabfit("predict m c2 --table orders=o2").stdout.trimEnd().split("\n")).toHaveLength(51);
  expect(
    JSON.parse(tabfit("evaluate m c2 --table orders=o2 --json").stdout).test.areaUnderROC,
  ).toBeGreaterThan(0.85);
  expect(tabfit("predict m c2")).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining("--table orders=FILE"),
  });
  expect(tabfit("predict m c2 --table o2").stderr).toContain("must be NAME=FILE");
});
