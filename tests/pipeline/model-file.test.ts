import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { readTable } from "../../src/io/read-table.ts";
import { modelFromText, modelToText } from "../../src/pipeline/model-file.ts";
import { rowsOf } from "../support/runs.ts";
import { scoreFile } from "../support/score-file.ts";

const folder = new URL("fixtures/", import.meta.url);
const fixture = (name) => readFileSync(new URL(name, folder), "utf8");
const saved = readdirSync(folder).filter((name) => name.endsWith(".tabfit-model.json"));

// Users hold files like these. Add new ones when the format grows; never regenerate or edit them.
describe.each(saved)("%s", (name) => {
  test("scores as it did when it was saved", async () => {
    const { table } = await scoreFile(modelFromText(fixture(name)), new Blob([fixture("rows.csv")]));
    const then = await readTable(new Blob([fixture(name.replace(".tabfit-model.json", ".csv"))]), {
      types: { prediction: "text" },
    });
    const added = then.table.names.filter((column) => /^(prediction|probability_)/.test(column));
    const values = (from) => rowsOf(from.select(added)).flatMap(Object.values);
    const nearly = (text) => (Number.isNaN(Number(text)) ? text : expect.closeTo(Number(text), 12));
    expect(values(table).map((text) => (Number.isNaN(Number(text)) ? text : Number(text)))).toEqual(
      values(then.table).map(nearly),
    );
  });

  test("loses nothing when it is saved again", () => {
    const pipeline = modelFromText(fixture(name));
    expect(modelFromText(modelToText(pipeline))).toEqual(pipeline);
  });
});

test("a version 2 regression keeps its intervals and its ranges", async () => {
  const pipeline = modelFromText(fixture("v2-intervals.tabfit-model.json"));
  const { table } = await scoreFile(pipeline, new Blob([fixture("rows.csv")]), { interval: 0.9 });
  const then = await readTable(new Blob([fixture("v2-intervals-90.csv")]));
  for (const end of ["prediction_low", "prediction_high"]) {
    expect([...table.column(end).values]).toEqual(
      Array.from(then.table.column(end).values, (value) => expect.closeTo(value, 12)),
    );
  }
  const { notices } = await scoreFile(pipeline, new Blob(["a,b,noise,colour\n0,500,0,red\n"]));
  expect(notices).toMatchObject([{ code: "out-of-range", column: "b" }]);
});

test.each([
  [
    "forest",
    "a tree with a cycle",
    ({ model }) => (model.trees[1].left[0] = 0),
    /tree 1 is damaged: node 0 leads back/,
  ],
  [
    "forest",
    "a child out of range",
    ({ model }) => (model.trees[0].left[0] = 999),
    /node that the tree lacks/,
  ],
  [
    "forest",
    "a feature out of range",
    ({ model }) => (model.trees[0].feature[0] = 9),
    /feature that the model lacks/,
  ],
  ["forest", "a split out of range", ({ model }) => (model.trees[0].split[0] = 300), /split of node 0/],
  [
    "forest",
    "a fraction for an index",
    ({ model }) => (model.trees[0].left[0] = 1.5),
    /model\.trees\[0\]\.left/,
  ],
  ["forest", "a short list", ({ model }) => model.trees[0].value.pop(), /differ in length/],
  ["forest", "a feature too few", ({ features }) => features.pop(), /do not match the features/],
  ["boosting", "a class too many", ({ classes }) => classes.push("maybe"), /classes/],
  [
    "linear",
    "a weight that is text",
    ({ model }) => (model.columns[0].weights[0] = "1"),
    /model\.columns\[0\]\.weights/,
  ],
  ["linear", "a newer version", (file) => (file.version = 99), /version 99.*newer Tabfit/],
])("a %s model with %s is refused", (kind, _, edit, cause) => {
  const file = JSON.parse(fixture(`v1-${kind}.tabfit-model.json`));
  edit(file);
  expect(() => modelFromText(JSON.stringify(file))).toThrow(cause);
});

test("a truncated model is refused", () => {
  expect(() => modelFromText(fixture(saved[0]).slice(0, 500))).toThrow(/cut short/);
});
