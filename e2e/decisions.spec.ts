import { start } from "./support/faults.ts";
import { expect, test } from "./support/fixtures.ts";
import { fromCsv } from "./support/synthetic.ts";

const LINEAR = { models: [{ name: "Linear", kind: "linear" }], validation: { folds: 2 } };

test("sums a model up, picks its threshold, gives intervals and shows the rows behind its errors", async ({
  studio,
  page,
}) => {
  const dialog = page.getByRole("dialog");
  const summary = page.getByRole("note", { name: "Summary" });
  async function shownRows() {
    const rows = fromCsv((await studio.download("Download these rows")).text);
    await page.keyboard.press("Escape");
    // It is hidden a frame before it says that it has closed, which would undo a click made meanwhile.
    await expect(page.locator("dialog")).toHaveCount(0);
    return rows;
  }

  await start(studio, { target: "churned", exclude: ["spend", "region"], ...LINEAR });
  await studio.train();
  await expect(summary).toContainText(
    /Better than guessing\. On the \d+ test rows.*95% interval.*relies most on/,
  );
  await expect(page.getByRole("figure", { name: "ROC curve" })).toBeInViewport();
  await expect(
    page.getByRole("figure", { name: "Calibration" }).locator("svg g circle").first(),
  ).toBeVisible();

  await page.getByLabel("Aim for").selectOption("cost");
  await page.getByLabel("Cost of a miss").fill("0");
  await expect(page.getByRole("button", { name: "Pick and use" })).toBeDisabled();
  await page.getByLabel("Cost of a miss").fill("8");
  await page.keyboard.press("Enter");
  const picked = page.getByRole("row", { name: /^Picked/ });
  const threshold = Number((await picked.getByRole("rowheader").innerText()).split(" ")[1]);
  const [, alarms, misses, cost] = (await picked.getByRole("cell").allInnerTexts()).map(Number);
  expect(threshold).toBeLessThan(0.4);
  expect(cost).toBe(alarms + 8 * misses);
  await expect.poll(async () => (await studio.confusion())[0][1]).toBe(alarms);
  expect((await studio.experiment()).threshold).toEqual({ falseAlarm: 1, miss: 8 });
  await expect(page.getByRole("button", { name: "Run again" })).toBeHidden();
  await page
    .getByRole("cell", { name: `Show ${alarms} rows` })
    .and(page.getByTitle("of no predicted as yes"))
    .getByRole("button")
    .press("Enter");
  expect((await shownRows()).map((row) => [row.churned, row.probability_yes > threshold])).toEqual(
    Array(alarms).fill(["no", true]),
  );

  await page.getByLabel("Errors by", { exact: true }).selectOption("region");
  const groups = page.getByRole("table", { name: "Errors by group" });
  await expect(groups.getByRole("columnheader").first()).toHaveText("region");
  const group = groups.getByRole("row").nth(1);
  const [region, size] = [
    await group.getByRole("button").innerText(),
    await group.getByRole("cell").first().innerText(),
  ];
  await group.getByRole("button").click();
  expect((await shownRows()).map((row) => row.region)).toEqual(Array(Number(size)).fill(region));
  await page.getByRole("link", { name: "Use this model" }).click();
  expect(JSON.parse((await studio.download("Save model")).text).threshold).toBe(threshold);

  await studio.goTo("Results");
  await studio.target.selectOption("spend");
  expect(await studio.experiment()).not.toHaveProperty("threshold");
  await studio.train();
  await expect(summary).toContainText('misses "spend" by');
  const points = page.getByRole("figure", { name: "Residuals" }).getByRole("application");
  await points.press("ArrowRight");
  const ring = await page
    .getByRole("figure", { name: "Residuals" })
    .locator("svg[width] > circle[r='6']")
    .boundingBox();
  await points.press("Enter");
  const [worst] = await shownRows();
  await page.mouse.click(ring.x + ring.width / 2, ring.y + ring.height / 2);
  expect(await shownRows()).toContainEqual(worst);
  const coverage = parseFloat(await page.getByText("90% interval holds").locator("+ dd").innerText());
  await points.press("Enter");
  const link = dialog.getByTitle("Open in What if");
  const rowNumber = await link.innerText();
  await link.click();
  await expect(page.getByLabel("Row number")).toHaveValue(rowNumber);

  await page.getByRole("link", { name: "Use this model" }).click();
  await page.getByLabel("Prediction interval").selectOption("0.9");
  await expect(page.getByRole("columnheader", { name: /^prediction_low/ })).toBeVisible();
  const rows = fromCsv((await studio.download("Download predictions")).text);
  const inside = rows.filter(
    (row) => +row.prediction_low <= +row.spend && +row.spend <= +row.prediction_high,
  );
  expect((100 * inside.length) / rows.length).toBeCloseTo(coverage, 0);
  expect(Math.abs(worst.residual)).toBe(Math.max(...rows.map((row) => Math.abs(row.residual))));
});

test("errors are grouped by a column where an interaction matters most @slow", async ({ studio, page }) => {
  const rows = Array.from({ length: 200 }, (_, row) => [(row % 13) - 6, (row % 17) - 8]).map(([a, b]) => [
    a,
    b,
    a * b,
  ]);
  const models = [{ name: "Tree", kind: "tree" }];
  const experiment = { format: "tabfit-experiment", version: 1, formula: "area ~ a + b + a:b", models };
  await studio.open();
  await studio.drop([
    studio.file("areas.csv", ["a,b,area", ...rows].join("\n")),
    studio.file("areas.tabfit.json", JSON.stringify(experiment)),
  ]);
  await expect(studio.target).toHaveValue("area");
  await studio.train();
  expect((await studio.report()).models[0].importances[0].column).toBe("a:b");
  await expect(page.getByRole("table", { name: "Errors by group" })).toBeVisible();
});
