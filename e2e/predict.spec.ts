import { expect, test } from "./support/fixtures.ts";
import { fromCsv, subscribers, toCsv } from "./support/synthetic.ts";

const models = ["Plain", "Timid"].map((name, at) => ({ name, kind: "linear", params: { regParam: at } }));
const experiment = {
  format: "tabfit-experiment",
  version: 1,
  target: "churned",
  validation: { folds: 2 },
  models,
};

async function trainOn(studio, files) {
  await studio.open();
  const paths = Object.entries(files).map(([name, rows]) => studio.file(name, toCsv(rows)));
  await studio.page
    .getByLabel("Data file")
    .setInputFiles([...paths, studio.file("set-up.json", JSON.stringify(experiment))]);
  await expect(studio.target).toHaveValue("churned");
}

async function downloadAs(studio, item) {
  const { page } = studio;
  await page.getByRole("button", { name: "Download as" }).click();
  return fromCsv((await studio.download(page.getByRole("menuitem", { name: item }))).text);
}

const downloaded = async (studio, button = "Download scored file") =>
  fromCsv((await studio.download(button)).text);
const likeliestFirst = (rows) => rows.toSorted((a, b) => b.probability_yes - a.probability_yes);

test("train.csv and test.csv lead to a submission and a call list, which follow the model", async ({
  studio,
  page,
}) => {
  const fresh = subscribers(120, 2).map(({ churned, ...row }) => row);
  await trainOn(studio, { "test.csv": fresh, "train.csv": subscribers(300, 1) });
  await expect(page.getByText("test.csv lacks the answers")).toBeVisible();
  await studio.train();
  await page.getByRole("link", { name: "Predict its rows" }).click();
  await expect(page.getByText("It learnt from 300 rows")).toBeVisible();
  const all = await downloaded(studio);
  expect(all).toMatchObject(fromCsv(toCsv(fresh.map((row, at) => ({ row: at + 1, ...row })))));
  expect(await downloadAs(studio, /^Submission Every row: customer and churned/)).toEqual(
    all.map(({ customer, prediction }) => ({ customer, churned: prediction })),
  );
  expect(await downloadAs(studio, "Call list")).toEqual(
    likeliestFirst(all).filter(({ prediction }) => prediction === "yes"),
  );

  await page.getByLabel("Top").fill("10");
  await page.getByRole("button", { name: "Filter" }).click();
  await page.getByRole("button", { name: "Type it" }).click();
  await page.getByRole("textbox", { name: "Only rows where" }).fill("plan = 'yearly'");
  const yearly = likeliestFirst(all.filter(({ plan }) => plan === "yearly"));
  const firstRow = page.getByRole("table", { name: "Scored rows" }).getByRole("row").nth(1);
  await expect(firstRow).toContainText(yearly[0].customer);
  expect(await downloaded(studio)).toEqual(yearly.slice(0, 10));

  await page.getByRole("button", { name: "customer" }).click();
  await page.getByRole("button", { name: "Download as" }).click();
  await page.getByRole("menuitem", { name: "Choose the columns" }).click();
  await page.getByRole("checkbox", { name: "fee" }).check();
  const lastTen = all
    .filter(({ plan }) => plan === "yearly")
    .slice(-10)
    .reverse();
  expect(await downloaded(studio, /^Download$/)).toEqual(
    lastTen.map(({ customer, prediction, fee }) => ({ customer, prediction, fee })),
  );

  await page.getByLabel("Flag a probability above").fill("0.001");
  expect((await downloaded(studio)).map(({ prediction }) => prediction)).toEqual(Array(10).fill("yes"));
  const inUse = page.getByLabel("Model in use");
  await inUse.selectOption((await inUse.inputValue()) === "Plain" ? "Timid" : "Plain");
  const [other] = await downloaded(studio);
  expect(other.customer).toBe(lastTen[0].customer);
  expect(other.probability_yes).not.toBe(lastTen[0].probability_yes);
});

test("blank rows are predicted, and a file with the answers shows its drift and its scores", async ({
  studio,
  page,
}) => {
  const known = subscribers(300, 1).map((row, at) => (at % 20 ? row : { ...row, churned: "" }));
  await trainOn(studio, { "train.csv": known, "test.csv": subscribers(90, 2) });
  await expect(page.getByText("test.csv has the answers")).toBeVisible();
  await studio.train();
  const { rows, models: reported, winner } = await studio.report();
  expect(rows).toMatchObject({ train: 285, test: 90 });
  await page.getByRole("button", { name: "Predict the blank rows" }).click();
  await expect(page.getByRole("table", { name: "Blank rows" })).toBeVisible();
  expect((await downloaded(studio, "Download predictions")).map(({ customer }) => customer)).toEqual(
    known.filter(({ churned }) => !churned).map(({ customer }) => customer),
  );

  const emptied = subscribers(200, 3).map((row) => ({ ...row, plan: "", months: "" }));
  await page.getByLabel("File to score").setInputFiles(studio.file("later.csv", toCsv(emptied)));
  await expect(page.getByRole("region", { name: "Warnings" }).getByRole("listitem").first()).toContainText(
    /"(plan|months)" is empty or unreadable in every row/,
  );
  const scored = await downloaded(studio);
  const right = scored.filter(({ churned, prediction }) => churned === prediction).length;
  await page.getByRole("button", { name: "See its scores" }).click();
  const scores = page.getByRole("table", { name: "Scores of the file" });
  await expect(
    page
      .getByRole("row", { name: /^Accuracy/ })
      .getByRole("cell")
      .first(),
  ).toHaveText(`${(right / 2).toFixed(1)}%`);
  await expect(
    scores
      .getByRole("row", { name: /^ROC AUC/ })
      .getByRole("cell")
      .nth(1),
  ).toHaveText(reported.find(({ name }) => name === winner).test.areaUnderROC.toFixed(4));
  await expect(page.getByRole("figure", { name: "ROC curve" }).locator("[data-series]")).toHaveCount(2);
});

test("a file that the next model cannot score keeps no predictions of the last", async ({ studio, page }) => {
  const fixture = (name) => `tests/pipeline/fixtures/${name}`;
  await trainOn(studio, { "known.csv": subscribers(100, 1) });
  await studio.train();
  await studio.goTo("Predict");
  await page.getByLabel("File to score").setInputFiles(studio.file("new.csv", toCsv(subscribers(20, 2))));
  const rows = page.getByRole("table", { name: "Scored rows" });
  await expect(rows).toBeVisible();
  await page.getByLabel("Saved model").setInputFiles(fixture("v1-softmax.tabfit-model.json"));
  await expect(studio.alert).toContainText("which the file lacks");
  await expect(page.getByRole("button", { name: "Score it again" })).toBeVisible();
  await expect(rows).toBeHidden();

  await page.getByLabel("File to score").setInputFiles(fixture("rows.csv"));
  await page.getByRole("tab", { name: "Its scores" }).click();
  await expect(page.getByRole("table", { name: "Scores of the file" })).not.toContainText("Claimed");
  expect((await studio.confusion()).flat().reduce((sum, cell) => sum + cell)).toBe(8);
});

test("with only a model loaded, Data leads back to Predict", async ({ studio, page }) => {
  await studio.open();
  await page.getByLabel("Saved model").setInputFiles("tests/pipeline/fixtures/v1-softmax.tabfit-model.json");
  await expect(page.getByLabel("File to score")).toBeVisible();
  await studio.goTo("Data");
  await expect(page.getByRole("region", { name: "Samples" })).toBeVisible();
  await studio.goTo("Predict");
  await expect(page.getByLabel("File to score")).toBeVisible();
});
