import { expect, test } from "vitest";
import { createEngine } from "../../src/worker/engine.ts";
import { threadedPools } from "../support/pools.ts";
import { experimentOf, hostOf, MIXED_FEATURES, mixedCsv } from "../support/runs.ts";

const engine = createEngine(hostOf((await threadedPools())(2)));
const file = new File([mixedCsv(200)], "mixed.csv");
const table = await engine.open(file);
const models = [{ name: "b", kind: "boosting", params: { maxIter: 5 } }];
const train = (keys, onEvent = () => {}) =>
  engine.train(
    table.id,
    experimentOf({ target: "won", features: MIXED_FEATURES, models, ...keys }),
    "cpu",
    onEvent,
  );

test("a window of prepared rows keeps the file's row numbers", async () => {
  const numbers = await engine.open(new File(["n\n5\n-1\n7\n8\n"], "n.csv"));
  const prepared = await engine.prepare(numbers.id, [{ step: "filter", where: "n > 0" }]);
  expect(prepared.steps).toMatchObject([{ rowsIn: 4, rowsOut: 3, notices: [] }]);
  expect(await engine.rows(prepared.id, 1, 50)).toEqual({
    start: 1,
    rowNumbers: [3, 4],
    cells: [["7"], ["8"]],
  });
  await engine.release(prepared.id);
  await expect(engine.rows(prepared.id, 0, 1)).rejects.toThrow(/no longer open/);
});

test("no heading or cell of a download starts a formula", async () => {
  const csv = mixedCsv(200).replace("noise", "@noise").replaceAll("red", "=red").replaceAll("yes", "+yes");
  const risky = new File([csv], "risky.csv");
  const opened = await engine.open(risky);
  const experiment = experimentOf({ target: "won", features: ["a", "@noise", "colour"], models });
  const run = await engine.train(opened.id, experiment, "cpu", () => {});
  const downloads = [
    await engine.download(opened.id),
    await engine.download((await engine.predictions(run.id, "b")).id),
    await engine.download((await engine.score((await engine.keepModel(run.id, "b")).id, risky)).table.id),
  ];
  for (const download of downloads) {
    const cells = (await download.text()).split(/[,\n]/);
    expect(cells).toEqual(expect.arrayContaining(["'@noise", "'=red", "'+yes"]));
    expect(cells.filter((cell) => /^[=+@]/.test(cell))).toEqual([]);
  }
});

test("a Stop ends the reading under way, and not the next", async () => {
  const reading = engine.open(file);
  await engine.stopReading();
  await expect(reading).rejects.toThrow("Stopped");
  expect((await engine.open(file)).rowCount).toBe(200);
});

test("a chosen threshold reaches the test predictions and the saved model alike", async () => {
  const events = [];
  const { id } = await train({ refit: false }, (event) => events.push(event));
  const { thresholds } = await engine.evaluate(id, "b");
  const shown = await engine.rows((await engine.predictions(id, "b", 0.3)).id, 0, 50);
  const positives = shown.rowNumbers.filter((_, at) => shown.cells[at][1] === "yes");
  expect(positives).toHaveLength(thresholds[30].truePositives + thresholds[30].falsePositives);
  expect(positives.length).toBeGreaterThan(thresholds[50].truePositives + thresholds[50].falsePositives);

  const saved = await engine.saveModel((await engine.keepModel(id, "b", 0.3)).id);
  const csv = await engine.scoreToCsv((await engine.loadModel(new File([saved], "m.json"))).id, file, {});
  const lines = (await csv.text()).split("\n");
  expect(shown.rowNumbers.filter((row) => lines[row].split(",")[8] === "yes")).toEqual(positives);
  const refit = events.filter(({ fit }) => fit === "All training rows").flatMap(({ points }) => points);
  expect(refit.map(({ step }) => step)).toEqual([1, 2, 3, 4, 5]);
});

test.each([
  [{}, "test", 50],
  [{ split: { testFraction: 0 } }, "validation", 200],
  [{ split: { testFraction: 0 }, validation: "none" }, "training", 200],
])("with %j the results come from the %s rows", async (keys, source, rowCount) => {
  const { id } = await train(keys);
  const evaluation = await engine.evaluate(id, "b");
  expect(evaluation).toMatchObject({ source, rowCount });
  expect(evaluation.metrics.areaUnderROC).toBeGreaterThan(0.8);
});

test("a refused run leaves earlier work as it was", async () => {
  const { id } = await train();
  const before = await engine.evaluate(id, "b");
  await expect(train({ target: "nothing" })).rejects.toThrow(/no column "nothing"/);
  await expect(engine.open(new File([], "empty.csv"))).rejects.toThrow(/empty/);
  expect(await engine.evaluate(id, "b")).toEqual(before);
  expect((await train()).report.winner).toBe("b");
});
