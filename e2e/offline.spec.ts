import { expect, test } from "./support/fixtures.ts";
import { writeNextVersion } from "./support/next-version.ts";
import { Studio } from "./support/studio.ts";

test.use({ serviceWorkers: "allow" });

const isIsolated = (page) => page.evaluate(() => crossOriginIsolated);

const untilServed = (page, { url }) =>
  expect
    .poll(() => page.evaluate(() => navigator.serviceWorker.controller?.scriptURL), { intervals: [100] })
    .toBe(`${url}service-worker.js`);

const cachedScripts = (page, { url }) =>
  page.evaluate(async (name) => {
    const requests = await (await caches.open(name)).keys();
    return requests.map(({ url }) => url.split("/").at(-1)).filter((name) => name.endsWith(".js"));
  }, `tabfit ${url}`);

async function openCars({ page, target }) {
  await page.getByRole("region", { name: "Samples" }).getByRole("button", { name: "Cars" }).click();
  await expect(target).toHaveValue("Miles_per_Gallon");
}

async function trainAndChart(studio) {
  await studio.setUp({ folds: 2, models: { "Decision tree": {} } });
  await studio.train();
  // Guessing the mean is out by about 7 miles a gallon.
  expect((await studio.scores("Decision tree")).test).toBeLessThan(5);
  const chart = studio.page.getByRole("figure", { name: "Actual against predicted" });
  await expect(chart.locator("svg").getByText("Predicted Miles_per_Gallon")).toBeVisible();
}

test("after one visit the site is isolated and works offline, DuckDB from its first use @slow", async ({
  page,
  site,
  faults,
}, testInfo) => {
  const copy = site.copy("offline");
  const studio = new Studio(page, copy.url, testInfo);
  const tables = page.getByRole("list", { name: "Tables" });
  copy.deploy();
  await studio.open();
  await untilServed(page, copy);
  await expect(page.getByText("Ready to work offline")).toBeVisible();
  expect(await isIsolated(page)).toBe(false);

  copy.unplug();
  await studio.open("?backend=cpu");
  await openCars(studio);
  await trainAndChart(studio);
  const engine = page.workers().find((worker) => worker.url().endsWith("#engine-thread"));
  expect([await isIsolated(page), await isIsolated(engine)]).toEqual([true, true]);
  expect(faults).toEqual([]);

  await studio.goTo("SQL");
  await expect(studio.alert).toContainText("needs a connection the first time");
  expect(faults.splice(0).filter((fault) => !fault.includes("net::ERR_"))).toEqual([]);
  copy.deploy();
  await page.getByRole("button", { name: "Try again" }).click();
  await expect(tables).toContainText("406 rows");

  copy.unplug();
  await page.reload();
  await expect(tables).toContainText("406 rows");
});

test("an update leaves open tabs and another copy of the site working @slow", async ({
  page,
  context,
  site,
  faults: _faults,
}, testInfo) => {
  const [copy, neighbour] = [site.copy("updated"), site.copy("updated-not")];
  const [first, forced, other] = [
    new Studio(page, copy.url, testInfo),
    new Studio(await context.newPage(), copy.url, testInfo),
    new Studio(await context.newPage(), neighbour.url, testInfo),
  ];
  const offer = ({ page }) => page.getByText("A new version of Tabfit is ready");
  copy.deploy();
  neighbour.deploy();
  // One tab is a first visit whose engine starts before the service worker does. Another has had a hard reload.
  await other.open();
  await first.open();
  await openCars(first);
  await untilServed(page, copy);
  await untilServed(other.page, neighbour);
  await other.page.goto("about:blank");
  await forced.open();
  const session = await context.newCDPSession(forced.page);
  await Promise.all([forced.page.waitForEvent("load"), session.send("Page.reload", { ignoreCache: true })]);
  expect(await isIsolated(forced.page)).toBe(false);
  await untilServed(forced.page, copy);
  await expect(offer(forced)).toBeHidden();

  const oldScripts = await cachedScripts(page, copy);
  copy.deploy(writeNextVersion(testInfo.outputPath("next"), "Next"));
  expect((await fetch(`${copy.url}assets/${oldScripts[0]}`)).status).toBe(404);
  await page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  await expect(offer(first)).toBeVisible();
  await expect(page.getByRole("button", { name: "Reload" })).toBeHidden();

  await openCars(forced);
  await forced.page.reload();
  await expect(forced.page).toHaveTitle("Next");
  await trainAndChart(first);
  await expect(page).toHaveTitle("Tabfit");

  await forced.page.close();
  await page.reload();
  await expect
    .poll(async () => (await cachedScripts(page, copy)).sort())
    .toEqual(oldScripts.map((name) => `Next-${name}`).sort());
  await expect(offer(first)).toBeHidden();
  neighbour.unplug();
  await other.open();
  await openCars(other);
});
