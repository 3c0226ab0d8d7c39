import { engineOf, start } from "./support/faults.ts";
import { expect, test } from "./support/fixtures.ts";
import { untilSaved } from "./support/studio.ts";
import { subscribers, toCsv, withSpend } from "./support/synthetic.ts";

const LINEAR = { name: "Linear", kind: "linear", grid: { regParam: [0.01, 0.1] } };
const BOOSTED = { name: "Boosted", kind: "boosting", params: { maxIter: 10 } };

const withoutTimes = ({ models }) => models.map(({ seconds, ...model }) => model);

test("the engine and its threads die, and nothing is lost @slow", async ({ studio, page }) => {
  await page.addInitScript(() => {
    window.Worker = class extends Worker {
      constructor(...args) {
        super(...args);
        window.engineWorker = this;
      }
    };
  });
  const terminate = () => page.evaluate(() => window.engineWorker.terminate());
  const prepare = [{ step: "derive", column: "paid", expression: "fee * months" }];
  await start(studio, { prepare, models: [LINEAR, BOOSTED] });

  // It closes itself, with no event, when the linear model is done and boosting waits for a thread.
  await engineOf(page).evaluate(() => {
    const { postMessage } = Worker.prototype;
    Worker.prototype.postMessage = function (request, options) {
      if (request.name === "boost") setTimeout(() => self.close(), 600);
      else postMessage.call(this, request, options);
    };
  });
  await studio.trainButton.click();
  await expect(page.getByText("The run was resumed")).toBeVisible();
  await studio.finished();
  const resumed = await studio.report();
  expect(resumed.models).toMatchObject([
    { status: "done", reusedCells: 2 },
    { status: "done", reusedCells: 0 },
  ]);

  await studio.goTo("Predict");
  const model = await studio.download("Save model");
  // Models that are not saved yet die with the engine.
  await untilSaved(page);
  await terminate();
  await expect(page.getByText("Your data, set-up and results are kept")).toBeVisible();
  await expect(page.getByText("50 rows of synthetic.csv")).toBeVisible();
  expect((await studio.download("Save model")).text).toBe(model.text);

  // A busy engine raises no alarm. Then one thread of each kind of task is terminated as it reports.
  await engineOf(page).evaluate(() => {
    for (const until = Date.now() + 300; Date.now() < until;);
    const { postMessage } = Worker.prototype;
    self.tasks = [];
    Worker.prototype.postMessage = function (request, options) {
      if (!self.tasks.includes(request.name))
        this.addEventListener("message", ({ data }) => data.type === "progress" && this.terminate());
      self.tasks.push(request.name);
      postMessage.call(this, request, options);
    };
  });
  await studio.goTo("Results");
  await studio.trainButton.click();
  await expect(page.getByRole("tab", { name: "Run 2" })).toBeVisible();
  // Two folds, the refit, and one of them again.
  expect((await engineOf(page).evaluate(() => self.tasks)).filter((name) => name === "boost")).toHaveLength(
    4,
  );
  resumed.models[0].reusedCells = 0;
  expect(withoutTimes(await studio.report())).toEqual(withoutTimes(resumed));

  await untilSaved(page);
  await engineOf(page).evaluate(() =>
    setTimeout(() => {
      throw new Error("Out of memory");
    }),
  );
  await expect(studio.alert).toContainText(/keeps stopping.*open again/);
  await studio.drop(model.path);
  await expect(page.getByRole("option", { name: /tabfit-model/, selected: true })).toBeAttached();
  await terminate();
  await expect(studio.alert).toContainText(/keeps stopping.*not opened again/);
  await page.getByRole("button", { name: "Open again" }).click();
  await expect(page.getByText("Your data, set-up and results are kept")).toBeVisible();
  await expect(page.getByRole("option", { name: /tabfit-model/, selected: true })).toBeAttached();
  await studio.drop(
    studio.file("new.csv", toCsv(withSpend(subscribers(7, 5), 6))),
    "Drop to score this file",
  );
  await expect(page.getByText(/^7 rows/)).toBeVisible();
});

test("a chart that throws and a screen that cannot be downloaded can be tried again @slow", async ({
  studio,
  page,
  faults,
}) => {
  await start(studio, { target: "spend", models: [LINEAR] });
  const figure = (name) => page.getByRole("figure", { name });
  const tryAgain = (part) => part.getByRole("button", { name: "Try again" }).click();
  await page.evaluate(() => {
    const breakWhen = (holder, method, isBroken) => {
      const original = holder[method];
      holder[method] = function (...args) {
        if (isBroken(...args)) throw new Error("Broken on purpose");
        return original.apply(this, args);
      };
    };
    window.broken = "canvas";
    breakWhen(HTMLCanvasElement.prototype, "getContext", () => window.broken === "canvas");
    breakWhen(document, "createElementNS", (_, tag) => tag === window.broken);
  });
  await studio.trainButton.click();
  await expect(figure("Residuals").getByRole("alert")).toContainText("Broken on purpose");
  await expect(figure("Size of the errors").getByText("Residual (actual − predicted)")).toBeVisible();
  await expect(studio.leaderboard).toBeVisible();
  await page.evaluate(() => (window.broken = "text"));
  await studio.goTo("Explore");
  const explored = page.getByRole("tabpanel", { name: "Columns" }).getByRole("figure").first();
  await expect(explored.getByRole("alert")).toContainText("Broken on purpose");
  await page.evaluate(() => (window.broken = undefined));
  await tryAgain(explored);
  await expect(explored.locator("svg text").first()).toBeVisible();

  await page.route(/PredictScreen/, (route) => route.abort());
  await studio.goTo("Predict");
  await expect(studio.alert).toContainText("could not be downloaded");
  await page.unroute(/PredictScreen/);
  await tryAgain(studio.alert);
  await expect(page.getByText("50 rows of synthetic.csv")).toBeVisible();
  const sheets = () => [...document.styleSheets].filter(({ href }) => /PredictScreen/.test(href));
  expect(await page.evaluate(`(${sheets})().map(({ cssRules }) => cssRules.length > 0)`)).toEqual([true]);
  const caused = /Broken on purpose|could not be downloaded|ERR_FAILED/;
  expect(faults.splice(0).filter((fault) => !caused.test(fault))).toEqual([]);
});
