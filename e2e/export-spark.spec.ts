import { expect, test } from "./support/fixtures.ts";
import { subscribers, toCsv } from "./support/synthetic.ts";

test("after an automatic run, the Spark script has the best single model and names what differs", async ({
  studio,
  page,
}) => {
  await studio.open();
  await page.getByLabel("Data file").setInputFiles(studio.file("train.csv", toCsv(subscribers(200, 1))));
  await studio.target.selectOption("churned");
  await studio.goTo("Set-up");
  await page.getByLabel("Effort").selectOption("Quick");
  await studio.train();
  const singles = (await studio.report()).models.filter(({ kind }) => kind !== "blend");
  const best = singles.reduce((a, b) => (b.validation.mean > a.validation.mean ? b : a));

  await page.getByRole("button", { name: "Export", exact: true }).click();
  await page.getByRole("menuitem", { name: "Script for Spark" }).click();
  await expect(page.getByRole("region", { name: "What differs on Spark" })).toContainText(
    `the best single model, "${best.name}"`,
  );
  const { text } = await studio.download("Download script");
  expect(text).toContain(`("${best.name}", "${best.kind}", [`);
  expect(await page.getByRole("region", { name: "Script" }).textContent()).toBe(text);
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toBeHidden();
  await expect(page.getByRole("button", { name: "Export", exact: true })).toBeFocused();
});
