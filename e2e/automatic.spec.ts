import { expect, test } from "./support/fixtures.ts";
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
  await expect(page.getByText("Saved", { exact: true })).toBeVisible();
  await page.reload();
  expect((await studio.download("Save model")).text).toBe(saved);
});
