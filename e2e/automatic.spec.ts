import { expect, test } from "./support/fixtures.ts";
import { untilSaved } from "./support/studio.ts";
import { subscribers, toCsv } from "./support/synthetic.ts";

test("an automatic run shows its candidates and its blend, which outlasts a reload", async ({
  studio,
  page,
}) => {
  await studio.open();
  await page.getByLabel("Data file").setInputFiles(studio.file("train.csv", toCsv(subscribers(600, 1))));
  await studio.target.selectOption("churned");
  await studio.goTo("Set-up");
  await page.getByLabel("Effort").selectOption("Quick");
  await studio.train();
  expect(await studio.experiment()).toMatchObject({ effort: "quick" });
  const { members } = (await studio.report()).models.at(-1);
  for (const { name, weight } of members)
    await expect(studio.modelRow("Blend")).toContainText(`${name} ${Math.round(100 * weight)}%`);

  await studio.modelRow("Forest").click();
  await page.getByRole("tab", { name: "Grid search" }).click();
  await expect(page.getByRole("table", { name: "Candidates" }).getByRole("row")).toHaveCount(3);

  await studio.modelRow("Blend").click();
  await studio.goTo("Predict");
  const saved = (await studio.download("Save model")).text;
  expect(JSON.parse(saved)).toMatchObject({ kind: "blend", members });
  await untilSaved(page);
  await page.reload();
  expect((await studio.download("Save model")).text).toBe(saved);
});

test("a warning leaves the ROC curve in sight, a time limit is named, and the header fits", async ({
  studio,
  page,
}) => {
  const rows = subscribers(200, 1).map((row) => ({ ...row, closed: row.churned }));
  await page.setViewportSize({ width: 1280, height: 800 });
  await studio.open();
  await page.getByLabel("Data file").setInputFiles(studio.file("train.csv", toCsv(rows)));
  await studio.target.selectOption("churned");
  await studio.goTo("Set-up");
  await page.getByLabel("Effort").selectOption("Quick");
  await studio.train();
  await studio.trainButton.click();
  await expect(page.getByRole("tab", { name: "Run 2" })).toBeVisible();
  await studio.finished();
  await expect(page.getByRole("region", { name: "Warnings" })).toBeInViewport({ ratio: 1 });
  await expect(page.getByRole("figure", { name: "ROC curve" })).toBeInViewport({ ratio: 0.2 });

  await studio.goTo("Set-up");
  await page.getByLabel("Time limit in seconds").fill("0.001");
  await studio.train();
  await expect(page.getByText("Time limit reached")).toBeVisible();
  await page.getByText(/notes? on these scores/).click();
  await expect(page.getByText("The time limit of 0.001 s passed")).toBeInViewport();

  for (const width of [768, 900, 1000, 1100]) {
    await page.setViewportSize({ width, height: 800 });
    await expect(page.getByRole("button", { name: "Use the dark theme" })).toBeInViewport({ ratio: 1 });
  }
});
