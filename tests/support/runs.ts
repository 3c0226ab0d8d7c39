/** Whole runs, from CSV text to a report. Works in Node and in a browser. */
import { checkExperiment } from "../../src/experiment/spec/parse.ts";
import { planRun } from "../../src/experiment/plan/plan-run.ts";
import { runPlan } from "../../src/experiment/run/run.ts";
import { readTable } from "../../src/io/read-table.ts";
import { modelFromText, modelToText } from "../../src/pipeline/model-file.ts";
import { withRelated } from "../../src/prepare/related/tables.ts";
import { cellText } from "../../src/table/column.ts";
import { scoreFile } from "./score-file.ts";

export { csvOf, mixedCsv } from "./csv.ts";

export const MIXED_FEATURES = ["a", "b", "noise", "colour"];
export const MIXED_TARGETS = { binary: "won", multiclass: "size", regression: "amount" };

export const experimentOf = (keys) => ({ format: "tabfit-experiment", version: 1, ...keys });

/** Every row trains one fit of each model. */
export const ALL_ROWS = { split: { testFraction: 0 }, validation: "none" };

export const hostOf = (pool, requestAdapter = async () => null) => ({ pool, requestAdapter });

/** `tables` has, by name, the text of those that steps join. */
export async function sourceOf(csv, tables = {}, read = undefined) {
  const related = new Map();
  for (const [name, text] of Object.entries(tables)) related.set(name, await readTable(new Blob([text])));
  return withRelated(await readTable(new Blob([csv]), read), related);
}

export async function planOf(csv, keys, tables) {
  const experiment = checkExperiment(experimentOf(keys));
  return planRun(await sourceOf(csv, tables, experiment.read), experiment);
}

export function runner(hardware, backend = "cpu") {
  return async (csv, keys, { tables, ...options } = {}) =>
    runPlan(await planOf(csv, keys, tables), { hardware, backend, ...options });
}

export function rowsOf(table) {
  return Array.from({ length: table.rowCount }, (_, row) =>
    Object.fromEntries(table.names.map((name) => [name, cellText(table.column(name), row)])),
  );
}

/** Scores with a model that has been through its file. */
export async function scoreWith({ trained, report }, csv, name = report.winner) {
  const pipeline = modelFromText(modelToText(trained.get(name).pipeline));
  const { table, notices } = await scoreFile(pipeline, new Blob([csv]));
  return { names: table.names, rows: rowsOf(table), notices };
}

export const withoutTimes = (report) => ({
  ...report,
  models: report.models.map(({ seconds, ...model }) => model),
});
