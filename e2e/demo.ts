/** Plays the app on synthetic data, from a dropped file to predictions, and photographs each screen. */
import { expect, gpuTest, test } from "./support/fixtures.ts";
import { subscribers, toCsv } from "./support/synthetic.ts";

/** Lets the charts take their turns. */
const SETTLE_MS = 600;

async function play(studio, folder, { rowCount, search }) {
  const { page } = studio;
  let taken = 0;
  async function photograph(name) {
    taken++;
    await page.waitForTimeout(SETTLE_MS);
    for (const colorScheme of ["dark", "light"]) {
      await page.emulateMedia({ colorScheme });
      await expect(page.locator("html")).toHaveCSS("color-scheme", colorScheme);
      await page.screenshot({
        path: `demo-output/${folder}/${taken}-${name}-${colorScheme}.png`,
        animations: "disabled",
      });
    }
  }

  await photograph("start");
  await studio.drop(studio.file("synthetic-subscribers.csv", toCsv(subscribers(rowCount, 1))));
  await studio.target.selectOption("churned");
  await photograph("data");
  await (search ? studio.setUp(search) : studio.goTo("Set-up"));
  await photograph("set-up");
  await studio.train();
  await page.getByRole("slider", { name: "Threshold" }).fill("0.4");
  await page.mouse.move(0, 0);
  await photograph("results");
  await studio.modelRow("regParam").click();
  await page.getByRole("tab", { name: "Grid search" }).click();
  await photograph("grid-search");
  await page.getByRole("tab", { name: "Inside the model" }).click();
  await photograph("inside-the-model");
  await studio.modelRow("Best").click();
  await studio.goTo("Predict");
  await photograph("test-rows");
  await studio.drop(
    studio.file("synthetic-new.csv", toCsv(subscribers(500, 2).map(({ churned, ...row }) => row))),
  );
  await expect(page.getByRole("table", { name: "Scored rows" })).toBeVisible();
  await photograph("scored");
}

test("with no settings", async ({ studio }) => {
  await studio.open();
  await play(studio, "automatic", { rowCount: 8000 });
});

// Small, because the adapter may be a software one.
gpuTest("with WebGPU forced", async ({ studio }) => {
  await studio.open("?backend=webgpu");
  const models = {
    "Linear model": { regParam: "0.001, 0.01, 0.1", elasticNetParam: "0, 1" },
    "Boosted trees": { maxIter: "12", stepSize: "0.3", maxDepth: "2, 4" },
  };
  await play(studio, "webgpu", { rowCount: 1200, search: { folds: 2, models } });
});
