import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect, test } from "vitest";
import { exportOnnx } from "../../src/export/onnx/export.ts";
import { modelFromText } from "../../src/pipeline/model-file.ts";
import { experimentOf, MIXED_FEATURES, mixedCsv } from "../support/runs.ts";

const folder = mkdtempSync(join(tmpdir(), "tabfit-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

const script = resolve(import.meta.dirname, "../../scripts/tabfit.js");
const tabfitWith = (options, ...args) =>
  spawnSync(process.execPath, [script, ...args], { cwd: folder, encoding: "utf8", ...options });
const tabfit = (...args) => tabfitWith({}, ...args);

const models = [
  { name: "logistic", kind: "linear", grid: { regParam: [0.01, 1] } },
  { name: "stump", kind: "tree", params: { maxDepth: 1 } },
];
const experiment = (keys) =>
  JSON.stringify(experimentOf({ target: "won", features: MIXED_FEATURES, models, ...keys }));
const files = {
  "small.tsv.gz": gzipSync("n\tnote\tok\twhen\n1\t=1+1\tYes\t2018-05-30 18:28:14\n?\tb, c\tNo\t\n"),
  "train.csv": mixedCsv(400),
  "larger.csv": mixedCsv(1500),
  "new.csv": mixedCsv(50, 2),
  "parts/one.csv": mixedCsv(50, 3),
  "few.csv": "won,colour,b,a\nyes,red,0,2\nno,green,1,-2\n",
  "lean.json": experiment({ features: ["a", "colour"], prepare: [{ step: "drop", columns: ["size"] }] }),
  "empty.csv": "",
  "binary.csv": Uint8Array.from({ length: 400 }, (_, index) => (index * 7) % 256),
  "won.json": experiment(),
  "amount.json": experiment({ target: "amount", models: [{ name: "line", kind: "linear" }] }),
  "long.json": experiment({
    models: [
      { name: "network", kind: "neural", params: { maxIter: 5000, earlyStoppingRounds: 1, numNetworks: 1 } },
    ],
  }),
  "deep.json": experiment({ models: [{ name: "t", kind: "tree", params: { maxDepth: 99 } }] }),
  "steps.json": JSON.stringify(
    experimentOf({
      prepare: [
        { step: "dropMissing" },
        { step: "derive", column: "n", expression: "n + 1" },
        { step: "drop", columns: ["note", "when"] },
      ],
    }),
  ),
};
mkdirSync(join(folder, "parts"));
for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);

test("inspect lists rows, types and missing counts", () => {
  expect(JSON.parse(tabfit("inspect", "small.tsv.gz").stdout)).toEqual({
    rows: 2,
    columns: [
      { name: "n", type: "integer", missing: 1 },
      { name: "note", type: "text", missing: 0 },
      { name: "ok", type: "boolean", missing: 0 },
      { name: "when", type: "datetime", missing: 1 },
    ],
    notices: expect.any(Array),
  });
});

test("table prints clean CSV, guarded unless raw, and prepared when asked", () => {
  expect(tabfit("table", "small.tsv.gz").stdout).toBe(
    'n,note,ok,when\n1,\'=1+1,true,2018-05-30T18:28:14\n,"b, c",false,\n',
  );
  expect(tabfit("table", "small.tsv.gz", "--raw").stdout).toContain("1,=1+1,true");
  expect(tabfit("table", "small.tsv.gz", "--experiment", "steps.json").stdout).toBe("n,ok\n2,true\n");
});

test("run tests on a second file and saves the winner, and predict gives the same accuracy", async () => {
  const report = JSON.parse(
    tabfit(
      "run",
      "won.json",
      "train.csv",
      "--json",
      "--threads",
      "1",
      "--test",
      "new.csv",
      "--save",
      "m.json",
    ).stdout,
  );
  expect(report).toMatchObject({ version: 1, task: "binary", metric: "areaUnderROC", winner: "logistic" });
  expect(report.rows).toEqual({ read: 400, prepared: 400, train: 400, test: 50 });
  expect(JSON.parse(readFileSync(join(folder, "m.json"), "utf8")).name).toBe("logistic");

  const [header, ...lines] = tabfit("predict", "m.json", "new.csv").stdout.trimEnd().split("\n");
  const rows = lines.map((line) => line.split(","));
  expect(header).toBe("a,b,noise,colour,amount,won,size,prediction,probability_no,probability_yes");
  expect(rows.map((row) => row.slice(0, 7).join())).toEqual(files["new.csv"].trimEnd().split("\n").slice(1));
  expect(rows.filter((row) => row[5] === row[7]).length / 50).toBe(report.models[0].test.accuracy);

  const { stdout, stderr } = tabfit("export", "onnx", "m.json", "--out", "m.onnx");
  expect([stdout, stderr]).toEqual(["", expect.stringContaining("no preparation steps")]);
  const { bytes } = await exportOnnx(modelFromText(readFileSync(join(folder, "m.json"), "utf8")));
  expect(readFileSync(join(folder, "m.onnx"))).toEqual(Buffer.from(bytes));
});

test("a test file needs only the columns that are used", () => {
  const {
    rows,
    models: [logistic],
  } = JSON.parse(tabfit("run", "lean.json", "train.csv", "--json", "--test", "few.csv").stdout);
  expect([rows.test, logistic.test.accuracy]).toEqual([2, 1]);
});

test("run prints a leaderboard for people, with progress on standard error", () => {
  const { stdout, stderr, status } = tabfit("run", "won.json", "train.csv");
  expect(stdout).toMatch(
    /\* +logistic +0\.9\d+ ± 0\.0\d+ +0\.9\d+ .* cpu +regParam=.*\n +stump .*\n +Baseline +0\.5000/,
  );
  expect(stdout).toMatch(
    /\nlogistic: Better than guessing\.\nOn the 100 test rows.*\nIts test .*\nAt a threshold .*\nIt relies most on "a"/,
  );
  expect(stderr).toContain("Training stump.");
  expect(status).toBe(0);
});

test("predict adds the ends of an interval when asked", () => {
  tabfit("run", "amount.json", "train.csv", "--save", "amount-model.json");
  const { stdout } = tabfit("predict", "amount-model.json", "new.csv", "--interval", "0.9");
  const [header, ...rows] = stdout
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));
  expect(header.slice(7)).toEqual(["prediction", "prediction_low", "prediction_high"]);
  expect(rows.filter((row) => +row[8] <= +row[4] && +row[4] <= +row[9]).length).toBeGreaterThanOrEqual(40);
});

test("run trains on WebGPU through Dawn, or says that there is no adapter", () => {
  const { stdout, stderr, status } = tabfit("run", "won.json", "train.csv", "--json", "--backend", "webgpu");
  // Dawn is optional, and outside CI a machine may have no driver for it.
  if (status !== 0 && !process.env.CI)
    return expect([status, stderr]).toEqual([2, expect.stringContaining("no WebGPU adapter")]);
  const onCpu = JSON.parse(tabfit("run", "won.json", "train.csv", "--json", "--backend", "cpu").stdout);
  JSON.parse(stdout).models.forEach(({ backend, test: scores }, index) => {
    expect([backend, scores.logLoss]).toEqual([
      "webgpu",
      expect.closeTo(onCpu.models[index].test.logLoss, 3),
    ]);
  });
});

test.runIf(process.platform === "linux")("run looks for a GPU in silence where there is no driver", () => {
  const env = { ...process.env, VK_DRIVER_FILES: join(folder, "absent.json") };
  const { stdout, stderr } = tabfitWith({ env }, "run", "long.json", "larger.csv", "--json");
  expect(JSON.parse(stdout).models[0].backendReason).toContain("no WebGPU adapter");
  expect(stderr).not.toMatch(/vk|vulkan/i);
});

test.each([
  ["inspect empty.csv", /empty/],
  ["inspect binary.csv", /binary|not .*text/],
  ["inspect absent.csv", /absent\.csv: there is no such file/],
  ["inspect .", /In "binary.csv": The file is binary/],
  ["inspect", /takes DATA/],
  ["tabel x", /Did you mean "table"/],
  ["table train.csv --sampel 5", /no flag "--sampel". Did you mean "--sample"/],
  ["run won.json train.csv --save=", /name of a file to write is empty/],
  ["run won.json train.csv --save absent/", /it is a folder/],
  ["run won.json train.csv --report train.csv/a.html", /part of the path is not a folder/],
  ["run won.json parts --save parts/one.csv", /one of this run's inputs/],
  ["run deep.json train.csv", /maxDepth must be .* 0 to 30/],
  ["run won.json small.tsv.gz", /no column "won"/],
  ["run won.json train.csv --threads 0", /--threads/],
  ["run won.json train.csv --backend cuda", /--backend must be one of/],
  ["run won.json train.csv --save absent/m.json", /Cannot write absent\/m\.json/],
  ["run won.json train.csv --save ./train.csv", /one of this run's inputs/],
  ["run won.json train.csv --test few.csv", /test file lacks "noise"/],
  ["predict won.json new.csv --interval 90", /--interval must be a share/],
  ["export onnx won.json", /--out FILE/],
  ["predict won.json new.csv", /not a Tabfit model/],
])("`%s` exits 2 with one message", (line, cause) => {
  const { status, stdout, stderr } = tabfit(...line.split(" "));
  expect({ status, stdout, lines: stderr.trimEnd().split("\n") }).toEqual({
    status: 2,
    stdout: "",
    lines: [expect.stringMatching(cause)],
  });
});

test("run --report writes the sample into its experiment, and replaces no input or model", () => {
  expect(tabfit("run", "won.json", "./train.csv", "--sample", "120", "--report", "won.html").status).toBe(0);
  const html = readFileSync(join(folder, "won.html"), "utf8").replaceAll("&quot;", '"');
  expect(html).toContain("Read from train.csv: 120 rows");
  expect(html).toContain('"read": {"sample": {"rows": 120}}');
  expect(tabfit("run", "won.json", "train.csv", "--report", "train.csv").stderr).toContain(
    "this run's inputs",
  );
  expect(tabfit("run", "won.json", "train.csv", "--report", "a", "--save", "./a").stderr).toContain(
    "the same file",
  );
});

test("help takes a command's name", () => {
  expect(tabfit("help", "export").stdout.match(/^tabfit \w+ \w+/gm)).toEqual([
    "tabfit export spark",
    "tabfit export onnx",
  ]);
});

test("many threads bring no warning from Node", () => {
  const models = [{ name: "b", kind: "boosting", params: { maxIter: 2 } }];
  writeFileSync(join(folder, "wide.json"), experiment({ validation: { folds: 12 }, models }));
  const { status, stderr } = tabfit("run", "wide.json", "train.csv", "--threads", "12");
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^Training b\..*\n$/)]);
});

test("a parent process can pipe the data in", () => {
  expect(tabfitWith({ input: "a;b\n1;2\n" }, "table", "/dev/stdin").stdout).toBe("a,b\n1,2\n");
});

test("run saves though its readers have left, through a link, and keeps the file private", async () => {
  const [model, link] = [join(folder, "parts/private.json"), join(folder, "latest.json")];
  writeFileSync(model, "an earlier model", { mode: 0o600 });
  symlinkSync(model, link);
  const child = spawn(process.execPath, [script, "run", "amount.json", "parts", "--save", link], {
    cwd: folder,
  });
  child.stdout.destroy();
  child.stderr.destroy();
  expect(await once(child, "exit")).toEqual([0, null]);
  expect(modelFromText(readFileSync(model, "utf8")).name).toBe("line");
  expect(statSync(model).mode & 0o777).toBe(0o600);
});

test("export spark prints the script, and what differs on standard error", () => {
  const { status, stdout, stderr } = tabfit("export", "spark", "won.json", "train.csv");
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^"""An experiment from Tabfit[^]*DecisionTreeClassifier\(maxDepth=1,[^]*\nmain\(\)\n$/,
  );
  expect(stderr).toContain("Differs on Spark: Spark picks other test rows");
});
