import { expect, onTestFinished, test } from "vitest";
import { contributionsOf } from "../../src/explain/contributions.ts";
import { treePredictor } from "../../src/models/trees/predictor.ts";
import { columnsFor, predictPrepared, predictSingle } from "../../src/pipeline/predict.ts";
import { TASK_NAMES } from "../../src/base/task.ts";
import { trainingSample } from "../../src/experiment/results/explanations.ts";
import { checkExperiment } from "../../src/experiment/spec/parse.ts";
import { planRun } from "../../src/experiment/plan/plan-run.ts";
import { startingRow } from "../../src/experiment/results/what-if-rows.ts";
import { TreeShap } from "../../src/models/trees/tree-shap.ts";
import { fieldsOf, whatIf } from "../../src/explain/what-if.ts";
import { readTable } from "../../src/io/read-table.ts";
import { seeded } from "../support/random.ts";
import { ALL_ROWS, experimentOf } from "../support/runs.ts";
import { modelsFor, run } from "./models.ts";

const sum = (values) => values.reduce((total, value) => total + value, 0);
const factorial = (n) => (n < 2 ? 1 : n * factorial(n - 1));
const MISSING = 4;

/** Deeper than there are features, so paths repeat them. Odd features are categories, and some leaves are empty. */
function randomTree(random, featureCount) {
  const tree = { feature: [], left: [], split: [], missingLeft: [], leftSets: [], value: [], cover: [] };
  let size = 1;
  function grow(node, depth) {
    tree.value[node] = random.normal();
    tree.feature[node] = depth === 7 || random.uniform() < 0.2 ? -1 : random.integer(featureCount);
    if (tree.feature[node] < 0) return (tree.cover[node] = random.integer(9));
    const left = (tree.left[node] = size);
    size += 2;
    tree.missingLeft[node] = random.integer(2);
    tree.split[node] = tree.feature[node] % 2 ? tree.leftSets.length / 8 : random.integer(4);
    tree.leftSets.push(random.integer(32), 0, 0, 0, 0, 0, 0, 0);
    return (tree.cover[node] = grow(left, depth + 1) + grow(left + 1, depth + 1));
  }
  grow(0, 0);
  return tree;
}

/** `known` has a bit for each feature whose value is given. */
function expectation(tree, bins, known, node = 0) {
  const [feature, left, split] = [tree.feature[node], tree.left[node], tree.split[node]];
  if (feature < 0) return tree.value[node];
  const below = (child) => expectation(tree, bins, known, child);
  if (!(known & (1 << feature))) {
    const share = tree.cover[node] > 0 ? tree.cover[left] / tree.cover[node] : 0.5;
    return share * below(left) + (1 - share) * below(left + 1);
  }
  const bin = bins[feature];
  const numberGoesLeft = bin === MISSING ? tree.missingLeft[node] : bin <= split;
  return below((feature % 2 ? tree.leftSets[split * 8] & (1 << bin) : numberGoesLeft) ? left : left + 1);
}

test("TreeSHAP equals Shapley's sum over every subset", () => {
  const random = seeded(7);
  for (let trial = 0; trial < 120; trial++) {
    const count = 1 + (trial % 6);
    const tree = randomTree(random, count);
    const bins = Array.from({ length: count }, () => random.integer(MISSING + 1));
    const features = bins.map((_, at) => ({ valueBins: MISSING, categorical: at % 2 === 1 }));
    const shap = new TreeShap({ bins, features }, 1, 0);
    shap.add(tree);
    const worth = Array.from({ length: 2 ** count }, (_, known) => expectation(tree, bins, known));
    expect(shap.base).toBeCloseTo(worth[0], 11);
    bins.forEach((_, feature) => {
      const gains = worth.map((without, known) => {
        if (known & (1 << feature)) return 0;
        const size = known.toString(2).replaceAll("0", "").length;
        return factorial(size) * factorial(count - size - 1) * (worth[known | (1 << feature)] - without);
      });
      expect(shap.values[feature]).toBeCloseTo(sum(gains) / factorial(count), 11);
    });
  }
});

const sigmoid = (score) => 1 / (1 + Math.exp(-score));
const LINKS = { target: (raw) => raw, probability: (raw) => raw, logOdds: sigmoid, score: Math.exp };

test.each(TASK_NAMES)("%s: a blend's members' contributions lead to its prediction", async (task) => {
  const { plan, pipelines } = await modelsFor(task);
  const pipeline = pipelines.at(-1);
  for (const planRow of plan.split.holdout.subarray(0, 4)) {
    const { cells } = startingRow(plan, { pipeline }, { planRow });
    const expected = predictPrepared(pipeline, plan.table.take(Int32Array.of(planRow))).predictions;
    const options = { background: planRow % 2 ? trainingSample(plan) : undefined };
    const byOutput = await Promise.all(
      [...expected.keys()].map((output) => whatIf(pipeline, { cells, output }, options)),
    );
    expect(byOutput[0].prediction).toEqual([...expected]);
    const rebuilt = byOutput[0].members.map(({ weight }, member) => {
      const own = byOutput.map(({ members }) => members[member]);
      const linked = own.map(({ scale, base, values }) => LINKS[scale](base + sum(values)));
      return linked.map((value) => (weight * value) / (task === "multiclass" ? sum(linked) : 1));
    });
    expected.forEach((value, output) =>
      expect(sum(rebuilt.map((own) => own[output]))).toBeCloseTo(value, 10),
    );
    const { whole } = byOutput[0];
    expect(whole !== undefined).toBe(task === "regression");
    if (whole) expect(whole.base + sum(whole.values)).toBeCloseTo(expected[0], 10);
  }
});

test("a family without contributions of its own gets Shapley values by sampling, marked as approximate", async () => {
  const { plan, pipelines } = await modelsFor("regression");
  const pipeline = pipelines.find(({ kind }) => kind === "tree");
  const [row, background] = [plan.split.holdout.subarray(0, 1), plan.split.train.subarray(0, 5)].map((rows) =>
    plan.table.take(rows),
  );
  expect((await contributionsOf(pipeline, row, 0, background)).isApproximate).toBeUndefined();
  const { contributions } = treePredictor;
  onTestFinished(() => Object.assign(treePredictor, { contributions }));
  delete treePredictor.contributions;

  const own = columnsFor(pipeline, plan.table.take(new Int32Array(5).fill(plan.split.holdout[0])));
  const others = columnsFor(pipeline, background);
  const worth = (subset) =>
    sum(
      predictSingle(
        pipeline,
        own.map((column, at) => ((subset >> at) & 1 ? column : others[at])),
        5,
      ).predictions,
    ) / 5;
  const subsets = [...Array(16).keys()];
  const sizeOf = (subset) => sum([0, 1, 2, 3].map((at) => (subset >> at) & 1));
  const exact = own.map((_, at) =>
    sum(
      subsets
        .filter((subset) => !((subset >> at) & 1))
        .map(
          (subset) =>
            ((worth(subset | (1 << at)) - worth(subset)) *
              factorial(sizeOf(subset)) *
              factorial(3 - sizeOf(subset))) /
            24,
        ),
    ),
  );
  expect(await contributionsOf(pipeline, row, 0, background)).toEqual({
    scale: "target",
    base: expect.closeTo(worth(0), 10),
    values: exact.map((value) => expect.closeTo(value, 1)),
    fromBlank: false,
    isApproximate: true,
  });
  expect(Math.max(...exact.map(Math.abs))).toBeGreaterThan(0.5);
  const { members, whole } = await whatIf(pipelines.at(-1), startingRow(plan, { pipeline }, { planRow: 0 }));
  expect([whole, ...members].map(({ isApproximate }) => isApproximate)).toEqual([
    true,
    undefined,
    true,
    true,
    true,
  ]);
});

// price = 3 × width × height + 8 for oak; the mean area is 5, and a quarter of the rows are oak.
const PLANKS = "width,height,wood,price\n9,9,oak,\n1,2,oak,14\n2,2,pine,12\n2,3,pine,18\n4,2,pine,24\n";
const planks = {
  target: "price",
  task: "regression",
  prepare: [{ step: "derive", column: "area", expression: "width * height" }],
  features: ["area", "wood"],
  models: [{ kind: "linear", name: "linear", params: { regParam: 0 } }],
};

test("a what-if reads raw inputs through the steps, and matches a hand calculation", async () => {
  const { plan, trained } = await run(PLANKS, { ...planks, ...ALL_ROWS });
  const model = trained.get("linear");
  const { pipeline } = model;
  const ask = (cells) => whatIf(pipeline, { cells }, { background: trainingSample(plan) });
  const near = (value) => expect.closeTo(value, 5);
  expect(startingRow(plan, model, { number: 2 })).toMatchObject({ cells: ["1", "2", "oak"], actual: 14 });
  expect(startingRow(plan, model, "typical").actual).toBe(18);
  expect(() => startingRow(plan, model, { number: 1 })).toThrow("took no part");
  expect(() => startingRow(plan, model, { number: 6 })).toThrow("from 1 to 5");
  expect(fieldsOf(pipeline)[2].choices).toEqual(["pine", "oak"]);
  expect(await ask(["2.5", "4", "oak"])).toMatchObject({
    prediction: [near(38)],
    columns: [{ text: "10" }, { text: "oak" }],
    members: [{ base: near(17), values: [near(15), near(6)] }],
  });
  expect((await ask(["", "4", "pine"])).members[0].values).toEqual([0, near(-2)]);
  await expect(ask(["0x10", "4", "oak"])).rejects.toThrow(/width.* needs a number/);

  const read = (csv) => readTable(new Blob([csv]));
  const { table: test } = await read("width,height,wood,price\n5,5,oak,\n7,1,pine,21\n");
  const experiment = checkExperiment(experimentOf({ ...planks, validation: "none" }));
  expect(
    startingRow(await planRun(await read(PLANKS), experiment, { test }), model, { number: 2 }),
  ).toMatchObject({
    isHeldOut: true,
    cells: ["7", "1", "pine"],
  });
});
