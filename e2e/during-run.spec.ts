import { expect, test } from "./support/fixtures.ts";
import { start } from "./support/faults.ts";
import { untilSaved } from "./support/studio.ts";
import { fromCsv, subscribers, toCsv, withSpend } from "./support/synthetic.ts";

/** It would keep every thread for hours, so all that the test does happens during the run. */
const ENDLESS = { maxIter: 10_000, earlyStoppingRounds: 0, numNetworks: 64, width: 512 };
const fresh = toCsv(withSpend(subscribers(30, 2), 5));
const models = [
  { name: "Quick", kind: "forest", params: { numTrees: 10 } },
  { name: "Slow", kind: "neural", params: ENDLESS },
];

test("a finished model can be read, tuned, saved and used while a network trains", async ({ studio }) => {
  const { page } = studio;
  await start(studio, { models });
  await studio.trainButton.click();
  const waiting = page.getByText("Still training: Slow.");
  await expect(waiting).toContainText("Pick a finished model");
  await expect(page.getByRole("figure", { name: "Loss of Slow" })).toContainText("Epoch");
  await page.getByRole("radio", { name: "Quick" }).click();
  await expect(page.getByRole("note", { name: "Summary" })).toContainText("test rows");
  const threshold = page.getByLabel("Flag a probability above");
  await threshold.fill("0.2");
  await expect(page.getByRole("button", { name: "Download report" })).toBeHidden();

  await page.getByRole("link", { name: "Use this model" }).click();
  const saved = JSON.parse((await studio.download("Save model")).text);
  expect(saved).toMatchObject({ name: "Quick", threshold: 0.2, provenance: { rows: 200 } });
  await page.getByLabel("File to score").setInputFiles(studio.file("new.csv", fresh));
  const scored = (await studio.download("Download scored file")).text;
  expect(fromCsv(scored)).toHaveLength(30);
  await expect(waiting).toBeVisible();

  await studio.goTo("Results");
  await page.getByRole("tab", { name: "What matters" }).click();
  const reading = await page.getByRole("tabpanel").getByRole("figure").first().elementHandle();
  await page.getByRole("button", { name: "Finish with what is ready" }).click();
  await studio.finished();
  await expect(studio.modelRow("Quick")).toContainText("Best");
  await expect(page.getByText("The run has ended. Quick is the best model.")).toBeVisible();
  expect(await reading.isVisible()).toBe(true);

  await untilSaved(page);
  await page.reload();
  await expect(threshold).toHaveValue("0.2");
  await studio.goTo("Predict");
  await page.getByLabel("File to score").setInputFiles(studio.file("new.csv", fresh));
  expect((await studio.download("Download scored file")).text).toBe(scored);
});
