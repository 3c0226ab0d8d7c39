import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "@playwright/test";
import { parquetWriteBuffer } from "hyparquet-writer";
import sirv from "sirv";
import { build } from "vite";
import { listen } from "../../e2e/support/site.ts";
import { launchOptions } from "../../scripts/chromium.js";
import { SITE_HEADERS } from "../../scripts/headers.js";
import { EXAMPLES, EXPERIMENT, scoresOf, testInstalled, workInNode } from "./common.ts";
import { Project, ROOT } from "./project.ts";

test.use({ launchOptions: launchOptions({ webgpu: true }) });
test.describe.configure({ mode: "serial" });

let project;
const sites = [];
test.beforeAll(() => void (project = new Project()));
test.afterAll(() => {
  for (const site of sites) site.close();
  project.remove();
});

test("installs from a tarball, with only the optional GPU package", async () => {
  const { size, unpackedSize, files } = await project.installTarball();
  console.log(
    `The tarball is ${(size / 1e6).toFixed(1)} MB, and ${(unpackedSize / 1e6).toFixed(1)} MB unpacked.`,
  );
  expect(
    files
      .map(({ path }) => path)
      .filter((path) => !/^(lib|docs)\//.test(path))
      .sort(),
  ).toEqual(["CHANGELOG.md", "LICENSE", "README.md", "api/tabfit.d.ts", "package.json", "scripts/tabfit.js"]);
  const { dependencies } = JSON.parse(await project.run("npm", "ls", "--all", "--json"));
  expect(Object.keys(dependencies.tabfit.dependencies)).toEqual(["webgpu"]);
  for (const file of ["licences.md", "node/site/licences.txt"]) {
    const licences = project.read(`node_modules/tabfit/lib/${file}`);
    for (const name of ["react", "@duckdb/duckdb-wasm", "@tensorflow/tfjs", "workbox-precaching"])
      expect(licences).toContain(`## ${name} `);
    expect(licences).not.toMatch(/^## .*\n\n## /m);
  }
});

testInstalled(() => project);

test("a busy port is passed over, unless it was asked for", async () => {
  const [first, second] = [await project.serve("serve"), await project.serve("serve")];
  expect(second).not.toBe(first);
  expect((await fetch(`${second}no-such-file`)).status).toBe(404);
  expect((await fetch(second, { headers: { range: "bytes=9-1" } })).status).toBe(200);
  const refused = await project.tabfit("--port", new URL(second).port).catch((error) => error);
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining("it is in use")]);
});

test("the declarations check strictly, under both resolutions", async () => {
  const tsc = [
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "types.ts",
    "--strict",
    "--noEmit",
    "--target",
    "es2022",
  ];
  const nodeAlone = ["--lib", "es2022", "--types", "node", "--typeRoots", join(ROOT, "node_modules/@types")];
  expect(await project.run("node", ...tsc, "--module", "nodenext", ...nodeAlone)).toBe("");
  expect(await project.run("node", ...tsc, "--module", "esnext", "--moduleResolution", "bundler")).toBe("");
});

function expectAgreement({ report }, cpu) {
  expect(report.models.map(({ backend }) => backend)).toEqual(["webgpu", "webgpu", "webgpu"]);
  report.models.forEach(({ test }, at) =>
    expect(test.logLoss).toBeCloseTo(cpu.report.models[at].test.logLoss, 2),
  );
}

test("a script that trained on the GPU ends by itself", async () => {
  expectAgreement(await workInNode(project, { backend: "webgpu" }), await workInNode(project));
});

test("a script reads Parquet with the bundled reader", async () => {
  project.write(
    "two.parquet",
    new Uint8Array(parquetWriteBuffer({ columnData: [{ name: "x", data: [1.5, 2] }] })),
  );
  expect(await project.tabfit("table", "two.parquet")).toBe("x\n1.5\n2\n");
});

/** Bundles a page as a user would, with no settings. */
async function bundle(script) {
  project.write(
    "index.html",
    `<link rel="icon" href="data:,"><script type="module" src="./${script}"></script>`,
  );
  const outDir = project.path(`${script}-site`);
  const { output } = await build({
    configFile: false,
    root: project.folder,
    logLevel: "error",
    build: { outDir },
  });
  for (const name of ["penguins.csv", "model.json"]) copyFileSync(project.path(name), join(outDir, name));
  const chunks = output.filter(({ type }) => type === "chunk");
  // The package's files are not minified, and name the source of each part.
  const sources = chunks
    .flatMap(({ moduleIds }) => moduleIds.filter((id) => id.includes("/node_modules/")))
    .flatMap((id) =>
      Array.from(
        readFileSync(id, "utf8").matchAll(/^\/\/(?:#region)? ((?:src|api|node_modules)\/\S+)$/gm),
        ([, source]) => source,
      ),
    );
  async function open(page, headers = {}) {
    const files = sirv(outDir);
    const site = await listen((request, response) => {
      for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
      files(request, response);
    });
    sites.push(site);
    await page.goto(site.origin);
  }
  return { chunks, sources, open };
}

const TRAINING = [
  /@tensorflow\//,
  /^src\/experiment\//,
  /^src\/tuning\//,
  // But for a network's forward pass, which scoring shares.
  /^src\/compute\/(cpu(?!\/neural\/(forward|assembly))|webgpu)\//,
  /learner\.ts/,
  /pool-thread/,
];

test("a bundle trains and scores as Node does, with or without isolation", async ({ page }) => {
  const { sources, open } = await bundle("train.js");
  for (const part of TRAINING) expect(sources).toContainEqual(expect.stringMatching(part));
  expect(sources.filter((source) => /react|duckdb/.test(source))).toEqual([]);
  const inNode = await workInNode(project);
  const work = (options) =>
    page.evaluate((args) => window.work(...args), ["penguins.csv", EXPERIMENT, options]);
  for (const headers of [{}, SITE_HEADERS]) {
    await open(page, headers);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(headers === SITE_HEADERS);
    const { report, predictions } = await work({});
    expect(predictions.map(({ prediction }) => prediction)).toEqual(
      inNode.predictions.map(({ prediction }) => prediction),
    );
    // Two versions of V8 may round an exponential differently.
    scoresOf(report).forEach(({ test }, at) =>
      expect(test.logLoss).toBeCloseTo(inNode.report.models[at].test.logLoss, 9),
    );
    await expect.poll(() => page.workers().length).toBe(0);
  }
  expectAgreement(await work({ backend: "webgpu" }), inNode);
});

test("a bundle that only scores has no React, TensorFlow.js or training code", async ({ page }) => {
  project.write("score.js", EXAMPLES.inBrowser);
  const { chunks, sources, open } = await bundle("score.js");
  expect(sources).toContain("src/models/trees/predictor.ts");
  expect(sources.filter((source) => [/react/, ...TRAINING].some((part) => part.test(source)))).toEqual([]);
  const fetched = [];
  page.on("request", (request) => fetched.push(request.url()));
  await open(page);
  await expect(page.locator("body")).toHaveText("344 rows; the first is Adelie");
  const loaded = chunks.filter(({ fileName }) => fetched.some((url) => url.endsWith(fileName)));
  const bytes = loaded.reduce((sum, { code }) => sum + gzipSync(code).length, 0);
  console.log(`Scoring loads ${Math.round(bytes / 1000)} kB of compressed JavaScript.`);
});

test("a saved network scores in a page as it does under Node", async ({ page }) => {
  const models = [{ name: "network", kind: "neural" }];
  project.write("network.json", JSON.stringify({ ...EXPERIMENT, validation: "none", models }));
  await project.tabfit("run", "network.json", "penguins.csv", "--save", "model.json");
  project.write("network.js", `${EXAMPLES.inBrowser}window.first = predictions[0];`);
  await (await bundle("network.js")).open(page, SITE_HEADERS);
  await expect(page.locator("body")).toHaveText("344 rows; the first is Adelie");
  const own = await project.tabfit(
    "predict",
    "model.json",
    "penguins.csv",
    "--columns",
    "probability_Adelie",
  );
  const { probabilities } = await page.evaluate(() => window.first);
  expect(probabilities.Adelie).toBeCloseTo(Number(own.split("\n")[1]), 12);
});
