/** Every screen, in both themes and on a phone. To add one, go to it and call `audit`. */
import { shoppers } from "../scripts/samples/shoppers.js";
import { csv, dayAt, range } from "../tests/support/forecast-rows.ts";
import { shopCsvs } from "../tests/support/related.ts";
import { audit } from "./support/audit.ts";
import { test } from "./support/fixtures.ts";
import { subscribers, toCsv } from "./support/synthetic.ts";

const button = (page, name) => page.getByRole("button", { name, exact: true });
const heading = (page, name) => page.getByRole("heading", { name });
const tab = (page, name) => page.getByRole("tab", { name });

test("the screens of the data are accessible @slow", async ({ studio, page }) => {
  const { orders, customers } = shopCsvs(12);
  await studio.open();
  await audit(page, "start", page.getByRole("region", { name: "Samples" }));
  await studio.drop([studio.file("orders.csv", orders), studio.file("customers.csv", customers)]);
  await button(page, "Reading options").click();
  await audit(page, "data with an offer", button(page, "Join them"));
  await button(page, "Join them").click();
  await page.getByRole("columnheader", { name: "orders_count" }).waitFor();
  await studio.goTo("Prepare");
  await audit(page, "steps", button(page, "Edit step 1"));
  await button(page, "Edit step 1").click();
  await audit(page, "join form", heading(page, "Preview of step 1"));
  await studio.goTo("Explore");
  await tab(page, "Columns").waitFor();
  for (const name of await page.getByRole("tab").allInnerTexts()) {
    await tab(page, name).click();
    await audit(page, `explore ${name}`, page.getByRole("tabpanel", { name }).getByRole("figure"));
  }
  await studio.goTo("SQL");
  await button(page, "Run the query").click();
  await audit(page, "sql", page.getByRole("table", { name: "Query result" }).getByRole("cell"));
  await page.getByRole("link", { name: "Benchmark" }).click();
  await audit(page, "benchmark", page.getByText("Only the CPU is timed."));
});

test("the screens of a prediction are accessible @slow", async ({ studio, page }) => {
  await studio.open();
  await studio.drop(studio.file("subscribers.csv", toCsv(subscribers(160, 1))));
  await studio.target.selectOption("churned");
  await studio.goTo("Set-up");
  await audit(page, "automatic set-up", page.getByLabel("Effort"));
  await studio.setUp({ folds: 2, models: { "Decision tree": { maxDepth: "1, 2" } } });
  await audit(page, "set-up by hand", button(page, "Let Tabfit choose"));
  await studio.train();
  for (const [name, ready] of [
    ["Performance", page.getByRole("table", { name: "Errors by group" })],
    ["What matters", page.getByText("partial dependence")],
    ["What if", page.getByRole("status", { name: "Prediction" })],
    ["Grid search", page.getByRole("table", { name: "Cells" })],
    ["Inside the model", page.getByRole("tabpanel", { name: "Inside" }).getByRole("figure")],
    ["Trees", page.getByRole("treeitem")],
  ]) {
    await tab(page, name).click();
    await audit(page, name, ready);
  }
  await studio.train();
  await tab(page, "History").click();
  await audit(page, "history", page.getByRole("tabpanel", { name: "History" }).getByRole("table"));
  await studio.goTo("Predict");
  await studio.drop(studio.file("new.csv", toCsv(subscribers(8, 2))));
  await audit(page, "predict", button(page, "Download scored file"));
});

test("the screens of a forecast are accessible @slow", async ({ studio, page }) => {
  const rows = ["North", "South"].flatMap((shop) =>
    range(42).map((day) => [dayAt(day), shop, 50 + day + 9 * (day % 7)]),
  );
  const experiment = { format: "tabfit-experiment", version: 1, target: "sales", forecast: { horizon: 3 } };
  await studio.open();
  await studio.drop([
    studio.file("sales.csv", csv("date,shop,sales", rows)),
    studio.file("sales.tabfit.json", JSON.stringify(experiment)),
  ]);
  await page.getByText("2 series by shop").first().waitFor();
  await studio.goTo("Set-up");
  await audit(page, "forecast set-up", page.getByRole("main").getByRole("combobox"));
  await button(page, "Forecast").click();
  await audit(page, "forecast", page.getByRole("table", { name: "Each series" }));
});

test("the screens of groups and unusual rows are accessible @slow", async ({ studio, page }) => {
  await studio.open();
  await studio.drop(studio.file("shoppers.csv", toCsv(shoppers(120, 1))));
  await audit(page, "the question", page.getByRole("region", { name: "Question" }).getByTitle("suggestion"));
  for (const label of ["Find groups", "Find unusual rows"]) {
    await page.getByRole("combobox", { name: "Job" }).selectOption({ label });
    await studio.goTo("Set-up");
    await audit(page, `${label}: set-up`, heading(page, "Compare the rows by"));
    await button(page, label).click();
    await audit(page, label, page.getByRole("application"));
  }
});
