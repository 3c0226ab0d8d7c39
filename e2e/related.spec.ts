/** Two tables, from the drop to the predictions for next month's. */
import { shopCsvs } from "../tests/support/related.ts";
import { retype } from "./support/editor.ts";
import { expect, test } from "./support/fixtures.ts";
import { Preparing } from "./support/preparing.ts";
import { untilSaved } from "./support/studio.ts";
import { fromCsv } from "./support/synthetic.ts";

const [NOW, NEXT] = [shopCsvs(200), shopCsvs(50, 2)];
const LINEAR = { folds: 2, models: { "Linear model": {} } };

const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const header = (page, name) => page.getByRole("columnheader", { name });
const heading = (page, name) => page.getByRole("heading", { name, exact: true });

async function joined(studio) {
  const { page } = studio;
  await studio.open("?backend=cpu");
  await studio.drop([studio.file("orders.csv", NOW.orders), studio.file("customers.csv", NOW.customers)]);
  await expect(heading(page, "customers.csv")).toBeVisible();
  await expect(page.getByText("customers.csv: 180 rows matched, 20 unmatched")).toBeVisible();
  await press(page, "Join them");
  await expect(header(page, "orders_count")).toBeVisible();
  await studio.target.selectOption("churned");
}

async function scored(studio, files, shown) {
  await studio.drop(Object.entries(files).map(([name, csv]) => studio.file(name, csv)));
  await expect(studio.page.getByText(shown)).toBeVisible();
  return fromCsv((await studio.download("Download scored file")).text);
}

test("two dropped tables are joined, and after a reload next month's are scored", async ({
  studio,
  page,
}) => {
  await joined(studio);
  await studio.setUp(LINEAR);
  await studio.train();
  await untilSaved(page);
  await page.reload();
  await studio.goTo("Predict");
  await expect(page.getByText("joins orders from the project's orders.csv")).toBeVisible();

  const rows = await scored(
    studio,
    { "june.csv": NEXT.unlabelled, "june-orders.csv": NEXT.orders },
    "45 of 50 rows match",
  );
  await expect(page.getByText("joins orders from june-orders.csv")).toBeVisible();
  const ordersOf = ({ customer_id: id }) => NEXT.orders.split(`${id},`).length - 1;
  const calls = (has) => new Set(rows.filter((row) => has(ordersOf(row))).map((row) => row.prediction));
  expect([rows.length, calls((orders) => orders === 1), calls((orders) => orders > 6)]).toEqual([
    50,
    new Set(["yes"]),
    new Set(["no"]),
  ]);

  await scored(studio, { "again.csv": NOW.unlabelled }, "180 of 200 rows match");
  await expect(page.getByText("joins orders from the project's orders.csv")).toBeVisible();
});

for (const names of [
  ["customers", "orders"],
  ["orders", "customers"],
]) {
  test(`${names.join(" and then ")} are offered for joining, which Undo takes back @slow`, async ({
    studio,
    page,
  }) => {
    await studio.open();
    for (const name of names) {
      await studio.drop(studio.file(`${name}.csv`, NOW[name]));
      await expect(heading(page, `${name}.csv`)).toBeVisible();
    }
    await untilSaved(page);
    await page.reload();
    await press(page, "Join them");
    await expect(page.getByText(/^200 rows · 12 columns/)).toBeVisible();
    await press(page, "Undo");
    await press(page, "Swap the tables");
    await press(page, "Join them");
    await expect(heading(page, "orders.csv")).toBeVisible();
    await expect(header(page, "churned")).toBeVisible();
  });
}

test("a training file, its test file and a third table each get their part @slow", async ({
  studio,
  page,
}) => {
  await studio.open("?backend=cpu");
  const orders = NOW.orders + NEXT.orders.replace(/.*\n/, "");
  const files = { "orders.csv": orders, "test.csv": NEXT.unlabelled, "train.csv": NOW.customers };
  await studio.drop(Object.entries(files).map(([name, csv]) => studio.file(name, csv)));
  await press(page, "Join them");
  await expect(header(page, "orders_count")).toBeVisible();
  await expect(studio.target).toHaveValue("churned");
  await studio.setUp(LINEAR);
  await studio.train();
  await page.getByRole("link", { name: "Predict its rows" }).click();
  await expect(page.getByText("45 of 50 rows match")).toBeVisible();
});

test("the forms make a join and a group, whose model predicts for each group @slow", async ({
  studio,
  page,
}) => {
  const steps = new Preparing(studio);
  await steps.open(studio.file("orders.csv", NOW.orders));
  await steps.start("Join a table");
  await page.getByLabel("Table to join").setInputFiles(studio.file("customers.csv", NOW.customers));
  await expect(steps.form.getByLabel("Key", { exact: true })).toHaveValue("customer_id");
  await steps.form.getByRole("group", { name: "region" }).getByRole("button", { name: "Value" }).click();
  await expect(page.getByText(/ rows · 5 columns/)).toBeVisible();
  await steps.apply();
  await steps.start("Group and summarise");
  await steps.tick("customer_id");
  await steps.form.getByRole("group", { name: "amount" }).getByRole("button", { name: "Least" }).click();
  await expect(page.getByText("180 rows · 10 columns")).toBeVisible();
  await steps.apply();

  await studio.target.selectOption("churned");
  await studio.setUp(LINEAR);
  await studio.train();
  await studio.goTo("Predict");
  const rows = await scored(studio, { "june.csv": NEXT.orders }, "45 rows scored");
  expect(new Set(rows.map((row) => row.customer_id)).size).toBe(45);
});

test("an experiment finds its table by the file's name, and queries see the join @slow", async ({
  studio,
  page,
}) => {
  const prepare = [{ step: "join", table: "orders", on: ["customer_id"] }];
  const experiment = JSON.stringify({ format: "tabfit-experiment", version: 1, prepare, target: "churned" });
  const files = { "set-up.json": experiment, "customers.csv": NOW.customers, "orders.csv": NOW.orders };
  await studio.open();
  await studio.drop(Object.entries(files).map(([name, text]) => studio.file(name, text)));
  await expect(header(page, "orders_count")).toBeVisible();
  await expect(page.getByRole("button", { name: "Join them" })).toBeHidden();
  await studio.drop(studio.file("orders.csv", NOW.orders));
  await expect(heading(page, "orders.csv")).toBeVisible();
  await studio.goTo("SQL");
  await retype(
    page.getByRole("textbox", { name: "SQL" }),
    "SELECT 'n' || sum(orders_count)::INT FROM customers_prepared",
  );
  await page.keyboard.press("Control+Enter");
  await expect(page.getByRole("cell", { name: `n${NOW.orders.split("\n").length - 2}` })).toBeVisible();
});

test("a run outlasts its other table's renewal, removal and export @slow", async ({ studio, page }) => {
  await joined(studio);
  await studio.setUp(LINEAR);
  await studio.train();
  await studio.drop(studio.file("new/orders.csv", NOW.orders.replace(/^C1001,.*\n/gm, "")));
  await expect(heading(page, "orders.csv")).toBeVisible();
  await press(page, "Switch files");
  await press(page, "Remove orders.csv");
  await page.keyboard.press("Escape");
  await expect(page.getByText("179 of 200 rows match")).toBeVisible();
  await studio.train();
  await untilSaved(page);

  await press(page, "All projects");
  const { path } = await studio.download(page.getByRole("button", { name: /^Export / }).first());
  await page.keyboard.press("Escape");
  await page.getByLabel("Data file").setInputFiles(path);
  await studio.goTo("Results");
  await page.getByRole("tab", { name: "History" }).click();
  await press(page, "Restore run 1");
  await studio.goTo("Data");
  await expect(page.getByText("180 of 200 rows match")).toBeVisible();
  await studio.goTo("Predict");
  await expect(page.getByText(/^50 rows of customers.csv/)).toBeVisible();
});
