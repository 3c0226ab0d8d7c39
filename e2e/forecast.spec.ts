import { csv, dayAt, range } from "../tests/support/forecast-rows.ts";
import { expect, test } from "./support/fixtures.ts";
import { untilSaved } from "./support/studio.ts";
import { fromCsv } from "./support/synthetic.ts";

const SHOPS = { North: 100, South: 300 };
const isPromo = (day) => Number((day * day) % 11 === 3);
const salesOf = (size, day) => size * (1 + 0.5 * isPromo(day) + (day % 7 >= 5 ? 0.3 : 0)) + (day % 3);
const rowsOf = (days) =>
  Object.entries(SHOPS).flatMap(([shop, size]) =>
    days.map((day) => [dayAt(day), shop, isPromo(day), salesOf(size, day)]),
  );

test("forecasts dropped files, and keeps the forecast through a reload and an export", async ({
  studio,
  page,
}) => {
  const next = rowsOf(range(7, 140));
  await studio.open();
  await studio.drop(studio.file("sales.csv", csv("date,shop,promo,sales", rowsOf(range(140)))));
  await page.getByRole("combobox", { name: "Job" }).selectOption("forecast");
  await studio.target.selectOption("sales");
  await page.getByRole("textbox", { name: "Horizon" }).fill("7");
  await expect(page.getByText("2 series by shop · each day of date · a season of 7 days")).toBeVisible();
  await studio.goTo("Set-up");
  const plans = studio.file(
    "plans.csv",
    csv(
      "date,shop,promo",
      next.map((row) => row.slice(0, 3)),
    ),
  );
  await studio.drop(plans);
  await expect(page.getByRole("group", { name: "Columns known ahead" }).getByLabel("promo")).toBeChecked();
  await page.getByRole("button", { name: "Forecast", exact: true }).click();

  const chart = page.getByRole("figure", { name: "History and forecast" });
  await expect(chart).toContainText("The total of all series", { timeout: 60_000 });
  await page.getByRole("table", { name: "Each series" }).getByText("South").click();
  await expect(chart).toContainText("shop: South");
  await expect(studio.leaderboard.getByRole("rowheader")).toHaveCount(5);
  const { text } = await studio.download("Download forecast");
  const rows = fromCsv(text);
  expect(rows.map(({ date, shop }) => [date, shop])).toEqual(next.map((row) => row.slice(0, 2)));
  rows.forEach(({ prediction }, at) => expect(Math.abs(prediction / next[at][3] - 1)).toBeLessThan(0.1));

  await untilSaved(page);
  await page.reload();
  expect((await studio.download("Download forecast")).text).toBe(text);
  await page.getByRole("button", { name: "Switch files" }).click();
  await page.getByRole("button", { name: "All projects" }).click();
  const { path } = await studio.download("Export sales");
  await studio.open();
  await studio.drop(path);
  await studio.goTo("Results");
  await expect(chart).toBeVisible();
  await expect(page.getByText("has changed since this forecast")).toBeHidden();
  expect((await studio.download("Download forecast")).text).toBe(text);
});
