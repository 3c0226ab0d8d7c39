/** A join or a group, from training through the model file to new files. */
import { beforeAll, describe, expect, test } from "vitest";
import { loadModel, readTable } from "../../api/node.ts";
import { runOn } from "../../api/run.ts";
import { assessFile } from "../../src/experiment/results/assessment.ts";
import { scoreBlankRows } from "../../src/experiment/results/blank-rows.ts";
import { predictionTable } from "../../src/experiment/results/prediction-table.ts";
import { startingRow } from "../../src/experiment/results/what-if-rows.ts";
import { planRun } from "../../src/experiment/plan/plan-run.ts";
import { runPlan } from "../../src/experiment/run/run.ts";
import { runFromFile, runToFile } from "../../src/experiment/stored/run-file.ts";
import { planAgain } from "../../src/experiment/stored/stored-plan.ts";
import { whatIf } from "../../src/explain/what-if.ts";
import { exportOnnx } from "../../src/export/onnx/export.ts";
import { Hardware } from "../../src/hardware/hardware.ts";
import { csvChunks } from "../../src/io/write-csv.ts";
import { predictPrepared } from "../../src/pipeline/predict.ts";
import { readTestFile, tableInFile } from "../../src/pipeline/read-inputs.ts";
import { scoreStream } from "../../src/pipeline/score.ts";
import { applySteps } from "../../src/prepare/apply.ts";
import { threadedPools } from "../support/pools.ts";
import { CUSTOMERS, ORDERS, shopCsvs, shopRows } from "../support/related.ts";
import { csvOf, experimentOf, hostOf, rowsOf, sourceOf } from "../support/runs.ts";

const poolOf = await threadedPools();
const hardware = new Hardware(hostOf(poolOf(1)));
const runExperiment = (...args) => runOn({}, () => hostOf(poolOf(1)), ...args);
const SETTINGS = {
  target: "churned",
  models: [{ name: "m", kind: "linear" }],
  validation: "none",
  refit: false,
};
const JOIN = { step: "join", table: "orders", on: ["customer_id"] };
const [now, next] = [shopCsvs(200), shopCsvs(60, 2)];

async function train(main, tables, keys, testCsv) {
  const source = await sourceOf(main, tables);
  const test = testCsv && (await readTestFile(new Blob([testCsv]), source, {})).typed;
  const plan = await planRun(source, experimentOf({ ...SETTINGS, ...keys }), { test });
  const run = await runPlan(plan, { hardware, backend: "cpu" });
  return { ...run, ...run.trained.get("m"), fitted: run.trained.get("m") };
}
const preparedBy = async ({ steps }, main, tables) =>
  (await applySteps((await sourceOf(main, tables)).table, steps, { seed: 1 })).table;
const chances = ({ predictions }) => predictions.map(({ probabilities }) => probabilities.yes);

describe("a model with a join", () => {
  const prepare = [
    JOIN,
    { step: "derive", column: "orders_amount_sum", expression: "ln(orders_amount_sum)" },
  ];
  let run, model, expected;
  beforeAll(async () => {
    run = await train(now.customers, { orders: now.orders }, { prepare });
    const options = { backend: "cpu", threads: 1, tables: { orders: now.orders } };
    model = await loadModel(
      (await runExperiment({ ...SETTINGS, prepare }, now.customers, options)).winner.save(),
    );
    const table = await preparedBy(run.plan, next.customers, { orders: next.orders });
    expected = [...predictPrepared(run.pipeline, table).predictions];
  });

  test("learns from it, says what it needs, and holds no key", () => {
    expect(run.report.models[0].test.areaUnderROC).toBeGreaterThan(0.85);
    expect(model.inputs.map(({ name }) => name)).toEqual(["customer_id", "region"]);
    expect(model.tables.map(({ name, inputs }) => [name, inputs.length])).toEqual([["orders", 4]]);
    expect(model.save()).not.toMatch(/C1\d\d\d/);
  });

  test("scores new files, tables and rows alike, whatever their dates' format", async () => {
    const dayFirst = next.orders.replace(/(\d{4})-(\d\d)-(\d\d)/g, "$3/$2/$1").replace("amount", "Amount");
    const table = await readTable(next.orders);
    for (const orders of [next.orders, dayFirst, table, table.rows()]) {
      for (const rows of [next.unlabelled, (await readTable(next.unlabelled)).rows()])
        expect(chances(await model.predict(rows, { tables: { orders } }))).toEqual(expected);
    }
  });

  test("takes the joined columns from a file that has them, unless the table is given", async () => {
    const joined = await preparedBy({ steps: run.plan.steps.slice(0, 1) }, next.unlabelled, {
      orders: next.orders,
    });
    const csv = [...csvChunks(joined)].join("");
    const alone = await model.predict(csv);
    expect([chances(alone), alone.notices[0].code]).toEqual([expected, "gathered-already"]);
    const stale = await model.predict(csv, { tables: { orders: now.orders } });
    expect(stale.notices).toContainEqual(expect.objectContaining({ code: "few-matches", serious: true }));
  });

  test("names what is lacking", async () => {
    const tables = { orders: next.orders };
    await expect(model.predict(next.unlabelled)).rejects.toThrow('The table "orders" was not given');
    await expect(model.predict("region\nnorth\n", { tables })).rejects.toThrow(
      '"customer_id" to join "orders"',
    );
    await expect(
      model.predict(next.unlabelled, { tables: { orders: next.orders.replace("amount", "paid") } }),
    ).rejects.toThrow('In "orders": The model needs the column "amount"');
  });

  test("scores a long file in batches as it does at once", async () => {
    const [head, ...lines] = next.unlabelled.trimEnd().split("\n");
    const long = new Blob([`${head}\n`, `${lines.join("\n")}\n`.repeat(100)]);
    const batches = [];
    const tables = new Map([["orders", tableInFile(new Blob([next.orders]))]]);
    const keep = async ({ predictions }) => void batches.push([...predictions]);
    const { notices } = await scoreStream(run.pipeline, long, keep, {
      tables,
      batchCells: 100,
      pieceBytes: 4096,
    });
    expect(batches.length).toBeGreaterThan(1);
    expect(batches.flat()).toEqual(Array(100).fill(expected).flat());
    expect(notices.find(({ code }) => code === "joined").message).toContain("5,400 of 6,000 rows match");
  });

  test("a what-if and ONNX take the joined columns as inputs", async () => {
    const { cells } = startingRow(run.plan, run.fitted, { planRow: run.predicted.rows[3] });
    expect((await whatIf(run.pipeline, { cells })).prediction[0]).toBeCloseTo(
      run.predicted.predictions[3],
      12,
    );
    expect((await exportOnnx(run.pipeline)).notices[0].message).toContain("join orders on customer_id");
  });

  test("a saved run keeps what was settled, and knows when the other table has changed", async () => {
    const stored = await runFromFile(await runToFile(run));
    expect(stored.experiment.prepare[0]).toMatchObject({ time: false, columns: expect.any(Array) });
    const again = async (orders) => planAgain(await sourceOf(now.customers, { orders }), stored, {});
    expect(await again(now.orders)).toBeDefined();
    expect(await again(now.orders.replace(/,\d+,web/, ",1000,web"))).toBeUndefined();
  });
});

test("a test file and the blank rows are joined too, though a filter leaves those out", async () => {
  const orders = now.orders + next.orders.replace(/.*\n/, "");
  const blanks = next.unlabelled.replace(/.*\n/, "").replaceAll("\n", ",\n");
  const prepare = [{ step: "dropMissing", columns: ["churned"] }, JOIN];
  const run = await train(now.customers + blanks, { orders }, { prepare }, next.customers);
  const { table } = await scoreBlankRows(run.plan, run.pipeline, {});
  expect([...table.column("probability_yes").values]).toEqual([...run.predicted.predictions]);
  expect(run.report.models[0].test.areaUnderROC).toBeGreaterThan(0.85);
});

test("labels that come from another table are needed only to evaluate", async () => {
  const labels = (csv) => csv.replace(/,(region|north|south)/g, "");
  const prepare = [{ ...JOIN, table: "labels" }, JOIN];
  const { pipeline, report } = await train(
    now.unlabelled,
    { labels: labels(now.customers), orders: now.orders },
    { prepare },
  );
  expect(report.features).toContain("orders_count");
  const given = (tables) => ({
    tables: new Map(Object.entries(tables).map(([name, csv]) => [name, tableInFile(new Blob([csv]))])),
  });
  const file = new Blob([next.unlabelled]);
  expect((await scoreStream(pipeline, file, async () => {}, given({ orders: next.orders }))).rowCount).toBe(
    60,
  );
  const { test } = await assessFile(
    pipeline,
    file,
    given({ orders: next.orders, labels: labels(next.customers) }),
  );
  expect(test.areaUnderROC).toBeGreaterThan(0.85);
});

test("a model after a group groups a raw file likewise, and predicts once for each group", async () => {
  function flat(seed, width = 6) {
    const { customers, orders } = shopRows(150, seed);
    const rows = orders.map((order) => [...order, ...customers.find(([id]) => id === order[0]).slice(1)]);
    return csvOf(
      [...ORDERS, ...CUSTOMERS.slice(1)].slice(0, width),
      rows.map((row) => row.slice(0, width)),
    );
  }
  const prepare = [
    { step: "filter", where: "amount > 20" },
    { step: "dropMissing", columns: ["churned"] },
    { step: "group", by: ["customer_id"] },
  ];
  const run = await train(flat(1), {}, { prepare });
  const groups = await preparedBy(run.plan, flat(2), {});
  const expected = [...predictPrepared(run.pipeline, groups).predictions];
  const { winner } = await runExperiment({ ...SETTINGS, prepare }, flat(1), { backend: "cpu", threads: 1 });
  const model = await loadModel(winner.save());

  const scored = await model.predict(flat(2, 5));
  expect(chances(scored)).toEqual(expected);
  expect(scored.predictions.map(({ group }) => group.customer_id)).toEqual(
    rowsOf(groups).map((row) => row.customer_id),
  );
  expect(chances(await model.predict([...csvChunks(groups)].join("")))).toEqual(expected);
  expect((await assessFile(run.pipeline, new Blob([flat(2)]))).rows).toBe(groups.rowCount);

  expect(predictionTable(run.plan, run.fitted).names.slice(0, 3)).toEqual([
    "customer_id",
    "churned",
    "prediction",
  ]);
  const { cells } = startingRow(run.plan, run.fitted, { planRow: run.predicted.rows[3] });
  expect((await whatIf(run.pipeline, { cells })).prediction[0]).toBeCloseTo(run.predicted.predictions[3], 12);
});

describe("a model whose keys were whole numbers", () => {
  const ids = Array.from({ length: 120 }, (_, row) => (row % 12) + 1);
  const main = `id,churned\n${ids.map((id, row) => `${id},${id % 3 === 0 || row % 7 === 0 ? "yes" : "no"}`).join("\n")}`;
  const orders = `id,x\n${ids.map((id) => `${id},${id % 3}`).join("\n")}`;
  const prepare = [{ step: "join", table: "orders", on: ["id"] }];

  test.each([[[]], [["id"]]])("joins other keys, and a table of no rows, excluding %j", async (exclude) => {
    const options = { backend: "cpu", threads: 1, tables: { orders } };
    const { winner } = await runExperiment({ ...SETTINGS, prepare, exclude }, main, options);
    const model = await loadModel(winner.save());
    const scored = async (keys, rows) =>
      chances(await model.predict(`id\n${keys.join("\n")}\n`, { tables: { orders: `id,x\n${rows}` } }));
    const [low, high] = await scored(["A8", "A9"], "A8,2\nA9,0\n");
    expect(high).toBeGreaterThan(low);
    const [first, second] = ["1234567890123456001", "1234567890123456002"];
    const own = async (x) => (await scored([first], `${first},2\n${second},${x}\n`))[0];
    expect(await own(0)).toBe(await own(1));
    expect(await scored([1, 2], "")).toEqual(await scored([1, 2], "3,0\n"));
  });
});
