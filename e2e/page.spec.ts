import { gzipSync } from "node:zlib";
import { lacksShared, sharedPath } from "../tests/support/shared.ts";
import { expect, test } from "./support/fixtures.ts";
import { subscribers, toCsv } from "./support/synthetic.ts";

test("loads under 250 kB of compressed JavaScript at first", async ({ studio, page }) => {
  const scripts = [];
  page.on("response", (response) => response.url().endsWith(".js") && scripts.push(response.body()));
  await studio.open();
  const sizes = (await Promise.all(scripts)).map((script) => gzipSync(script).length);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(250_000);
});

test("follows the system's theme until told otherwise, and remembers that", async ({ studio, page }) => {
  await page.emulateMedia({ colorScheme: "dark" });
  await studio.open();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await page.getByRole("button", { name: "Use the light theme" }).click();
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "light");
});

test("scrolls by keyboard to the end of a table taller than any element can be", async ({ studio, page }) => {
  const rowCount = 1_500_000;
  await studio.open();
  const lines = Array.from({ length: rowCount }, (_, row) => 2 * (row + 1));
  await studio.drop(studio.file("synthetic-tall.csv", `double\n${lines.join("\n")}`));
  const table = page.getByRole("table", { name: "Rows" });
  await expect(table.getByRole("cell").first()).toHaveText("2");
  await table.press("End");
  await expect(table.getByRole("row", { name: "1,500,000 3000000" })).toBeInViewport({ ratio: 0.9 });
  expect(await table.getByRole("row").count()).toBeLessThan(50);
});

test("draws only the columns in sight of a wide table", async ({ studio, page }) => {
  const line = (cell) => Array.from({ length: 2000 }, (_, column) => cell(column)).join();
  await studio.open();
  await studio.drop(
    studio.file("synthetic-wide.csv", [line((n) => `x${n}`), line((n) => n), line((n) => -n)].join("\n")),
  );
  const table = page.getByRole("table", { name: "Rows" });
  await table.evaluate((element) => element.scrollTo(element.scrollWidth, 0));
  await expect(table.getByRole("cell", { name: "-1999" })).toBeInViewport();
  expect(await table.getByRole("columnheader").count()).toBeLessThan(20);
});

test("trains on 675,324 taxi trips while the page keeps answering @slow", async ({ studio, page }) => {
  test.skip(lacksShared("taxi trips in the app"));
  await studio.open();
  await studio.drop(sharedPath("data/taxi-2013.csv.gz"));
  await expect(page.getByText("675,324 rows")).toBeVisible({ timeout: 120_000 });
  await studio.target.selectOption("tipped");
  await studio.trainButton.click();
  await expect(studio.leaderboard).toBeVisible({ timeout: 120_000 });

  // In mid-run both threads answer: the page changes screen, and the worker sends rows.
  await studio.goTo("Data");
  const table = page.getByRole("table", { name: "Rows" });
  await table.press("End");
  await expect(table.getByRole("rowheader", { name: "675,324" })).toBeVisible();
  await expect(studio.stopButton).toBeVisible();

  await studio.goTo("Results");
  await studio.showSettings();
  // The quickest model is enough, and a Stop keeps it.
  await expect(studio.modelRow("Logistic")).toContainText("regParam", { timeout: 120_000 });
  await studio.stopButton.click();
  await studio.finished();
  expect((await studio.scores("Best")).test).toBeGreaterThan(0.98);
});

for (const query of ["", "?backend=cpu"]) {
  test(`has one element for each promised name at "${query}", and owns up to reused cells`, async ({
    studio,
    page,
  }) => {
    await studio.open(query);
    await page.getByLabel("Data file").setInputFiles(studio.file("train.csv", toCsv(subscribers(120, 1))));
    await page.getByLabel("Target").selectOption("churned");
    await studio.train();
    for (const named of [
      page.getByLabel("Data file"),
      page.getByLabel("Target"),
      studio.target,
      studio.trainButton,
      studio.leaderboard,
      page.getByRole("figure", { name: "ROC curve" }),
    ]) {
      await expect(named).toHaveCount(1);
    }
    await studio.showSettings();
    await expect(studio.leaderboard).not.toContainText("reused");
    await studio.train();
    await expect(studio.modelRow("Logistic")).toContainText("12 cells reused");
  });
}

test("takes a drop although what lay under it has just been replaced", async ({ studio, page }) => {
  await studio.open();
  await page.evaluate(() => {
    const restless = document.body.appendChild(document.createElement("div"));
    Object.assign(restless.style, { position: "fixed", inset: 0 });
    for (const name of ["dragenter", "dragover"])
      addEventListener(name, ({ target }) => target.style.inset && target.replaceWith(target.cloneNode()));
  });
  await studio.drop(studio.file("dropped.csv", "a,b\n1,2\n"));
  await expect(page.getByRole("heading", { name: "dropped.csv" })).toBeVisible();
});
