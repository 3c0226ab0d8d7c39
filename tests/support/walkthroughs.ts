/** Compares a walkthrough's report with Spark's, within the tolerances in docs/reference/spark-ml.md. */
import { readFileSync } from "node:fs";
import { expect } from "vitest";
import { runner } from "./runs.ts";
import { sharedPath } from "./shared.ts";

export const readJson = (path) => JSON.parse(readFileSync(sharedPath(path), "utf8"));
const isError = (metric) => metric === "rmse" || metric === "mae";

/** [most worse, most better]. */
function allowance(walkthrough, kind, task) {
  if (kind === "linear") return [0.0005, 0.0005];
  if (kind === "tree") return [0.02, 0.06];
  if (kind === "forest" && task === "regression") return walkthrough === "auto" ? [0.06, 0.15] : [0.04, 0.04];
  return [0.01, 0.03];
}

function expectNear(label, metric, ours, sparks, [worse, better]) {
  const change = isError(metric) ? (ours - sparks) / sparks : ours - sparks;
  const gain = isError(metric) || metric === "logLoss" ? -change : change;
  const message = `${label}: ${metric} ${ours} against Spark's ${sparks}`;
  expect.soft(ours, message).toBeTypeOf("number");
  expect.soft(gain, message).toBeGreaterThanOrEqual(-worse);
  expect.soft(gain, message).toBeLessThanOrEqual(better);
}

function expectCoefficients(ours, sparks) {
  const expectClose = (label, value, wanted) =>
    expect
      .soft(Math.abs(value - wanted), `${sparks.name}: ${label}`)
      .toBeLessThanOrEqual(0.01 * Math.abs(wanted) + 0.002);
  expect(ours.coefficients).toHaveLength(sparks.coefficients.length);
  for (const { column, level, value, deviation } of sparks.coefficients) {
    const own = ours.coefficients.find((entry) => entry.column === column && entry.level === level);
    expectClose(`${column} ${level ?? ""}`, own.value * deviation, value * deviation);
  }
  expectClose("intercept", ours.intercept, sparks.intercept);
}

export async function expectSparksResults(name, hardware, backend = "cpu") {
  const experiment = readJson(`walkthroughs/${name}.json`);
  const { report } = await runner(hardware, backend)(
    readFileSync(sharedPath(`data/${experiment.data}`)),
    experiment,
  );
  expectSparksReport(name, report);
}

export function expectSparksReport(name, report) {
  const spark = readJson(`reference/${name}.json`);
  expect(report.rows).toEqual(spark.rows);
  expect(report.models.map((model) => [model.name, model.status])).toEqual(
    spark.models.map((model) => [model.name, "done"]),
  );
  spark.models.forEach((sparks, index) => {
    const ours = report.models[index];
    const allowed = allowance(name, sparks.kind, report.task);
    for (const [cell, { params, mean }] of (sparks.grid ?? []).entries()) {
      expect(ours.grid[cell].params).toEqual(params);
      expectNear(
        `${sparks.name} ${JSON.stringify(params)}`,
        report.metric,
        ours.grid[cell].mean,
        mean,
        allowed,
      );
    }
    for (const [metric, value] of Object.entries(sparks.test ?? {})) {
      expectNear(`${sparks.name} test`, metric, ours.test[metric], value, allowed);
    }
    if (sparks.coefficients) expectCoefficients(ours, sparks);
  });
}
