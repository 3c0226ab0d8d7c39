/** Plays the samples and a dropped file from start to end, with a picture of each step and one video of it all. */
import { retype } from "./support/editor.ts";
import { expect, gpuTest as test } from "./support/fixtures.ts";
import { subscribers, toCsv } from "./support/synthetic.ts";

/** How long a finished screen stays up. Unwatched, it is only for the charts to take their turns. */
const PAUSE_MS = { watched: 2500, unwatched: 900 };
const POINTER_MS = { watched: 800, unwatched: 250 };
/** DuckDB is slow to start on a busy machine. */
const LONGEST_WAIT_MS = 180_000;

class Tour {
  constructor(studio, pace) {
    Object.assign(this, { studio, page: studio.page, pace });
  }

  async begin(folder, title, { colorScheme = "light", query } = {}) {
    const { page, studio } = this;
    this.folder = folder;
    await page.emulateMedia({ colorScheme });
    await studio.open(query);
    await page.screencast.showChapter(title, { duration: PAUSE_MS[this.pace] });
  }

  async openSample(name, plan = /\d features/) {
    await this.page.getByRole("region", { name: "Samples" }).getByRole("button", { name }).click();
    await expect(this.page.getByText(plan).first()).toBeVisible();
  }

  /** Once `sign` is on screen. */
  async photograph(name, sign) {
    const { page } = this;
    await expect(sign.first()).toBeVisible({ timeout: LONGEST_WAIT_MS });
    await expect(page.locator("[aria-busy=true]:visible")).toHaveCount(0, { timeout: LONGEST_WAIT_MS });
    await page.screencast.hideActions();
    await page.mouse.move(0, 0);
    await page.waitForTimeout(PAUSE_MS[this.pace]);
    // Charts are drawn in stages, which a busy machine may not have finished.
    await page.evaluate(() => new Promise((idle) => requestIdleCallback(idle, { timeout: 20_000 })));
    await page.screenshot({ path: `demo-output/${this.folder}/${name}.png`, animations: "disabled" });
    await page.screencast.showActions({ duration: POINTER_MS[this.pace], style: { title: "display: none" } });
  }

  figure(name) {
    return this.page.getByRole("figure", { name });
  }

  table(name) {
    return this.page.getByRole("table", { name });
  }

  tab(name) {
    return this.page.getByRole("tab", { name }).click();
  }

  async chart(kind, settings = {}) {
    await this.studio.goTo("Explore");
    await this.tab("Charts");
    await this.page.getByRole("radio", { name: kind }).click();
    for (const [label, value] of Object.entries(settings))
      await this.page.getByLabel(label).selectOption(value);
    await this.photograph("explore", this.page.getByRole("figure").locator("svg text"));
  }

  async prepare() {
    await this.studio.goTo("Prepare");
    await this.photograph("prepare", this.page.getByText(/→ [\d,]+ rows/));
  }
}

async function cars(tour, { studio, page }) {
  await tour.begin("cars", "Cars: miles per gallon");
  await tour.photograph("start", page.getByRole("region", { name: "Samples" }));
  await tour.openSample("Cars");
  await tour.prepare();
  await tour.chart("Each feature");
  await studio.train();
  await tour.photograph("results", tour.figure("Actual against predicted"));
  await studio.goTo("Set-up");
  await page.getByRole("checkbox", { name: "Year" }).uncheck();
  await tour.photograph("set-up", page.getByText("7 features"));
  await studio.train();
  await tour.tab("History");
  await tour.photograph("history", tour.table("Comparison"));
  await page.getByRole("button", { name: "Restore run 1" }).click();
  await studio.goTo("Predict");
  await tour.photograph("test-rows", tour.table("Predictions"));
}

async function penguins(tour, { studio, page }) {
  await tour.begin("penguins", "Penguins: three species", { colorScheme: "dark" });
  await tour.openSample("Penguins");
  await tour.chart("Scatter", { "Colour by": "Species" });
  await studio.train();
  await tour.photograph("results", tour.figure("Confusion matrix"));
  await studio.modelRow("Forest").click();
  await tour.tab("Trees");
  await page.getByRole("treeitem", { level: 3 }).first().click();
  await page.getByRole("region", { name: "Chosen node" }).scrollIntoViewIfNeeded();
  await tour.photograph("tree", tour.figure("Tree diagram"));
}

async function flights(tour, { studio, page }) {
  await tour.begin("flights", "Flights: 200,000 rows");
  await tour.openSample("Flights");
  await tour.chart("Histogram");
  await studio.train();
  await page.getByLabel("Flag a probability above").fill("0.25");
  await tour.photograph("results", tour.figure("ROC curve"));
  await studio.modelRow("Forest").click();
  await tour.tab("Grid search");
  await tour.photograph("grid-search", tour.table("Cells"));
}

async function taxi(tour, { studio, page }) {
  await tour.begin("taxi", "Synthetic taxi trips: the tip");
  await tour.openSample("Taxi trips");
  await tour.prepare();
  await studio.goTo("SQL");
  await retype(
    page.getByRole("textbox", { name: "SQL query" }),
    "SELECT traffic_period, count(*) AS trips, avg(tip_amount) AS tip FROM synthetic_taxi_prepared GROUP BY 1 ORDER BY tip DESC",
  );
  await page.getByRole("button", { name: "Run the query" }).click();
  await tour.photograph("sql", tour.table("Query result").getByText("Evening rush"));
  await studio.goTo("Set-up");
  await studio.train();
  await tour.photograph("results", tour.figure("Residuals"));
  await tour.tab("Inside the model");
  await tour.photograph("inside-the-model", tour.figure("Importances"));
}

async function claims(tour, { studio }) {
  await tour.begin("claims", "Synthetic motor policies: counts of claims");
  await tour.openSample("Insurance claims");
  await studio.train();
  await tour.photograph("results", tour.figure("Actual against predicted, by group"));
}

async function customers(tour, { studio }) {
  await tour.begin("customers", "Synthetic customers, joined to their orders");
  await tour.openSample("Customers");
  await tour.prepare();
  await studio.train();
  await tour.photograph("results", tour.figure("ROC curve"));
}

async function unemployment(tour, { page }) {
  await tour.begin("unemployment", "Unemployment: the next twelve months");
  await tour.openSample("Unemployment", /14 series by industry/);
  await page.getByRole("button", { name: "Forecast", exact: true }).click();
  await tour.photograph("results", tour.figure("History and forecast"));
}

async function shoppers(tour, { page }) {
  await tour.begin("shoppers", "Synthetic shoppers: groups");
  await tour.openSample("Shoppers", /compared by/);
  await page.getByRole("button", { name: "Find groups" }).click();
  await tour.photograph("results", tour.figure("Map of the rows").getByRole("application"));
}

async function expenses(tour, { page }) {
  await tour.begin("expenses", "Synthetic expenses: unusual rows");
  await tour.openSample("Expenses", /compared by/);
  await page.getByRole("button", { name: "Find unusual rows" }).click();
  await tour.photograph("results", tour.figure("Map of the rows").getByRole("application"));
}

// Small, because the adapter may be a software one.
async function droppedFile(tour, { studio }) {
  await tour.begin("webgpu", "A dropped file, on WebGPU", { colorScheme: "dark", query: "?backend=webgpu" });
  await studio.drop(studio.file("synthetic-subscribers.csv", toCsv(subscribers(1200, 1))));
  await studio.target.selectOption("churned");
  await tour.photograph("data", studio.page.getByText("1,200 rows"));
  const models = {
    "Linear model": { regParam: "0.001, 0.01, 0.1", elasticNetParam: "0, 1" },
    "Boosted trees": { maxIter: "12", stepSize: "0.3", maxDepth: "2, 4" },
  };
  await studio.setUp({ folds: 2, models });
  await studio.train();
  await studio.showSettings();
  await tour.photograph("results", studio.modelRow("Best").getByText("WebGPU"));
  await studio.goTo("Predict");
  const unlabelled = subscribers(500, 2).map(({ churned, ...row }) => row);
  await studio.drop(studio.file("synthetic-new.csv", toCsv(unlabelled)));
  await tour.photograph("scored", tour.table("Scored rows"));
}

test("the samples, and a dropped file", async ({ studio, page, headless, viewport }) => {
  const path = process.env.TABFIT_VIDEO;
  const tour = new Tour(studio, headless ? "unwatched" : "watched");
  if (path) await page.screencast.start({ path, size: viewport, fps: 12 });
  for (const chapter of [
    droppedFile,
    taxi,
    cars,
    penguins,
    flights,
    claims,
    customers,
    unemployment,
    shoppers,
    expenses,
  ]) {
    await test.step(chapter.name, () => chapter(tour, { studio, page }));
  }
  if (path) await page.screencast.stop();
});
