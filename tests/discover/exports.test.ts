import { expect, test } from "vitest";
import { discoveredRows } from "../../src/discover/output.ts";
import { exportOnnx } from "../../src/export/onnx/export.ts";
import { groupsScript } from "../../src/export/spark/groups.ts";
import { customers, discovered, textOf } from "../support/discovery.ts";
import { metadataOf, runOnnx } from "../support/onnx.ts";
import { sourceOf } from "../support/runs.ts";

test("ONNX Runtime gives Tabfit's groups, also where they are cut finely and cells are blank, wild or unseen", async () => {
  const keys = { task: "clusters", categorical: ["age"], clusters: { count: 14, names: ["First"] } };
  const { model } = await discovered(customers(80), keys);
  const rows = customers(300, 2);
  const changes = [
    { spend: -40 },
    { spend: 1e12 },
    { spend: null },
    { plan: "new" },
    { plan: null },
    { mailed: null },
  ];
  for (let row = 0; row < 120; row++) Object.assign(rows[row], changes[row % changes.length]);
  const { table } = await sourceOf(textOf(rows));
  const { bytes } = await exportOnnx(model);
  const [{ name, values }] = await runOnnx(bytes, table);
  const own = [...(await discoveredRows(model, table)).column("cluster").values];
  expect(new Set(own).size).toBeGreaterThan(10);
  expect([name, values.map(Number)]).toEqual(["cluster", own]);
  expect(metadataOf(bytes).names.slice(0, 2)).toEqual(["First", "Group 2"]);
});

test("both exports refuse an isolation forest", async () => {
  const { model, plan } = await discovered(customers(30), { task: "outliers" });
  await expect(exportOnnx(model)).rejects.toThrow(/"Isolation forest" cannot be exported to ONNX/);
  expect(() => groupsScript(plan, model)).toThrow(/Spark ML has no isolation forest/);
});
