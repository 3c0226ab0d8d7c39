import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { discoveryRoles } from "../../src/discover/roles.ts";
import { silhouettes } from "../../src/discover/silhouette.ts";
import { dimensionsOf, fitSpace, pointsOf } from "../../src/discover/space.ts";
import { modelToText, scorerFromText } from "../../src/pipeline/model-file.ts";
import { customers, discovered, drawn, segmentOf, textOf } from "../support/discovery.ts";
import { rowsOf } from "../support/runs.ts";
import { scoreFile } from "../support/score-file.ts";
import { tableOf } from "../support/tables.ts";

const clustersOf = async (rows, keys = {}) =>
  (await discovered(rows, { task: "clusters", ...keys })).report.clusters;
const found = await discovered(customers(200), { task: "clusters", target: "plan" });

test("planted segments are found by falling size, and described in their columns' units", () => {
  const { features, notices, clusters } = found.report;
  expect(features).toEqual(["age", "spend", "visits", "joined", "plan", "region", "mailed"]);
  expect(notices.map(({ code }) => code)).toEqual(["identifier", "unrelated-column"]);
  expect(clusters).toMatchObject({
    count: 3,
    hasGroups: true,
    groups: [{ size: 100 }, { size: 60 }, { size: 40 }],
  });
  const ages = customers(200).map(({ age }) => age);
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  const { traits, sentence } = clusters.groups[1];
  expect(traits.find(({ column }) => column === "age")).toMatchObject({
    value: expect.closeTo(mean(ages.filter((_, row) => segmentOf(row) === 2)), 9),
    overall: expect.closeTo(mean(ages), 9),
  });
  expect(sentence).toMatch(/plan "basic" \(100% against 30%\).*higher age/);
});

test("the saved model gives new rows their planted groups, whatever is wild, blank or unseen", async () => {
  const text = modelToText(found.model);
  expect(modelToText(scorerFromText(text))).toBe(text);
  const rows = customers(50, 2);
  Object.assign(rows[0], { region: "mars", age: null });
  rows[3].spend = 1e9;
  const { table, notices } = await scoreFile(scorerFromText(text), new Blob([textOf(rows)]));
  expect(table.names.at(-1)).toBe("cluster");
  expect(rowsOf(table).map(({ cluster }) => Number(cluster))).toEqual(rows.map((_, row) => segmentOf(row)));
  expect(notices.map(({ code }) => code).sort()).toEqual(["out-of-range", "unseen-level"]);
});

test("a model file whose parts disagree is refused", () => {
  const file = JSON.parse(modelToText(found.model));
  const load = (change) => () => scorerFromText(JSON.stringify({ ...file, ...change }));
  expect(load({ model: { centres: [[1], [2]] } })).toThrow(/match the features/);
  expect(load({ placings: file.placings.toReversed() })).toThrow(/match the features/);
  expect(load({ model: { ...file.model, names: ["one"] } })).toThrow(/one name/);
});

test("independent columns have no groups, though a category and a flag are among them", async () => {
  const rows = drawn(150, ({ normal, pick }) => ({
    a: normal(),
    b: normal(),
    c: pick(["x", "y"]),
    d: pick([0, 1]),
  }));
  const { verdict, clusters } = (await discovered(rows, { task: "clusters" })).report;
  expect([clusters.hasGroups, verdict]).toEqual([false, expect.stringContaining("no real groups")]);
});

test("a count that is asked for is used, and refused where the rows are too alike", async () => {
  const rows = drawn(30, ({ normal }, row) => ({ a: normal(), b: row % 2 }));
  expect((await clustersOf(rows, { clusters: { count: 12 } })).groups).toHaveLength(12);
  await expect(clustersOf(rows, { features: ["b"], clusters: { count: 3 } })).rejects.toThrow(/only 2 kinds/);
  await expect(clustersOf(rows, { clusters: { count: 31 } })).rejects.toThrow(/at least 31 rows/);
});

test("the silhouette agrees with a hand calculation", async () => {
  const points = { rowCount: 4, width: 1, values: Float32Array.of(0, 1, 4, 10) };
  const [mean] = await silhouettes(points, [Int32Array.of(0, 0, 1, 1)]);
  expect(mean).toBeCloseTo((6 / 7 + 5 / 6 - 2.5 / 6 + 3.5 / 9.5) / 4, 12);
});

test("each column counts about once, whatever its units, its tail or one wild value", async () => {
  const rows = drawn(500, ({ normal, pick }, row) => ({
    height: row === 0 ? 1e9 : 170 + 10 * normal(),
    income: Math.exp(10 + 1.5 * normal()),
    colour: row === 0 ? "mauve" : pick(["red", "green", "blue", "grey"]),
    note: `the ${pick(["parcel", "box"])} came ${row} days late and was badly dented`,
  }));
  const table = tableOf(
    Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])])),
  );
  const { roles, notices } = await discoveryRoles(table);
  expect(notices).toMatchObject([{ code: "free-text-unused", column: "note" }]);
  const space = fitSpace(table, roles);
  const [dimensions, { values, width }] = [dimensionsOf(space), pointsOf(space, table)];
  expect(
    dimensions
      .map(({ name }) => name)
      .sort()
      .join(),
  ).toBe("colour = blue,colour = green,colour = grey,colour = red,height,income (log)");
  const variances = { height: 0, income: 0, colour: 0 };
  for (const [at, { column }] of dimensions.entries()) {
    const own = rows.map((_, row) => values[row * width + at]);
    const mean = own.reduce((a, b) => a + b) / 500;
    variances[column] += own.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 500;
    expect(Math.max(...own.map(Math.abs))).toBeLessThan(6);
  }
  expect(variances).toEqual({
    height: expect.closeTo(1, 2),
    income: expect.closeTo(1, 2),
    colour: expect.closeTo(0.75, 1),
  });
});

test("two near groups are told apart, though others lie far off and two numbers say nothing", async () => {
  const centres = [
    [0, 0],
    [5, 5],
    [40, 10],
    [20, 40],
  ];
  const rows = drawn(600, ({ normal }, row) => ({
    a: centres[row % 4][0] + normal(),
    b: centres[row % 4][1] + normal(),
    noise: normal(),
    amount: Math.exp(normal()),
  }));
  const { notices, clusters } = (await discovered(rows, { task: "clusters" })).report;
  expect(notices).toMatchObject([
    { message: expect.stringContaining('"noise" and "amount" go with no other') },
  ]);
  expect(clusters.groups.map(({ size }) => size)).toEqual([150, 150, 150, 150]);
});

test("categories that go with the groups do not cut them up to the last count tried", async () => {
  const penguins = JSON.parse(readFileSync("node_modules/vega-datasets/data/penguins.json", "utf8"));
  expect((await clustersOf(penguins, { exclude: ["Species"] })).count).toBeLessThanOrEqual(6);
});
