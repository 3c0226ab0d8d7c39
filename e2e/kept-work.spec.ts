import { expect, test } from "./support/fixtures.ts";
import { subscribers, toCsv } from "./support/synthetic.ts";

const QUICK = { "Linear model": { regParam: "0.01, 0.1", elasticNetParam: "0" } };

async function prepare(studio, rowCount, models) {
  await studio.open();
  const rows = subscribers(rowCount, 8).map((row) => ({ ...row, country: "CH" }));
  await studio.drop(studio.file("synthetic.csv", toCsv(rows)));
  await studio.target.selectOption("churned");
  await studio.setUp({ folds: 2, models });
}

test("names the cause of bad input, and keeps the results", async ({ studio, page }) => {
  await prepare(studio, 400, QUICK);
  await studio.train();
  const scores = await studio.scores("Linear model");

  for (const [name, content, cause] of [
    ["nothing.csv", "", /empty/],
    [
      "picture.csv",
      Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13, 1, 2, 0, 0]),
      /binary|not text|not a text/i,
    ],
    ["cut.tabfit-model.json", '{"format": "tabfit-mo', /JSON|model file/],
  ]) {
    await studio.drop(studio.file(name, content));
    await expect(studio.alert).toContainText(name);
    await expect(studio.alert).toContainText(cause);
    await page.getByRole("button", { name: "Dismiss" }).click();
  }

  await studio.goTo("Predict");
  await studio.drop(studio.file("narrow.csv", "plan,months\nyearly,3\n"), "Drop to score this file");
  await expect(studio.alert).toContainText('"fee"');
  await page.getByRole("button", { name: "Dismiss" }).click();

  await studio.goTo("Set-up");
  const share = studio.parameter("Linear model", "elasticNetParam");
  await share.fill("0, 2");
  await expect(share).toHaveAccessibleDescription("elasticNetParam must be a number from 0 to 1, not 2.");
  await studio.trainButton.click();
  await expect(share).toBeFocused();
  await share.fill("0");

  await studio.target.selectOption("country");
  await expect(studio.alert).toContainText('"CH"');

  await studio.drop(studio.file("other.csv", "a,b\n1,2\n3,4\n"));
  await expect(page.getByText("2 rows · 2 columns")).toBeVisible();
  await studio.goTo("Results");
  await expect(page.getByText("These results are for churned in synthetic.csv")).toBeVisible();
  expect(await studio.scores("Linear model")).toEqual(scores);
  await studio.goTo("Predict");
  await expect(page.getByText("100 rows of synthetic.csv")).toBeVisible();
});

test("Stop keeps the models that had finished @slow", async ({ studio, page }) => {
  const endless = { maxIter: "100000", stepSize: "0.001", earlyStoppingRounds: "0", maxDepth: "6" };
  await prepare(studio, 4000, { ...QUICK, "Boosted trees": endless });
  await studio.trainButton.click();
  await expect(
    page.getByRole("figure", { name: "Loss of Boosted trees" }).locator("[data-series]").first(),
  ).toBeVisible();
  await studio.showSettings();
  await expect(studio.modelRow("Linear model")).toContainText("regParam");
  const scores = await studio.scores("Linear model");

  await studio.stopButton.click();
  await expect(studio.modelRow("Boosted trees")).toContainText("Stopped after 0 of 1 cell");
  await expect(page.getByRole("figure", { name: "ROC curve" })).toBeVisible();
  expect(await studio.scores("Linear model")).toEqual(scores);

  // A run that is stopped with nothing to show leaves those results alone.
  await studio.goTo("Set-up");
  await page.getByRole("button", { name: "Remove Linear model" }).click();
  await studio.trainButton.click();
  await page.getByRole("figure", { name: "Loss of Boosted trees" }).waitFor();
  await studio.stopButton.click();
  await expect(studio.alert).toContainText("earlier results are kept");
  await studio.goTo("Predict");
  expect(JSON.parse((await studio.download("Save model")).text).kind).toBe("linear");
});

test("says so when WebGPU is forced and there is none", async ({ studio }) => {
  await prepare(studio, 200, QUICK);
  await studio.goTo("Set-up");
  await studio.page.getByLabel("Run on").selectOption("webgpu");
  await studio.trainButton.click();
  await expect(studio.alert).toContainText("WebGPU");
  await studio.goTo("Set-up");
  await studio.page.getByLabel("Run on").selectOption("auto");
  await studio.train();
  await studio.showSettings();
  await expect(studio.modelRow("Linear model")).toContainText("CPU");
});
