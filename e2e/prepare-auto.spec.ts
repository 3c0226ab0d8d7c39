import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { lacksShared, sharedPath } from "../tests/support/shared.ts";
import { expect, test } from "./support/fixtures.ts";
import { Preparing } from "./support/preparing.ts";

const NAME = "the Auto walkthrough, built with forms alone, gives the command line's report @slow";
const readShared = (path) => JSON.parse(readFileSync(sharedPath(path), "utf8"));
const tabfit = (...args) =>
  execFileSync("node", ["scripts/tabfit.js", ...args], { encoding: "utf8", stdio: "pipe" });
const withoutTimes = (text) => JSON.parse(text, (key, value) => (key === "seconds" ? undefined : value));

async function addSteps(preparing) {
  await preparing.start("Drop rows with missing values");
  await preparing.tick("horsepower");
  await preparing.apply();
  await preparing.start("Extract text", { Column: "name", "Save as": "make" });
  await preparing.button("First word").click();
  await preparing.apply();
  await preparing.merge("make", {
    chevrolet: ["chevy", "chevroelt"],
    ford: ["capri"],
    ih: ["hi"],
    mazda: ["maxda"],
    toyota: ["toyouta"],
    volkswagen: ["vokswagen", "vw"],
  });
  await preparing.apply();
  await preparing.add("Calculate", { Column: "weight", Operation: "%", Number: "3", "Save as": "fold" });
}

async function setUp(preparing, { target, features, models: [{ params, grid }] }) {
  const { studio, page } = preparing;
  await studio.target.selectOption(target);
  await studio.setUp({ folds: 3, models: { "Random forest": {} } });
  await preparing.enter(
    { "Pick the best by": "r2", "Test rows": "Rows that meet a condition", Column: "weight" },
    page,
  );
  await preparing.button("Calculate first").click();
  await preparing.enter({ Operation: "%", Number: "11", Comparison: "is below", Value: "2" }, page);
  await preparing.enter({ Validation: "Folds from a column", "Fold column": "fold" }, page);
  await preparing.button("Clear").click();
  for (const name of features) await page.getByRole("checkbox", { name, exact: true }).check();

  const forest = page.getByRole("group", { name: "Random forest" });
  const advanced = forest.locator("details:not([open]) > summary", { hasText: "Advanced" });
  if (await advanced.isVisible()) await advanced.click();
  // The form starts from 2 rows a leaf, where the walkthrough has Spark's default.
  for (const [name, values] of Object.entries({ minInstancesPerNode: 1, ...params, ...grid }))
    await studio.parameter("Random forest", name).fill([values].flat().join(", "));
}

/** From 0.06 worse to 0.15 better; relative for an error. */
function expectNearSpark(metric, ours, sparks) {
  const gain = metric === "r2" ? ours - sparks : (sparks - ours) / sparks;
  expect(gain, `${metric} ${ours} against ${sparks}`).toBeGreaterThanOrEqual(-0.06);
  expect(gain, `${metric} ${ours} against ${sparks}`).toBeLessThanOrEqual(0.15);
}

test(NAME, async ({ studio }) => {
  test.skip(lacksShared(NAME));
  const data = sharedPath("data/Auto.csv");
  const preparing = new Preparing(studio);
  await preparing.open(data);
  await addSteps(preparing);
  const walkthroughsTable = tabfit("table", data, "--experiment", sharedPath("walkthroughs/auto.json"));
  expect(await preparing.csv()).toEqual(walkthroughsTable.trim().split(/\r?\n/));

  await setUp(preparing, readShared("walkthroughs/auto.json"));
  await studio.train();
  const report = withoutTimes((await studio.download("Download report")).text);
  const saved = await studio.download("Save experiment");
  expect(JSON.parse(saved.text).split).toEqual({ testWhere: "weight % 11 < 2" });
  expect(withoutTimes(tabfit("run", saved.path, data, "--json", "--backend", "cpu"))).toEqual(report);

  const spark = readShared("reference/auto.json");
  const [[ours], [sparks]] = [report.models, spark.models];
  expect(report.rows).toEqual(spark.rows);
  expect(ours.grid.map(({ params }) => params)).toEqual(sparks.grid.map(({ params }) => params));
  sparks.grid.forEach(({ mean }, cell) => expectNearSpark("r2", ours.grid[cell].mean, mean));
  for (const [metric, value] of Object.entries(sparks.test))
    expectNearSpark(metric, ours.test[metric], value);
});
