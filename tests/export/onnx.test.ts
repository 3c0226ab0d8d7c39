import { readdirSync, readFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { exportOnnx, ONNX_EXPORTERS } from "../../src/export/onnx/export.ts";
import { Graph } from "../../src/export/onnx/graph.ts";
import { TreeEnsemble } from "../../src/export/onnx/tree-ensemble.ts";
import { readTable } from "../../src/io/read-table.ts";
import { modelFromText } from "../../src/pipeline/model-file.ts";
import { blendOf } from "../../src/pipeline/pipeline.ts";
import { applySteps } from "../../src/prepare/apply.ts";
import { Table } from "../../src/table/table.ts";
import { expectSamePredictions, metadataOf, runOnnx } from "../support/onnx.ts";
import { seeded } from "../support/random.ts";
import { tableOf } from "../support/tables.ts";
import { withAwkwardRows, withNeighbours } from "./onnx-rows.ts";

const folder = new URL("../pipeline/fixtures/", import.meta.url);
const fixture = (name) => readFileSync(new URL(name, folder), "utf8");

test.each(readdirSync(folder).filter((name) => name.endsWith(".tabfit-model.json")))(
  "%s exports",
  async (name) => {
    const pipeline = modelFromText(fixture(name));
    const { table } = await applySteps(
      (await readTable(new Blob([fixture("rows.csv")]))).table,
      pipeline.steps,
      { seed: 0 },
    );
    await expectSamePredictions(pipeline, withAwkwardRows(pipeline, table));
  },
);

/** A regression on all of the table's columns. */
function pipelineOn(table, keys) {
  const inputs = table.names.map((name) => ({ name, type: table.typeOf(name), missing: [] }));
  const features = inputs.map(({ name, type }) => ({ name, kind: type === "text" ? "category" : "number" }));
  const encoders = features.map(({ kind }, input) =>
    kind === "number" ? { kind, input } : { kind: "levels", input, pooled: [] },
  );
  return {
    name: "m",
    target: "y",
    task: "regression",
    classes: [],
    inputs,
    steps: [],
    seed: 0,
    features,
    encoders,
    ...keys,
  };
}

const slope = (weight) => ({ kind: "number", mean: 0, weights: [weight] });
/** The levels weigh 1, 2, 3 and so on. */
const ranked = (...levels) => ({ kind: "category", levels, weights: levels.map((_, place) => [place + 1]) });
const linear = (...columns) => ({ kind: "linear", model: { link: "identity", base: [0], columns } });

const stump = (keys) => ({
  feature: [0, -1, -1],
  left: [1, 0, 0],
  split: [0],
  missingLeft: [0],
  value: [0, 1, 2],
  ...keys,
});
const stored = ({ feature, left, split = [], missingLeft = [], leftSets = [], value }) => ({
  feature: Int32Array.from(feature),
  left: Int32Array.from(left),
  split: Int32Array.from(split),
  missingLeft: Uint8Array.from(missingLeft),
  leftSets: Uint32Array.from(leftSets),
  value: Float64Array.from(value),
});
const boosted = (bins, ...trees) => ({
  kind: "boosting",
  model: { link: "identity", baseScores: [0], binning: [bins], trees: trees.map(stored) },
});

async function predict(table, keys) {
  const pipeline = pipelineOn(table, keys);
  await expectSamePredictions(pipeline, table);
  return (await runOnnx((await exportOnnx(pipeline)).bytes, table))[0].values;
}

test("a value on a threshold goes left, and the next float64 goes right", async () => {
  const table = tableOf({ x: [...withNeighbours(1700000060), null, Infinity] });
  const bins = { edges: [1700000060] };
  expect(await predict(table, boosted(bins, stump()))).toEqual([1, 1, 2, 2, 2]);
  expect(await predict(table, boosted(bins, stump({ missingLeft: [1] })))).toEqual([1, 1, 2, 1, 1]);
  expect(await predict(table, boosted(bins, stump({ split: [1] })))).toEqual([1, 1, 1, 2, 2]);
});

test("with all 256 bins in use, a missing value counts as the median", async () => {
  const bins = { edges: Array.from({ length: 255 }, (_, edge) => edge) };
  const trees = [stump({ split: [127], missingLeft: [1] }), stump({ split: [128], value: [0, 10, 20] })];
  expect(await predict(tableOf({ x: [null] }), boosted(bins, ...trees))).toEqual([12]);
});

test("single leaves, and sets of levels that are empty, full, small or large", async () => {
  const levels = Array.from({ length: 300 }, (_, level) => `level ${level}`);
  const table = tableOf({ shop: [...levels, "unseen", null] });
  const bins = { levels, binCount: 255 };
  const leaf = { feature: [-1], left: [0], value: [5] };
  expect(new Set(await predict(table, boosted(bins, leaf, leaf)))).toEqual(new Set([10]));
  const random = seeded(1);
  const sets = [
    () => 0,
    () => -1,
    (word) => (word === 0 ? 0b1011 : 0),
    (word) => (word === 7 ? 1 << 31 : 0),
    () => random.integer(2 ** 32),
  ];
  const trees = sets.map((wordAt, tree) =>
    stump({ leftSets: Uint32Array.from({ length: 8 }, (_, word) => wordAt(word)), value: [0, 0, 2 ** tree] }),
  );
  await predict(table, boosted(bins, leaf, ...trees));
});

test("no set of several levels has only the small codes that ONNX Runtime would unroll", () => {
  const ensemble = new TreeEnsemble(new Graph([]));
  const bins = { levels: [..."abcdefgh"], binCount: 8 };
  for (const set of [0b1, 0b1011, ~0b110])
    ensemble.add(stump({ leftSets: Uint32Array.of(set) }), [bins], 0, (node) => node);
  const { values } = ensemble.attributes(1).membership_values;
  expect(values).toEqual([1, NaN, 1, 2, 4, 257, NaN, 2, 3, 257, NaN]);
});

test("a model that is too large is refused, also a blend whose members each fit", async () => {
  const pipeline = pipelineOn(tableOf({ x: [1] }), boosted({ edges: [0] }, stump(), stump(), stump()));
  const blend = blendOf(
    "blend",
    [0.4, 0.6].map((weight) => ({ pipeline, weight })),
  );
  const tooLarge = { name: "InputError", message: expect.stringMatching(/too large.*fewer or shallower/) };
  await expect(exportOnnx(pipeline, 30)).resolves.toHaveProperty("bytes");
  await expect(exportOnnx(pipeline, 29)).rejects.toMatchObject(tooLarge);
  await expect(exportOnnx(blend, 59)).rejects.toMatchObject(tooLarge);
});

test("no rows give no predictions", async () => {
  const pipeline = modelFromText(fixture("v2-blend.tabfit-model.json"));
  const { table } = await readTable(new Blob([fixture("rows.csv")]));
  const steps = [...pipeline.steps, { step: "filter", where: "false" }];
  await expectSamePredictions(pipeline, (await applySteps(table, steps, { seed: 0 })).table);
});

test("buckets are closed on the left", async () => {
  const table = tableOf({ x: [-9, ...withNeighbours(0.1), 2, 3, 4, 9, null] });
  const encoders = [{ kind: "buckets", input: 0, edges: [0.1, 2, 3, 4] }];
  const model = linear(ranked("(-∞, 0.1)", "[0.1, 2)", "[2, 3)", "[3, 4)", "[4, ∞)"));
  expect(await predict(table, { encoders, ...model })).toEqual([1, 1, 2, 2, 3, 4, 5, 5, 0]);
  expect(
    await predict(tableOf({ x: [1, null] }), {
      encoders: [{ ...encoders[0], edges: [] }],
      ...linear(ranked("(-∞, ∞)")),
    }),
  ).toEqual([1, 0]);
});

test("date parts hold before 1970, around leap days and out to the last date", async () => {
  const random = seeded(2);
  const turns = [1600, 1900, 1969, 1970, 2000, 2024, 2100].flatMap((year) =>
    Array.from({ length: 12 }, (_, month) =>
      [-1, -0.5, 0].map((offset) => Date.UTC(year, month) + offset),
    ).flat(),
  );
  const anywhere = Array.from({ length: 500 }, () => (2 * random.uniform() - 1) * 9e15);
  const values = Float64Array.from([...turns, ...anywhere, NaN]);
  const months = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
  const columns = {
    month: ranked(...months),
    weekday: ranked(..."Sun Mon Tue Wed Thu Fri Sat".split(" ")),
    hour: slope(1),
  };
  for (const [part, column] of Object.entries(columns)) {
    const table = Table.of(values.length, [["when", { type: "datetime", values }]]);
    const found = await predict(table, {
      encoders: [{ kind: "datePart", input: 0, part }],
      ...linear(column),
    });
    expect(Math.max(...found)).toBe({ month: 12, weekday: 7, hour: 23 }[part]);
  }
});

test("crossed levels and products, with colons, pooling and numbers as levels", async () => {
  const table = tableOf({
    first: ["a:b", "a", "odd", "new", null, "a"],
    second: ["c", "b:c", "c", "c", "c", "c"],
    doors: [0, -0, 2.5, 0, 0, null],
    x: [3, 1e308, 1, 1, 1, 1],
  });
  const [first, second, doors] = [["odd"], [], []].map((pooled, input) => ({
    kind: "levels",
    input,
    pooled,
  }));
  const crossed = { encoders: [{ kind: "crossed", factors: [first, second, doors] }] };
  expect(await predict(table, { ...crossed, ...linear(ranked("a:b:c:0", "(rare):c:2.5")) })).toEqual([
    1, 1, 2, 0, 0, 0,
  ]);
  const x = { kind: "number", input: 3 };
  const product = { encoders: [{ kind: "product", factors: [x, first, x, second], level: "a:b:c" }] };
  expect(await predict(table, { ...product, ...linear(slope(1)) })).toEqual([9, 0, 0, 0, 0, 0]);
});

test("a row is positive only above the saved threshold, and tiny probabilities keep their digits", async () => {
  const table = tableOf({ x: [-800, -60, 0, 1, 800] });
  const binary = { task: "binary", classes: ["no", "yes"], ...linear(slope(1)) };
  binary.model.link = "logistic";
  expect(await predict(table, binary)).toEqual(["no", "no", "no", "yes", "yes"]);
  expect(await predict(table, { ...binary, threshold: 0.3 })).toEqual(["no", "no", "yes", "yes", "yes"]);
});

test("any column name works, also those of the outputs and of inner values", async () => {
  const names = [
    "prediction",
    "prediction_model",
    "probabilities",
    "__proto__",
    "dose [mg], daily",
    "größe 🌲",
    "Sub_0",
    "Add_1",
    "constant_2",
    "rows",
  ];
  const table = tableOf(Object.fromEntries(names.map((name, place) => [name, [place, -place]])));
  const pipeline = pipelineOn(table, {
    task: "binary",
    classes: ["no", "yes"],
    ...linear(...names.map((_, place) => slope(place / 99))),
  });
  await expectSamePredictions(pipeline, table);
  const { bytes, notices } = await exportOnnx(pipeline);
  expect((await runOnnx(bytes, table)).map(({ name }) => name)).toEqual([
    "prediction_model_model",
    "probabilities_model",
  ]);
  expect(notices.filter(({ code }) => code === "renamed-output")).toHaveLength(2);
});

test("the notices and the metadata name the steps, and say how to give each input", async () => {
  const steps = [
    { step: "derive", column: "tag", expression: "CASE WHEN x > 1 THEN 'big' WHEN x > 0 THEN '' END" },
    { step: "derive", column: "high", expression: "x > 1" },
  ];
  const raw = tableOf({ x: [2, 1, null] });
  const pipeline = pipelineOn(raw, {
    task: "binary",
    classes: ["no", "yes"],
    threshold: 0.3,
    steps,
    features: steps.map(({ column }) => ({ name: column, kind: "category" })),
    encoders: steps.map((_, input) => ({ kind: "levels", input, pooled: [] })),
    ...linear(ranked("big", ""), ranked("true", "false")),
  });
  await expectSamePredictions(pipeline, (await applySteps(raw, steps, { seed: 0 })).table);
  const { bytes, notices } = await exportOnnx(pipeline);
  expect(metadataOf(bytes)).toMatchObject({
    classes: ["no", "yes"],
    threshold: 0.3,
    steps,
    inputs: [
      { name: "tag", tensor: "string", missing: "(missing)" },
      { name: "high", column: "boolean", tensor: "float64", missing: "NaN" },
    ],
  });
  expect(notices.map(({ message }) => message)).toEqual([
    expect.stringContaining(`"tag" as ${steps[0].expression}`),
    expect.stringContaining('"high" as x > 1'),
    expect.stringContaining('"(missing)"'),
  ]);
});

test("a family without an exporter is refused by name, also as a member of a blend", async () => {
  const blend = modelFromText(
    readFileSync(new URL("../pipeline/fixtures/v2-blend.tabfit-model.json", import.meta.url), "utf8"),
  );
  const { kind, name } = blend.members[0];
  const exporter = ONNX_EXPORTERS[kind];
  onTestFinished(() => void (ONNX_EXPORTERS[kind] = exporter));
  ONNX_EXPORTERS[kind] = "unsupported";
  await expect(exportOnnx(blend)).rejects.toThrow(
    `"${name}" cannot be exported to ONNX, as no ${kind} model can.`,
  );
});
