import { start } from "./support/faults.ts";
import { expect, test } from "./support/fixtures.ts";
import { untilSaved } from "./support/studio.ts";
import { subscribers, toCsv, withSpend } from "./support/synthetic.ts";

test("a network is added, swept, explained, reopened and loaded from its file @slow", async ({ studio }) => {
  const { page } = studio;
  await start(studio, {});
  await studio.setUp({ folds: 2, models: { "Neural network": { width: "16", dropout: "0, 0.3" } } });
  await studio.train();
  await studio.showSettings();
  await expect(studio.modelRow("Neural network")).toContainText("dropout");
  await page.getByRole("tab", { name: "Inside the model" }).click();
  await expect(page.getByRole("figure", { name: "Loss history" })).toContainText("Epoch");
  await expect(page.getByRole("tab", { name: "Trees" })).toBeHidden();
  await page.getByRole("tab", { name: "What if" }).click();
  await expect(page.getByRole("figure", { name: "Why this prediction" })).toContainText("approximate");

  const fresh = studio.file("new.csv", toCsv(withSpend(subscribers(30, 2), 5)));
  async function scored() {
    await studio.goTo("Predict");
    await page.getByLabel("File to score").setInputFiles(fresh);
    return (await studio.download("Download scored file")).text;
  }
  const first = await scored();
  const saved = await studio.download("Save model");
  await untilSaved(page);
  await page.reload();
  expect(await scored()).toBe(first);

  await page.getByLabel("Saved model").setInputFiles(saved.path);
  await expect(page.getByText("Saved with a threshold")).toBeVisible();
  expect(await scored()).toBe(first);
  const damaged = JSON.parse(saved.text);
  damaged.model.networks[0].pop();
  await page.getByLabel("Saved model").setInputFiles(studio.file("damaged.json", JSON.stringify(damaged)));
  await expect(studio.alert).toContainText("the weights do not match the layers");
});
