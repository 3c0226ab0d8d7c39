import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { Studio } from "../../e2e/support/studio.ts";
import { SITE_HEADERS } from "../../scripts/headers.js";
import { ROOT } from "./project.ts";

export const EXPERIMENT = {
  format: "tabfit-experiment",
  version: 1,
  target: "Species",
  validation: { folds: 3 },
  models: [
    { name: "logistic", kind: "linear", params: { regParam: 0.01 } },
    { name: "forest", kind: "forest", grid: { maxDepth: [1, 2] } },
    { name: "boosting", kind: "boosting", params: { maxIter: 3 } },
  ],
};

const [train, score, inBrowser] = Array.from(
  readFileSync(join(ROOT, "docs/api.md"), "utf8").matchAll(/```js\n(.*?)```/gs),
  ([, code]) => code,
);
export const EXAMPLES = { train, score, inBrowser };

export const scoresOf = ({ models }) =>
  models.map(({ name, validation, test }) => ({ name, validation, test }));

/** The API under Node, in a script that must end by itself. */
export async function workInNode(project, options = {}) {
  const code = `import { work } from "./engine.js";
    const [experiment, options] = JSON.parse(process.argv[1]);
    console.log(JSON.stringify(await work({ path: "penguins.csv" }, experiment, options)));`;
  const input = JSON.stringify([EXPERIMENT, options]);
  return JSON.parse(await project.run("node", "--input-type=module", "-e", code, input));
}

/** What must hold however the package was installed. */
export function testInstalled(current) {
  test("the commands work, and the API agrees with them", async () => {
    const project = current();
    copyFileSync(
      project.path("node_modules/tabfit/lib/node/site/samples/penguins.csv"),
      project.path("penguins.csv"),
    );
    project.write("experiment.json", JSON.stringify(EXPERIMENT));
    for (const help of ["help", "--help"])
      expect(await project.tabfit(help)).toMatch(/tabfit serve\n.*tabfit run /s);
    expect(JSON.parse(await project.tabfit("inspect", "penguins.csv")).rows).toBe(344);
    expect((await project.tabfit("table", "penguins.csv")).trim().split("\n")).toHaveLength(345);
    const report = JSON.parse(
      await project.tabfit(
        "run",
        "experiment.json",
        "penguins.csv",
        "--json",
        "--save",
        "winner.json",
        "--report",
        "report.html",
      ),
    );
    expect(project.read("report.html")).toContain("Gentoo");
    expect(report.models[0].test.accuracy).toBeGreaterThan(0.9);
    const [header, ...rows] = (await project.tabfit("predict", "winner.json", "penguins.csv"))
      .trim()
      .split("\n");
    const place = header.split(",").indexOf("probability_Gentoo");

    const api = await workInNode(project);
    expect(scoresOf(api.report)).toEqual(scoresOf(report));
    expect(api.saved).toBe(project.read("winner.json"));
    expect(api.predictions.map(({ probabilities }) => probabilities.Gentoo)).toEqual(
      rows.map((row) => Number(row.split(",")[place])),
    );
    expect(api.progress).toEqual(api.progress.toSorted((a, b) => a - b));
    expect(api.progress.at(-1)).toBe(1);
  });

  test("the declarations stand alone, and export what was promised", () => {
    const declarations = current().read("node_modules/tabfit/api/tabfit.d.ts");
    expect(declarations).not.toMatch(/^import|import\(/m);
    expect(
      /^export \{(.*)\};$/m.exec(declarations)[1].replaceAll("type ", "").match(/\w+/g).sort().join(" "),
    ).toBe(
      "ColumnType Control Data Discovery DiscoveryReport Experiment Forecast ForecastOptions ForecastReport Metric Model Notice PredictOptions Prediction ReadOptions Report Rows Run RunOptions Table Task discover forecast loadModel readTable runExperiment",
    );
    expect(declarations).toMatch(/\n +\* In seconds\.\s+\*\/\s+timeLimit/);
  });

  test("the exports work", async () => {
    const project = current();
    expect(await project.tabfit("export", "spark", "experiment.json", "penguins.csv")).toContain(
      "CrossValidator(",
    );
    await project.tabfit("export", "onnx", "winner.json", "--out", "winner.onnx");
    expect(project.read("winner.onnx")).toContain("Beak Length (mm)");
  });

  test("forecasts, groups and unusual rows work", async () => {
    const project = current();
    const write = (keys) =>
      project.write("job.json", JSON.stringify({ format: "tabfit-experiment", version: 1, ...keys }));
    project.write(
      "years.csv",
      `year,y\n${[5, 5, 5, 5, 5, 5].map((y, at) => `${2000 + at},${y}`).join("\n")}`,
    );
    write({ target: "y", forecast: { horizon: 1 } });
    expect(await project.tabfit("forecast", "job.json", "years.csv")).toContain("2006,5,");
    for (const [task, column] of Object.entries({ clusters: "cluster", outliers: "outlier_score" })) {
      write({ task });
      await project.tabfit("run", "job.json", "penguins.csv", "--save", "found.json");
      const scored = await project.tabfit("predict", "found.json", "penguins.csv", "--columns", column);
      expect(
        scored
          .trim()
          .split("\n")
          .slice(1)
          .filter((cell) => cell > 0),
      ).toHaveLength(344);
    }
  });

  test("the manual's examples run", async () => {
    const project = current();
    project.write("first.js", EXAMPLES.train);
    project.write("second.js", EXAMPLES.score);
    expect(await project.run("node", "first.js")).toMatch(/^logistic (0\.9\d*|1)\nforest (0\.9\d*|1)\n$/);
    expect(await project.run("node", "second.js")).toBe("Adelie,Gentoo\n");
  });

  test("a bare tabfit serves an isolated studio that trains", async ({ page }, testInfo) => {
    const url = await current().serve();
    expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    const response = await page.goto(url);
    for (const [name, value] of Object.entries(SITE_HEADERS))
      expect(await response.headerValue(name)).toBe(value);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(true);

    const studio = new Studio(page, url, testInfo);
    await page.getByRole("region", { name: "Samples" }).getByRole("button", { name: "Penguins" }).click();
    await expect(studio.target).toHaveValue("Species");
    await studio.train();
    expect(await studio.confusion()).toHaveLength(3);
    expect(faults).toEqual([]);
  });
}
