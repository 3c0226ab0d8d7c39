import { expect, test } from "./support/fixtures.ts";
import { subscribers, toCsv, withSpend, withTier } from "./support/synthetic.ts";

async function openWithTarget(studio, rows, target) {
  await studio.open();
  await studio.page.getByLabel("Data file").setInputFiles(studio.file("synthetic.csv", toCsv(rows)));
  await studio.page.getByLabel("Target").selectOption(target);
}

test("gives a first result by the five public names alone, whatever the columns are called", async ({
  studio,
  page,
}) => {
  const rows = subscribers(300, 3).map(({ churned, plan, fee, months }) => ({
    Target: churned,
    "Train ROC curve": plan,
    "Data file": fee,
    ["__proto__"]: months,
  }));
  await openWithTarget(studio, rows, "Target");
  await studio.train();
  await expect(page.getByRole("figure", { name: "ROC curve" })).toBeInViewport();
  for (const named of [
    page.getByLabel("Data file"),
    page.getByLabel("Target"),
    studio.trainButton,
    studio.leaderboard,
  ]) {
    await expect(named).toHaveCount(1);
  }
});

test("charts a regression and its grid, and recovers the generator's coefficients", async ({
  studio,
  page,
}) => {
  await openWithTarget(studio, withSpend(subscribers(1200, 4), 5), "spend");
  await studio.setUp({
    folds: 3,
    models: { "Linear model": { regParam: "0, 1, 100", elasticNetParam: "0, 1" } },
  });
  await studio.train();
  const { test: rmse } = await studio.scores("Linear model");
  expect(Math.abs(rmse - 20)).toBeLessThan(3);

  const paintedPixels = (canvas) =>
    canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data.filter(Boolean).length;
  for (const name of ["Actual against predicted", "Residuals"]) {
    const canvas = page.getByRole("figure", { name }).locator("canvas");
    await expect.poll(() => canvas.evaluate(paintedPixels)).toBeGreaterThan(1000);
  }

  await page.getByRole("tab", { name: "Grid search" }).click();
  await expect(page.getByText("Regularisation (regParam), log scale")).toBeVisible();
  await expect(page.getByRole("table", { name: "Heat map" }).locator("tbody td")).toHaveCount(6);
  const slice = page.getByRole("figure", { name: "RMSE by regularisation" });
  await expect(async () => {
    await slice.getByRole("application").hover();
    await expect(slice).toContainText(/regParam 1\s*Mean: .*\s*Folds: /, { timeout: 1000 });
  }).toPass();
  const cells = page.getByRole("table", { name: "Cells" });
  await expect(cells.locator("tbody tr").first()).toContainText("Best");
  await cells.getByRole("button", { name: "regParam" }).click();
  await expect(cells.locator("tbody td:first-child")).toHaveText(["0", "0", "1", "1", "100", "100"]);

  await page.getByRole("tab", { name: "Inside the model" }).click();
  for (const [name, truth] of Object.entries({ fee: 12, months: 3 })) {
    const row = page.getByRole("figure", { name: "Coefficients" }).getByRole("row", { name });
    expect(Math.abs((await row.getByRole("cell").last().innerText()) - truth)).toBeLessThan(0.2);
  }
});

test("shows a confusion matrix and each class's curves for several classes", async ({ studio, page }) => {
  await openWithTarget(studio, withTier(subscribers(800, 6)), "tier");
  await studio.setUp({ folds: 2, models: { "Decision tree": { maxDepth: "1, 3" } } });
  await studio.train();
  await studio.showSettings();
  await expect(studio.modelRow("Decision tree")).toContainText("maxDepth 3");

  const confusion = await studio.confusion();
  expect(confusion.flat().reduce((sum, rows) => sum + rows)).toBe(200);
  expect(confusion[0][0] + confusion[1][1] + confusion[2][2]).toBeGreaterThan(190);
  await page.getByLabel("Class against the rest").selectOption("top");
  await expect(page.getByRole("figure", { name: "ROC curve" })).toContainText("tier = top");
});

test("trains with the features, split and positive class that the forms give", async ({ studio, page }) => {
  await openWithTarget(studio, subscribers(400, 7), "churned");
  await studio.setUp({ folds: 2, models: { "Linear model": { regParam: "0.01", elasticNetParam: "0" } } });
  await expect(page.getByRole("listitem").filter({ hasText: "customer" })).toContainText("identifier");
  await page.getByRole("checkbox", { name: "region" }).uncheck();
  await page.getByLabel("Treat support calls as").selectOption("category");
  await page.getByLabel("Positive class").selectOption("no");
  await page.getByLabel("Test share").fill("0.5");
  await studio.train();

  await expect(page.getByText("5 features · 200 training and 200 test rows")).toBeVisible();
  await expect(page.getByRole("figure", { name: "ROC curve" })).toContainText("churned = no");
  await page.getByRole("tab", { name: "Inside the model" }).click();
  await expect(page.getByRole("figure", { name: "Coefficients" })).toContainText("support calls = 0");
  await expect(page.getByRole("figure", { name: "Importances" })).not.toContainText("region");
});

test("lists the commonest mistakes of many classes, and shows their rows", async ({ studio, page }) => {
  const rows = Array.from({ length: 32 * 12 }, (_, row) => ({ kind: `k${row % 32}`, size: row % 32 }));
  await openWithTarget(studio, rows, "kind");
  await studio.setUp({ folds: 2, models: { "Decision tree": { maxDepth: "1" } } });
  await studio.train();
  const first = page.getByRole("figure", { name: "Commonest mistakes" }).locator("tbody tr").first();
  const [actual, predicted] = (await first.getByRole("rowheader").innerText()).split(" → ");
  await first.getByRole("button", { name: "Show 3 rows" }).press("Enter");
  const dialog = page.getByRole("dialog", { name: `Actual ${actual}, predicted ${predicted}` });
  await expect(dialog).toContainText("3 test rows");
});
