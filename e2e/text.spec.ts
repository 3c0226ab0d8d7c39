import { expect, test } from "./support/fixtures.ts";
import { reviewRows, tableCsv } from "../tests/support/text.ts";

test("finds free text, shows its words, and lets it be a category", async ({ studio, page }) => {
  const rows = reviewRows(300).map(({ review, x, liked }) => ({ review, x, liked }));
  await studio.open();
  await studio.drop(studio.file("reviews.csv", tableCsv(rows)));
  await expect(studio.target).toBeVisible();
  const experiment = {
    format: "tabfit-experiment",
    version: 1,
    target: "liked",
    validation: "none",
    models: [{ name: "Trees", kind: "boosting", params: { maxIter: 20, maxDepth: 2 } }],
  };
  await studio.drop(studio.file("reviews.tabfit-experiment.json", JSON.stringify(experiment)));
  await expect(studio.target).toHaveValue("liked");
  await studio.goTo("Set-up");
  await page.getByRole("button", { name: "Do not read its words" }).click();
  await page.getByRole("checkbox", { name: "review", checked: false }).click();
  await expect(page.getByLabel("Treat review as")).toHaveValue("category");
  await page.getByLabel("Treat review as").selectOption("text");
  await studio.train();

  await page.getByRole("tab", { name: "What matters" }).click();
  const words = page.getByRole("figure", { name: "Words that matter in review" }).getByRole("rowheader");
  await expect(words.first()).toHaveText(/^(wonderful|tasty|fresh)$/);
  await expect(page.getByRole("figure", { name: "Effect of x" })).toBeVisible();

  await page.getByRole("tab", { name: "What if" }).click();
  await page.getByRole("textbox", { name: "review", exact: true }).fill("Fresh, zzz, stale");
  await expect(page.locator("mark")).toHaveText(["Fresh", "stale"]);
});
