/** The main job in Firefox and in WebKit, held to the command line's results. */
import { execFileSync } from "node:child_process";
import { expect } from "@playwright/test";
import useLavapipe from "../../tests/lavapipe/install.ts";
import { fromCsv, subscribers, toCsv } from "../support/synthetic.ts";
import { firefoxGpuTest, firefoxTest, webKitTest } from "./tab.ts";

const EXPERIMENT = {
  format: "tabfit-experiment",
  version: 1,
  target: "churned",
  validation: { folds: 2 },
  models: [
    { name: "Linear", kind: "linear", grid: { regParam: [0.01, 0.1] } },
    { name: "Forest", kind: "forest", params: { numTrees: 5, maxDepth: 4 } },
    { name: "Boosting", kind: "boosting", params: { maxIter: 8, stepSize: 0.4, maxDepth: 3 } },
    { name: "Network", kind: "neural", params: { maxIter: 4, numNetworks: 2, width: 16, stepSize: 0.03 } },
  ],
};

const tabfit = (...args) =>
  execFileSync(process.execPath, ["scripts/tabfit.js", ...args], { encoding: "utf8", stdio: "pipe" });

const chancesIn = (csv) => fromCsv(csv).map((row) => Number(row.probability_yes));

/** `digits` is how closely the tab's training must agree with that of the command line's CPU. */
async function mainJob(tab, backend, digits) {
  const data = tab.file("subscribers.csv", toCsv(subscribers(800, 1)));
  const experiment = tab.file("set-up.json", JSON.stringify(EXPERIMENT));
  const fresh = tab.file("new.csv", toCsv(subscribers(40, 2).map(({ churned: _, ...row }) => row)));

  await tab.open(`?backend=${backend}`);
  await tab.drop(data);
  await tab.shows("800 rows · 8 columns");
  await tab.drop(experiment);
  await tab.shows("4 models");
  const expected = JSON.parse(tabfit("run", experiment, data, "--json", "--backend", "cpu"));
  async function train(sign) {
    await tab.train(sign);
    const report = JSON.parse((await tab.download("Download report")).text);
    for (const { name, test } of expected.models.filter(({ kind }) => kind !== "blend")) {
      const model = report.models.find((model) => model.name === name);
      expect(model).toMatchObject({ backend, test: { logLoss: expect.closeTo(test.logLoss, digits) } });
      expect(model.test.areaUnderROC).toBeGreaterThan(0.7);
    }
    return report;
  }
  const report = await train("Download report");

  async function score() {
    await tab.press("Predict");
    await tab.shows("Save model");
    await tab.drop(fresh);
    return (await tab.download("Download scored file")).text;
  }
  const scored = await score();
  const model = await tab.download("Save model");
  const chances = chancesIn(tabfit("predict", model.path, fresh));
  expect(chances).toHaveLength(40);
  expect(chancesIn(scored)).toEqual(chances.map((chance) => expect.closeTo(chance, 12)));

  await tab.untilSaved();
  await tab.driver.evaluate(() => navigator.serviceWorker.ready.then(Boolean));
  await tab.reload();
  // The links move when the file's name arrives, and a click would land on their neighbour.
  await tab.shows("subscribers.csv", "header");
  await tab.untilSaved();
  expect(await score()).toBe(scored);
  await tab.press("Results");
  expect(JSON.parse((await tab.download("Download report")).text)).toEqual(report);

  // The service worker has now isolated the page, so its threads share memory.
  expect(await tab.driver.evaluate(() => crossOriginIsolated && typeof SharedArrayBuffer)).toBe("function");
  await train("History (2)");

  await tab.press("All projects");
  await tab.drop((await tab.download("Export subscribers")).path);
  await tab.shows("Download report");
  expect(await score()).toBe(scored);
  await tab.press("Data");
  await tab.shows("800 rows · 8 columns");
}

const JOB = "drops, trains, scores, saves and reloads";

firefoxTest(`Firefox ${JOB}`, ({ tab }) => mainJob(tab, "cpu", 9));

webKitTest(`a private WebKit window ${JOB}`, ({ tab }) => mainJob(tab, "cpu", 9));

firefoxGpuTest.describe("on lavapipe", () => {
  firefoxGpuTest.beforeAll(useLavapipe);
  firefoxGpuTest(`Firefox's WebGPU ${JOB}`, ({ tab }) => mainJob(tab, "webgpu", 4));
});
