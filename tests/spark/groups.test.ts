import { expect, test } from "vitest";
import { groupsScript } from "../../src/export/spark/groups.ts";
import { customers, discovered, segmentOf, textOf } from "../support/discovery.ts";
import { scoredRows } from "./both.ts";
import { workspace } from "./submit.ts";

test("k-means on Spark reaches Tabfit's inertia, and its saved model gives new rows their planted groups", async () => {
  const [space, rows] = [workspace(), customers(300)];
  const prepare = [
    { step: "filter", where: "customer_id >= 1100" },
    { step: "derive", column: "decade", expression: "floor(age / 10)" },
  ];
  rows[104].spend = 1e6;
  const { plan, model, report } = await discovered(rows, {
    task: "clusters",
    prepare,
    categorical: ["decade"],
    clusters: { count: 3 },
  });
  const { script } = groupsScript(plan, model);
  space.write("data.csv", textOf(rows));
  space.write("new.csv", textOf(customers(50, 2)));
  const { clusters } = await space.submit(script, ["data.csv", "--save", "model"]);
  expect(clusters.groups.map(({ size }) => size)).toEqual(report.clusters.groups.map(({ size }) => size));
  expect(clusters.inertia / report.clusters.tried[1].inertia).toBeCloseTo(1, 4);

  await space.submit(script, ["--load", "model", "--score", "new.csv", "--out", "out.csv"]);
  const scored = await scoredRows(space, "out.csv");
  expect(scored.map(({ cluster }) => Number(cluster))).toEqual(
    Array.from({ length: 50 }, (_, row) => segmentOf(row)),
  );
});
