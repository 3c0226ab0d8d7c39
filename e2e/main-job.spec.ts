import { expect, gpuTest, test } from "./support/fixtures.ts";
import { fromCsv, subscribers, toCsv } from "./support/synthetic.ts";

const THRESHOLD = 0.3;
const SMALL_SEARCH = {
  folds: 2,
  models: {
    "Linear model": { regParam: "0.01, 0.1", elasticNetParam: "0" },
    "Boosted trees": { maxIter: "8", stepSize: "0.4", maxDepth: "2, 3" },
  },
};

/** Rows of [actual][predicted], with "yes" second. */
const tally = (rows) =>
  ["no", "yes"].map((actual) =>
    ["no", "yes"].map(
      (called) => rows.filter((row) => row.churned === actual && row.prediction === called).length,
    ),
  );

async function fromDropToDownload(studio, backend) {
  const { page } = studio;
  const known = subscribers(800, 1);
  expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
  await studio.drop(studio.file("synthetic.csv", toCsv(known)), "Drop to open this file");
  await expect(page.getByText("800 rows · 8 columns")).toBeVisible();
  await studio.target.selectOption("churned");
  await studio.setUp(SMALL_SEARCH);
  await expect(page.getByText("2 cells × 2 folds = 4 fits")).toHaveCount(2);
  await studio.train();

  await studio.showSettings();
  for (const model of Object.keys(SMALL_SEARCH.models)) {
    await expect(studio.modelRow(model).getByRole("cell").last()).toHaveText(backend);
    expect((await studio.scores(model)).test).toBeGreaterThan(0.75);
  }
  expect(await studio.scores("Baseline")).toEqual({ validation: 0.5, test: 0.5 });

  // A lower threshold calls more rows positive, and moves the marker up the curve.
  await studio.modelRow("Boosted trees").click();
  await expect(page.getByRole("heading", { name: "Boosted trees" })).toBeVisible();
  const roc = page.getByRole("figure", { name: "ROC curve" });
  await expect(roc.locator("[data-series]")).toHaveCount(2);
  const markerTop = async () => Number(await roc.locator("[data-series] ~ circle").getAttribute("cy"));
  const [before, topBefore] = [await studio.confusion(), await markerTop()];
  await page.getByLabel("Flag a probability above").fill(String(THRESHOLD));
  await expect.poll(markerTop).toBeLessThan(topBefore);
  const confusion = await studio.confusion();
  expect(confusion[1][1]).toBeGreaterThan(before[1][1]);

  await page.getByRole("link", { name: "Use this model" }).click();
  const tested = fromCsv((await studio.download("Download predictions")).text);
  expect(tested).toHaveLength(200);
  expect(tally(tested)).toEqual(confusion);
  // The model in use has since learnt from the test rows too.
  await page.getByLabel("File to score").setInputFiles(studio.file("again.csv", toCsv(known)));
  const delivered = fromCsv((await studio.download("Download scored file")).text);
  const saved = await studio.download("Save model");
  expect(saved.path).toMatch(/\.tabfit-model\.json$/);

  // A page with no data has only the saved file to go on.
  await page.goto("about:blank");
  await page.goto(studio.url);
  await page.goto(`${studio.url}#predict`);
  await expect(page.getByText("No model yet")).toBeVisible();
  await studio.drop(saved.path, "Drop to open this experiment or model");
  await expect(page.getByText(`Saved with a threshold of ${THRESHOLD}`)).toBeVisible();

  // The same rows with no target and their columns reversed, then new ones from an unseen region.
  const fresh = subscribers(40, 2).map((row) => ({ ...row, region: "abroad" }));
  const second = [...known, ...fresh].map(({ churned, ...row }) =>
    Object.fromEntries(Object.entries(row).reverse()),
  );
  await studio.drop(studio.file("synthetic-new.csv", toCsv(second)), "Drop to score this file");
  const firstRow = page.getByRole("table", { name: "Scored rows" }).getByRole("row").nth(1);
  await expect(firstRow.getByRole("cell").nth(1)).toHaveText(/^(yes|no)$/);
  await expect(page.getByText(/unseen level.*abroad/)).toBeVisible();
  await expect(page.getByRole("columnheader", { name: /^fee/ })).toContainText("number");
  const scored = fromCsv((await studio.download("Download scored file")).text);

  expect(scored).toMatchObject(fromCsv(toCsv(second)));
  for (const row of scored) {
    expect(Number(row.probability_yes) + Number(row.probability_no)).toBeCloseTo(1, 9);
    expect(row.prediction).toBe(row.probability_yes > THRESHOLD ? "yes" : "no");
  }
  expect(scored.some((row) => row.probability_yes > THRESHOLD && row.probability_yes < 0.5)).toBe(true);
  const identity = (row) =>
    [row.plan, Number(row.months), Number(row.fee), Number(row["hours [weekly]"])].join();
  const probabilityOf = new Map(scored.map((row) => [identity(row), Number(row.probability_yes)]));
  for (const row of delivered)
    expect(probabilityOf.get(identity(row))).toBeCloseTo(Number(row.probability_yes), 6);
}

test("goes from a dropped file to a scored download, with no GPU adapter", async ({ studio }) => {
  await studio.open();
  await fromDropToDownload(studio, "CPU");
});

gpuTest("goes from a dropped file to a scored download, on WebGPU @slow", async ({ studio }) => {
  await studio.open("?backend=webgpu");
  await fromDropToDownload(studio, "WebGPU");
});
