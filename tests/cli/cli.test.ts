import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, statSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exportOnnx } from "../../src/export/onnx/export.ts";
import { modelFromText } from "../../src/pipeline/model-file.ts";
import { expectRefusal, files, folder, script, tabfit, tabfitWith } from "./support.ts";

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

test.each([
  ["inspect absent.csv", /absent\.csv: there is no such file/],
  ["tabel x", /Did you mean "table"/],
  ["run deep.json train.csv", /maxDepth must be .* 0 to 30/],
  ["run won.json train.csv --save ./train.csv", /one of this run's inputs/],
  ["predict won.json new.csv", /not a Tabfit model/],
])("`%s` exits 2 with one message", expectRefusal);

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
