import { resolve } from "node:path";
import { expect, test } from "./support/fixtures.ts";

test("a total is left out and a stray word is missing, each with its way back", async ({ studio, page }) => {
  await studio.open();
  await page.getByLabel("Data file").setInputFiles("tests/worker/fixtures/v1-misread.csv");
  await expect(page.getByText("60 rows · 6 columns · 1 missing cell")).toBeVisible();
  await expect(page.getByText('"<0.5" in row 8')).toBeVisible();
  await page.getByRole("button", { name: "Read as text" }).click();
  await expect(page.getByText("60 rows · 6 columns · 0 missing cells")).toBeVisible();
  await page.getByRole("button", { name: "Keep it" }).click();
  await expect(page.getByText("61 rows · 6 columns")).toBeVisible();
});

// Users hold files like this one; never regenerate or edit it. Its first step compares the column with the word.
test("a project from when such a column was text opens whole", async ({ studio, page }) => {
  await studio.open();
  await studio.drop(resolve("tests/storage/fixtures/v1-misread.tabfit-project.zip"));
  await studio.finished();
  expect((await studio.report()).notices.map(({ code }) => code)).not.toContain("data-changed");
  await studio.goTo("Data");
  await expect(page.getByText(/^59 rows · .* after 2 steps on 61 rows/)).toBeVisible();
});
