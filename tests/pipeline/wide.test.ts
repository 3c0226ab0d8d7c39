import { expect, test } from "vitest";
import { deliver } from "../../src/experiment/run/deliver.ts";
import { sampledContributions } from "../../src/explain/sampled-contributions.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { modelFromText, modelToText } from "../../src/pipeline/model-file.ts";
import { blendOf } from "../../src/pipeline/pipeline.ts";
import { trimmed } from "../../src/pipeline/trim.ts";
import { poolOnThisThread } from "../../src/platform/pool.ts";
import { Table } from "../../src/table/table.ts";
import { POOL_TASKS } from "../../src/worker/pool-tasks.ts";
import { seeded } from "../support/random.ts";
import { ALL_ROWS, hostOf, runner } from "../support/runs.ts";
import { scoreFile } from "../support/score-file.ts";

const hardware = new Hardware(hostOf(poolOnThisThread(POOL_TASKS)));
const random = seeded(4);
const noise = Array.from({ length: 110 }, (_, at) => `n${at}`);
const rows = Array.from({ length: 120 }, (_, row) => {
  const [a, b, shop] = [random.normal(), random.normal(), random.pick(["x", "y", "z"])];
  const y = 9 * (a > 0) + 5 * b * (shop === "x") + 3 * (shop === "y");
  return [...noise.map(() => random.normal().toFixed(2)), a, b, shop, row, y].join();
});
const csv = `${noise},a,b,shop,t,y\n${rows.join("\n")}\n`;
const predictions = async (pipeline, text = csv) =>
  (await scoreFile(pipeline, new Blob([text]))).table.column("prediction").values;

const run = await runner(hardware)(csv, {
  ...ALL_ROWS,
  target: "y",
  prepare: [
    { step: "derive", column: "unused", expression: "n0 * 0" },
    { step: "derive", column: "blurred", expression: "b + rand() / 9" },
  ],
  features: [...noise, "unused", "a", "blurred", "shop"],
  models: [
    { name: "stump", kind: "tree", params: { maxDepth: 1 } },
    { name: "boosted", kind: "boosting", params: { maxIter: 4, maxDepth: 3 } },
    { name: "lasso", kind: "linear", params: { regParam: 0.5, elasticNetParam: 1 } },
    { name: "leaf", kind: "tree", params: { maxDepth: 0 } },
  ],
});
const pipelineOf = (name) => run.trained.get(name).pipeline;

test("a wide model is delivered with only the columns that it uses, and needs no others", async () => {
  const text = modelToText(await deliver(run, "stump", { hardware }));
  expect(text).not.toMatch(/"n\d|unused/);
  const [low, high] = await predictions(modelFromText(text), "a\n-1\n1\n");
  expect(high - low).toBeGreaterThan(7);
});

test("a wide model that is not fitted again still remembers its training", async () => {
  const { provenance } = await deliver({ ...run, plan: { ...run.plan, refits: false } }, "stump", {
    hardware,
  });
  expect(provenance).toMatchObject({ rows: 120, claim: { rows: 120 }, usual: [{ name: "a" }] });
});

test("a trimmed model predicts the same to the last bit, also through its file", async () => {
  const [lasso, boosted] = [pipelineOf("lasso"), pipelineOf("boosted")];
  const input = (name) => lasso.features.findIndex((feature) => feature.name === name);
  const series = lasso.encoders.find((encoder) => encoder.input === input("shop"));
  const lines = { intercepts: [1, 2], slopes: [3, 4], bends: [0, 0], floors: [-9, -9], ceilings: [9, 9] };
  const dressed = {
    ...pipelineOf("stump"),
    trend: { kind: "add", input: input("n70"), origin: 0, knot: 0, series, levels: ["x"], ...lines },
    offsets: { input: input("shop"), levels: ["y"], values: [7] },
  };
  const blend = blendOf(
    "blend",
    [lasso, boosted].map((pipeline) => ({ weight: 0.5, pipeline })),
  );
  for (const whole of [lasso, boosted, pipelineOf("leaf"), dressed, blend]) {
    const slim = modelFromText(modelToText(trimmed(whole)));
    expect(slim.inputs.length).toBeLessThan(40);
    expect(await predictions(slim)).toEqual(await predictions(whole));
  }
});

test("with very many columns, a sum's sampled contributions are still its terms", async () => {
  const lasso = pipelineOf("lasso");
  const weights = Array.from({ length: 1500 }, () => random.normal());
  const pipeline = {
    ...lasso,
    features: weights.map((_, at) => ({ name: `x${at}`, kind: "number" })),
    encoders: weights.map((_, input) => ({ kind: "number", input })),
    model: {
      link: "identity",
      base: [3],
      columns: weights.map((weight) => ({ kind: "number", mean: 0, deviation: 1, weights: [weight] })),
    },
  };
  const row = Table.of(
    1,
    pipeline.features.map(({ name }) => [name, { type: "number", values: Float64Array.of(2) }]),
  );
  const { base, values } = await sampledContributions(pipeline, row, 0);
  expect([base, ...values]).toEqual([3, ...weights.map((weight) => expect.closeTo(2 * weight, 9))]);
});
