import { expect, test } from "vitest";
import { discoverOn } from "../../api/discover.ts";
import { loadOn } from "../../api/model.ts";
import { runOn } from "../../api/run.ts";
import { createEngine } from "../../src/worker/engine.ts";
import { customers, localHost, segmentOf, textOf } from "../support/discovery.ts";
import { experimentOf } from "../support/runs.ts";

const rows = customers(100);

test("the API finds groups through a join and a step, and its saved model repeats both", async () => {
  const main = rows.map(({ customer_id, age }) => ({ customer_id, age }));
  const tables = { bills: textOf(rows.map(({ customer_id, spend }) => ({ customer_id, spend }))) };
  const prepare = [
    { step: "join", table: "bills", on: ["customer_id"] },
    { step: "derive", column: "decades", expression: "age / 10" },
  ];
  const experiment = { task: "clusters", prepare, exclude: ["age"], clusters: { names: ["Young", ""] } };
  const { report, model } = await discoverOn({}, localHost, experiment, textOf(main), { tables });
  expect(report.features).toEqual(["spend", "decades"]);
  const { predictions } = await (await loadOn({}, model.save())).predict(main, { tables });
  expect(predictions.map(({ cluster }) => cluster)).toEqual(rows.map((_, row) => segmentOf(row)));
  expect(predictions.slice(1, 4).map(({ clusterName }) => clusterName)).toEqual([
    "Young",
    "Group 2",
    "Group 3",
  ]);
  await expect(model.predict(main, { tables, interval: 0.9 })).rejects.toThrow(
    /interval needs a model that predicts/,
  );
  await expect(runOn({}, localHost, { task: "outliers" }, textOf(main))).rejects.toThrow(/discover\(\)/);
});

test("the engine reviews, finds, reopens, names, reports and scores", async () => {
  const engine = createEngine(localHost());
  const file = new File([textOf(rows.map((row) => ({ ...row, cluster: "mine" })))], "rows.csv");
  const { id: table } = await engine.open(file);
  const experiment = experimentOf({ task: "clusters" });
  const review = await engine.reviewDiscovery(table, experiment);
  expect(review.columns.filter(({ used }) => !used).map(({ name }) => name)).toEqual([
    "customer_id",
    "cluster",
  ]);
  expect((await engine.reviewDiscovery(table, { ...experiment, features: ["agee"] })).problem).toMatch(
    /"age"/,
  );

  const stopped = engine.discover(table, experiment, "cpu", () => void engine.stopDiscovery());
  await expect(stopped).rejects.toThrow(/stopped/);
  const { id, report } = await engine.openDiscovery(
    await engine.discover(table, experiment, "auto", () => {}),
  );
  expect(report.clusters.count).toBe(3);

  const names = ["<b>", "<b>"];
  const shown = await engine.discoveredRows(id, table, experiment, names);
  const [header, ...lines] = (await (await engine.download(shown.id)).text()).split(/\r?\n/);
  expect(header).toMatch(/^cluster,cluster_name,customer_id,.*,cluster_input$/);
  expect(lines.slice(1, 4).map((line) => line.split(",", 2).join())).toEqual(["1,<b>", "2,<b>", "3,Group 3"]);
  const html = await (await engine.discoveryHtml(id, names, "rows.csv")).text();
  expect(html).toContain("What sets &lt;b&gt; apart");

  const model = await engine.loadModel(new File([await engine.discoveryModel(id, [])], "model.json"));
  expect(model).toMatchObject({ task: "clusters", rows: 100 });
  expect(await engine.score(model.id, file)).toMatchObject({
    outputs: ["cluster"],
    rowCount: 100,
    scores: undefined,
  });
  await expect(engine.scoreToCsv(model.id, file, { top: 3 })).rejects.toThrow(/finds groups/);
});
