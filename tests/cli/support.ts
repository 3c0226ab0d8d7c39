/** A folder of small files, and the command line run in it. */
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, expect } from "vitest";
import { experimentOf, MIXED_FEATURES, mixedCsv } from "../support/runs.ts";

export const folder = mkdtempSync(join(tmpdir(), "tabfit-cli-"));
afterAll(() => rmSync(folder, { recursive: true }));

export const script = resolve(import.meta.dirname, "../../scripts/tabfit.js");
export const tabfitWith = (options, ...args) =>
  spawnSync(process.execPath, [script, ...args], { cwd: folder, encoding: "utf8", ...options });
export const tabfit = (...args) => tabfitWith({}, ...args);

const models = [
  { name: "logistic", kind: "linear", grid: { regParam: [0.01, 1] } },
  { name: "stump", kind: "tree", params: { maxDepth: 1 } },
];
export const experiment = (keys) =>
  JSON.stringify(experimentOf({ target: "won", features: MIXED_FEATURES, models, ...keys }));
export const files = {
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

export function expectRefusal(line, cause) {
  const { status, stdout, stderr } = tabfit(...line.split(" "));
  expect({ status, stdout, lines: stderr.trimEnd().split("\n") }).toEqual({
    status: 2,
    stdout: "",
    lines: [expect.stringMatching(cause)],
  });
}
