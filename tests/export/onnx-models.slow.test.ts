import { describe, expect, test } from "vitest";
import { factorsOf } from "../../src/features/encoder.ts";
import { readTable } from "../../src/io/read-table.ts";
import { blendOf } from "../../src/pipeline/pipeline.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { expectSamePredictions } from "../support/onnx.ts";
import { threadedPools } from "../support/pools.ts";
import { ALL_ROWS, hostOf, MIXED_TARGETS, runner } from "../support/runs.ts";
import { FEATURES, trainingCsv, withAwkwardRows } from "./onnx-rows.ts";

const run = runner(new Hardware(hostOf((await threadedPools())(2))));
const csv = trainingCsv(600);
const fresh = (await readTable(new Blob([trainingCsv(300, 2)]))).table;

const MODELS = [
  { name: "linear", kind: "linear", params: { regParam: 0.01 } },
  { name: "tree", kind: "tree", params: { maxDepth: 12, maxBins: 256 } },
  { name: "forest", kind: "forest", params: { numTrees: 15, maxDepth: 10, maxBins: 32 } },
  { name: "newton", kind: "boosting", params: { maxIter: 15, maxBins: 128, update: "newton" } },
  { name: "gradient", kind: "boosting", params: { maxIter: 8, update: "gradient" } },
  { name: "network", kind: "neural", params: { maxIter: 10, numNetworks: 2 } },
];

const categorical = ["zip", "paid", "day"];
const TERMS =
  "x + colour + when + colour:slot + colour:doors:paid + x:stamp + x:colour + x:stamp:slot:zip + day:slot";
const SETUPS = {
  plain: [
    () => ({ features: FEATURES, encoding: { dropLast: true, meanAbove: 0 } }),
    ["datePart", "levels", "number"],
  ],
  encoded: [
    () => ({
      features: FEATURES,
      categorical,
      encoding: {
        buckets: { x: 9, stamp: 4 },
        maxCategories: 3,
        minLevelCount: 8,
        meanAbove: 4,
        dropLast: false,
      },
    }),
    ["buckets", "datePart", "levels", "mean", "number"],
  ],
  formula: [
    (target) => ({
      formula: `${target} ~ ${TERMS}`,
      categorical,
      encoding: { buckets: { doors: 3 }, minLevelCount: 8 },
    }),
    ["buckets", "crossed", "datePart", "levels", "number", "product"],
  ],
};

describe.each(Object.entries(MIXED_TARGETS))("%s", (_, target) => {
  test.each(Object.keys(SETUPS))("every learner, and their blend, with %s features", async (setup) => {
    const [keysFor, kinds] = SETUPS[setup];
    const { trained } = await run(csv, { target, ...keysFor(target), ...ALL_ROWS, models: MODELS });
    const pipelines = MODELS.map(({ name }) => trained.get(name).pipeline);
    const used = pipelines[0].encoders.flatMap((encoder) => [encoder, ...factorsOf(encoder)]);
    expect([...new Set(used.map(({ kind }) => kind))].sort()).toEqual(kinds);
    const blend = blendOf(
      "blend",
      pipelines.map((pipeline, place) => ({ pipeline, weight: (place + 1) / 21 })),
    );
    for (const pipeline of [...pipelines, blend])
      await expectSamePredictions(pipeline, withAwkwardRows(pipeline, fresh));
  });
});
