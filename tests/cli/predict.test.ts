import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { columnChoice, listedColumns } from "../../cli/column-list.ts";
import { experimentOf, MIXED_FEATURES, mixedCsv } from "../support/runs.ts";

const folder = mkdtempSync(join(tmpdir(), "tabfit-predict-"));
afterAll(() => rmSync(folder, { recursive: true }));

const script = resolve(import.meta.dirname, "../../scripts/tabfit.js");
const options = { cwd: folder, encoding: "utf8" };
const tabfit = (...args) => spawnSync(process.execPath, [script, ...args], options);
const cellsOf = ({ stdout }) =>
  stdout
    .trimEnd()
    .split("\n")
    .map((line) => line.split(","));

beforeAll(() => {
  const models = [{ name: "m", kind: "linear" }];
  const fresh = mixedCsv(60, 2).trimEnd().split("\n");
  const files = {
    "won.json": JSON.stringify(experimentOf({ target: "won", features: MIXED_FEATURES, models })),
    "train.csv": mixedCsv(200),
    "new.csv": fresh.map((line, row) => `${row ? `00${row}` : "Id"},${line}\n`).join(""),
    "bare.csv": "a,b,noise,colour\n1,2,3,red\n",
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  tabfit("run", "won.json", "train.csv", "--backend", "cpu", "--threads", "1", "--save", "model.json");
}, 120_000);

test("--columns and --top give those columns of the likeliest rows", () => {
  const [header, ...rows] = cellsOf(tabfit("predict", "model.json", "new.csv"));
  expect(header.slice(-4)).toEqual(["size", "prediction", "probability_no", "probability_yes"]);
  const best = rows.toSorted((a, b) => b.at(-1) - a.at(-1)).slice(0, 5);
  const chosen = tabfit(
    "predict",
    "model.json",
    "new.csv",
    "--top",
    "5",
    "--columns",
    "won=prediction,Id,row",
  );
  expect(cellsOf(chosen)).toEqual([
    ["won", "Id", "row"],
    ...best.map((row) => [row.at(-3), row[0], row[0].slice(2)]),
  ]);
});

test.each([
  [["--columns", "Id,predicton"], /--columns: .*"predicton".*Did you mean "prediction"/],
  [["--top", "2.5"], /--top must be a whole number/],
])("predict refuses %j and prints nothing", (flags, cause) => {
  const { status, stdout, stderr } = tabfit("predict", "model.json", "new.csv", ...flags);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toMatch(cause);
});

test("a list of columns may quote a comma, and a name may hold an equals sign", () => {
  expect(listedColumns('a, "b, ""c""" ,d e')).toEqual(["a", 'b, "c"', "d e"]);
  for (const text of ["", "a,", "a,,b"]) expect(() => listedColumns(text)).toThrow(/--columns must be/);
  const names = ["probability_<=50K"];
  expect(columnChoice("probability_<=50K", names)).toEqual({ name: names[0] });
  expect(columnChoice("poor=probability_<=50K", names)).toEqual({ heading: "poor", name: names[0] });
});

test("evaluate gives the scores of predict's rows beside the claimed ones", () => {
  const rows = cellsOf(tabfit("predict", "model.json", "new.csv", "--columns", "won,probability_yes")).slice(
    1,
  );
  const logLoss = rows.reduce((sum, [won, yes]) => sum - Math.log(won === "yes" ? yes : 1 - yes), 0) / 60;
  const found = JSON.parse(tabfit("evaluate", "model.json", "new.csv", "--json").stdout);
  expect(found).toMatchObject({
    rows: 60,
    claimed: { source: "test", rows: 50 },
    notices: expect.any(Array),
  });
  expect(found.test.logLoss).toBeCloseTo(logLoss, 12);
  expect(tabfit("evaluate", "model.json", "new.csv").stdout).toMatch(
    new RegExp(
      `This file +Claimed[^]*Log loss +${logLoss.toFixed(4)} +${found.claimed.metrics.logLoss.toFixed(4)}`,
    ),
  );
  expect(tabfit("evaluate", "model.json", "bare.csv")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs the column "won"'),
  });
});

test
  .skipIf(process.platform === "win32")
  .each([["predict", "model.json", "new.csv"], ["table", "new.csv"], ["help"]])(
  "%s ends with 1 when its file takes only a part of the last write",
  (...args) => {
    const limited = ["-c", 'ulimit -f 1 && exec "$@" > out.txt', "sh", process.execPath, script, ...args];
    const { status, stderr } = spawnSync("sh", limited, options);
    expect(readFileSync(join(folder, "out.txt")).length).toBeGreaterThan(0);
    expect(stderr).toContain("Cannot write the output");
    expect(status).toBe(1);
  },
);
