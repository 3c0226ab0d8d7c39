import { readdirSync, readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { sharedIsAbsent, sharedPath } from "../tests/support/shared.ts";
import { expect, test } from "./support/fixtures.ts";
import { subscribers, toCsv, withSpend } from "./support/synthetic.ts";

const RIDGE = { "Linear model": { regParam: "0.01", elasticNetParam: "0" } };

async function start(studio, rows, target, models = RIDGE) {
  await studio.open();
  await studio.drop(studio.file("synthetic.csv", toCsv(rows)));
  await studio.target.selectOption(target);
  await studio.setUp({ folds: 2, models });
}

const unfold = (scope, title) =>
  scope
    .locator("summary")
    .filter({ hasText: new RegExp(`^${title}`) })
    .click();

test("keeps every validation key, and tests on a separate file with balanced classes", async ({
  studio,
  page,
}) => {
  const rows = subscribers(400, 1).map((row, index) => ({
    ...row,
    home: index % 40,
    share: index < 10 ? 0 : 1,
  }));
  await start(studio, rows, "churned");
  await unfold(page, "Repeats and unusual rows");
  await page.getByLabel("The model is for").selectOption("new");
  await page.getByLabel("Keep together by").selectOption("home");
  await page.getByLabel("Repeats").fill("2");
  await page.getByLabel("Validation").selectOption("One split");
  await page.getByLabel("Validation").selectOption("Cross-validation");
  await page.getByRole("textbox", { name: "Folds" }).fill("3");
  await expect(page.getByLabel("Order in time by")).toBeHidden();
  await unfold(page, "Row weights");
  await page.getByLabel("Weight column").selectOption("share");
  await page.getByLabel("Balance the classes").check();
  await page.getByLabel("Test rows", { exact: true }).selectOption("A separate file");
  const later = subscribers(70, 2).map((row) => ({ ...row, home: 99, share: 1 }));
  await page.getByLabel("Test file").setInputFiles(studio.file("later.csv", toCsv(later)));
  await expect(page.getByText("390 rows to learn from, 70 held back")).toBeVisible();
  await studio.train();

  const report = await studio.report();
  expect(report.rows).toMatchObject({ train: 390, test: 70 });
  expect(report.models[0].validation.folds).toHaveLength(6);
  expect(report.features).toEqual(["plan", "months", "fee", "support calls", "hours [weekly]", "region"]);
  expect(await studio.experiment()).toMatchObject({
    predictFor: { new: "home" },
    validation: { folds: 3, repeats: 2 },
    weightColumn: "share",
    balanceClasses: true,
  });
});

test("fits a formula's interaction with leave-one-out, and follows the run bar's target", async ({
  studio,
  page,
}) => {
  const rows = subscribers(60, 3).map(({ fee, months, region }) => ({
    fee,
    months,
    region,
    "paid [all]": fee * months,
  }));
  await start(studio, rows, "fee", { "Linear model": { regParam: "0, 100", elasticNetParam: "0" } });
  await page.getByRole("button", { name: "Formula" }).click();
  const formula = page.getByLabel("R formula");
  await expect(formula).toHaveValue("fee ~ months + region + `paid [all]`");
  await studio.target.selectOption("paid [all]");
  await expect(formula).toHaveValue("`paid [all]` ~ months + region");
  await formula.fill("`paid [all]` ~ fee:monts");
  await expect(studio.alert).toContainText('Did you mean "months"?');
  await unfold(page.getByRole("group", { name: "Linear model" }), "Advanced");
  await formula.fill("`paid [all]` ~ fee:months - 1");
  await expect(page.getByRole("combobox", { name: "fitIntercept" })).toHaveValue("false");
  await formula.fill("`paid [all]` ~ fee:months");
  await expect(page.getByRole("combobox", { name: "fitIntercept" })).toHaveValue("true");
  await page.getByLabel("Validation").selectOption("Leave one out");
  await expect(page.getByText("2 cells × 45 folds = 90 fits")).toBeVisible();
  await studio.train();

  const [model] = (await studio.report()).models;
  expect(model.coefficients).toHaveLength(1);
  expect(model.coefficients[0].value).toBeCloseTo(1, 6);
  await page.getByRole("tab", { name: "Grid search" }).click();
  await expect(page.getByRole("table", { name: "Cells" }).getByRole("button")).toHaveText([
    /regParam/,
    "Validation RMSE",
  ]);
});

test("sweeps an encoding in a random search, and shows a diverged cell @slow", async ({ studio, page }) => {
  await start(studio, withSpend(subscribers(400, 4), 5), "spend", {
    "Linear model": { regParam: "0, 0.01", elasticNetParam: "0" },
  });
  await unfold(page, "Encoding");
  await page
    .getByRole("group", { name: "Encoding" })
    .getByLabel("Cut into quantile buckets")
    .selectOption("fee");
  const model = page.getByRole("group", { name: "Linear model" });
  await unfold(model, "This model's encoding");
  await model.getByRole("button", { name: "Sweep encoding.buckets.fee" }).click();
  await studio.parameter("Linear model", "Buckets of fee").fill("2, 4, 16");
  await unfold(model, "Advanced");
  await model.getByLabel("Search").selectOption("Random cells");
  await model.getByLabel("Cells to try").fill("5");
  await expect(model).toContainText("5 of 6 cells (random) × 2 folds = 10 fits");
  await studio.train();

  // The target is linear in the fee, so finer buckets fit better.
  const [fitted] = (await studio.report()).models;
  expect(fitted.grid).toHaveLength(5);
  expect(fitted.best["encoding.buckets.fee"]).toBe(16);
  await page.getByRole("tab", { name: "Grid search" }).click();
  await expect(page.getByRole("figure", { name: "RMSE by buckets of fee" })).toContainText("best cell tried");
  await expect(page.getByTitle("Not tried")).toHaveCount(1);

  await studio.goTo("Set-up");
  await unfold(model, "Advanced");
  await model.getByLabel("Search").selectOption("Every cell");
  await model.getByRole("combobox", { name: "Solver" }).selectOption("sgd");
  await model.getByRole("button", { name: "Sweep stepSize" }).click();
  await studio.parameter("Linear model", "stepSize").fill("0.0001, 1000000");
  await studio.train();
  await page.getByRole("tab", { name: "Grid search" }).click();
  const failed = page.getByRole("table", { name: "Cells" }).getByRole("row", { name: "Failed" });
  await expect(failed).toHaveText(Array(6).fill(/1000000.*stepSize/));
});

function firstRows(name) {
  const bytes = readFileSync(sharedPath(`data/${name}`));
  const text = (name.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString("utf8", 0, 300_000);
  return text.slice(0, text.lastIndexOf("\n"));
}

test("shows every walkthrough, and leaves the rest of it alone after an edit @slow", async ({
  studio,
  page,
}) => {
  test.skip(sharedIsAbsent, "It needs the reference data.");
  for (const name of readdirSync(sharedPath("walkthroughs"))) {
    const path = sharedPath(`walkthroughs/${name}`);
    const { data, ...given } = JSON.parse(readFileSync(path, "utf8"));
    await studio.open();
    await studio.drop(studio.file("rows.csv", firstRows(data)));
    await page.getByText(/rows · \d+ columns/).waitFor();
    await page.getByLabel("Data file").setInputFiles(path);
    await expect(studio.target).toHaveValue(given.target ?? "tipped");
    await studio.goTo("Set-up");

    await expect(page.getByText("rows to learn from")).toBeVisible();
    await expect(page.getByLabel("Pick the best by")).toHaveValue(given.metric);
    if (given.formula) await expect(page.getByLabel("R formula")).toHaveValue(given.formula);
    else
      await expect(page.getByRole("listitem").getByRole("checkbox", { checked: true })).toHaveCount(
        given.features.length,
      );
    if (given.validation?.foldColumn) await expect(page.getByLabel("Fold column")).toHaveValue("fold");
    for (const { name, grid = {} } of given.models) {
      const model = page.getByRole("group", { name, exact: true });
      await unfold(model, "Advanced");
      await expect(model.getByRole("button", { pressed: true })).toHaveCount(Object.keys(grid).length);
    }
    await page.getByLabel("Seed", { exact: true }).fill("5");
    expect(await studio.experiment()).toEqual({ ...given, data: "rows.csv", seed: 5 });
  }
});
