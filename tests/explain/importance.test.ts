import { expect, test } from "vitest";
import { gather } from "../../src/base/arrays.ts";
import { TASK_NAMES } from "../../src/base/task.ts";
import { dependenceOf, importanceOf, sampleOf } from "../../src/experiment/results/explanations.ts";
import { shuffleOrder } from "../../src/explain/importance.ts";
import { score } from "../../src/metrics/score.ts";
import { predictPrepared } from "../../src/pipeline/predict.ts";
import { takeRows } from "../../src/table/column.ts";
import { seeded } from "../support/random.ts";
import { ALL_ROWS, csvOf } from "../support/runs.ts";
import { columnOf } from "../support/tables.ts";
import { modelsFor, run } from "./models.ts";

const average = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

test.each(TASK_NAMES)("%s: importance and dependence equal predicting each changed table", async (task) => {
  const { plan, pipelines } = await modelsFor(task);
  expect(pipelines).toHaveLength(5);
  const table = plan.table.take(plan.split.holdout);
  const labels = gather(plan.target.labels, plan.split.holdout);
  for (const pipeline of pipelines) {
    const predict = (rows) => predictPrepared(pipeline, rows).predictions;
    const scoreOf = (rows) =>
      score(plan.metric, { task, classCount: pipeline.classes.length, labels, predictions: predict(rows) });
    const found = await importanceOf(plan, { pipeline });
    expect(found).toMatchObject({ source: "test", rowCount: table.rowCount, columns: { length: 4 } });
    for (const { column, value, spread } of found.columns) {
      const harms = [0, 1, 2, 3, 4].map((shuffle) => {
        const shuffled = takeRows(table.column(column), shuffleOrder(table.rowCount, plan.seed, shuffle));
        return (scoreOf(table.withColumn(column, shuffled)) - scoreOf(table)) * (task === "binary" ? -1 : 1);
      });
      expect(value).toBeCloseTo(average(harms), 9);
      expect(spread ** 2).toBeCloseTo((average(harms.map((harm) => (harm - value) ** 2)) * 5) / 4, 9);
    }
    for (const column of ["a", "colour"]) {
      const { points } = await dependenceOf(plan, { pipeline }, column);
      expect(points).toHaveLength(column === "a" ? 20 : 4);
      for (const { label, value, means } of points) {
        const cells = Array(table.rowCount).fill(column === "a" ? value : label);
        const all = predict(table.withColumn(column, columnOf(cells)));
        means.forEach((mean, output) =>
          expect(mean).toBeCloseTo(average(all.filter((_, at) => at % means.length === output)), 9),
        );
      }
    }
  }
});

test("a linear model's rows still tie after a shuffle, and a column without weight costs exactly nothing", async () => {
  const { integer, uniform } = seeded(8);
  const names = Array.from({ length: 12 }, (_, at) => `c${at}`);
  const rows = Array.from({ length: 600 }, () => {
    const cells = names.map(() => integer(2));
    const isYes = cells[0] + cells[5] + cells[11] + 2 * uniform() > 2.5;
    return [...cells.map((cell) => (cell ? "on" : "off")), isYes ? "yes" : "no"];
  });
  const models = [{ kind: "linear", name: "lasso", params: { regParam: 0.06, elasticNetParam: 1 } }];
  const { plan, trained } = await run(csvOf([...names, "y"], rows), {
    target: "y",
    validation: "none",
    models,
  });
  const { pipeline } = trained.get("lasso");
  const [table, labels] = [
    plan.table.take(plan.split.holdout),
    gather(plan.target.labels, plan.split.holdout),
  ];
  const areaOf = (own) =>
    score("areaUnderROC", {
      task: "binary",
      classCount: 2,
      labels,
      predictions: predictPrepared(pipeline, own).predictions,
    });
  const { columns } = await importanceOf(plan, { pipeline });
  expect(columns.filter(({ value }) => value === 0)).toHaveLength(9);
  for (const { column, value } of columns) {
    const areas = [0, 1, 2, 3, 4].map((shuffle) =>
      areaOf(
        table.withColumn(
          column,
          takeRows(table.column(column), shuffleOrder(table.rowCount, plan.seed, shuffle)),
        ),
      ),
    );
    expect(value).toBeCloseTo(areaOf(table) - average(areas), 12);
  }
});

test("a date is one column, in its own units", async () => {
  const days = Array.from({ length: 14 }, (_, day) => Date.UTC(2024, 0, day + 1));
  const rows = [...days, ...days].map((time) => [
    new Date(time).toISOString().slice(0, 10),
    new Date(time).getUTCDay() === 0 ? 100 : 10,
  ]);
  const { plan, trained } = await run(csvOf(["day", "sales"], rows), {
    ...ALL_ROWS,
    target: "sales",
    task: "regression",
    models: [{ kind: "tree", name: "tree" }],
  });
  const model = trained.get("tree");
  const { kind, source, points } = await dependenceOf(plan, model, "day");
  expect([kind, source]).toEqual(["datetime", "training"]);
  expect(points.map(({ value }) => value)).toEqual(days);
  expect(points[0].label).toBe("2024-01-01");
  expect(points.map(({ means }) => Math.round(means[0]))).toEqual(
    rows.slice(0, 14).map(([, sales]) => sales),
  );
  expect((await importanceOf(plan, model)).columns.map(({ column }) => column)).toEqual(["day"]);
  await expect(dependenceOf(plan, model, "sales")).rejects.toThrow("does not use");
});

test("a sample has distinct rows from end to end", () => {
  const sample = sampleOf(
    new Int32Array(1000).map((_, row) => row),
    100,
    1,
  );
  expect([...sample].map((row) => Math.floor(row / 10))).toEqual([...Array(100).keys()]);
});
