import { gather } from "../../base/arrays.ts";
import { TASKS } from "../../base/task.ts";
import { identifierIn, withOrigin } from "../../pipeline/file-rows.ts";
import { speltSource, speltTestFile } from "../../pipeline/file-spellings.ts";
import { freeName, predictionColumns } from "../../pipeline/prediction-columns.ts";
import { lineageOf } from "../../prepare/catalogue.ts";
import { takeRows, type Column } from "../../table/column.ts";
import { Table } from "../../table/table.ts";
import type { Plan, DataPlan, Supervision } from "../plan/plan.ts";
import type { Trained } from "../run/trained.ts";

/** For each column of the file that the experiment's steps leave as it is, or drop, its last name and its first. */
function untouchedColumns({ source, experiment }: DataPlan): Map<string, string> {
  const names = new Map(source.table.names.map((name) => [name, name]));
  for (const step of experiment.prepare ?? []) {
    const { rows, makes, renames, gathers } = lineageOf(step);
    if (rows === "grouped")
      for (const name of names.keys()) if (!gathers!.keys.includes(name)) names.delete(name);
    for (const name of makes) names.delete(name);
    for (const { from, to } of renames) {
      const first = names.get(from);
      names.delete(from);
      if (first === undefined) names.delete(to);
      else names.set(to, first);
    }
  }
  return names;
}

/** The file that the predicted rows come from, and each of the plan's rows' place in it. */
function fileOf({ source, table, testFile }: Plan, { predicted }: Trained) {
  if (!testFile || predicted.source !== "test")
    return {
      raw: source.table,
      places: table.sourceRows,
      spelt: (signal?: AbortSignal) => speltSource(source, signal),
    };
  const { raw, sourceRows } = testFile;
  return { raw, places: sourceRows, spelt: (signal?: AbortSignal) => speltTestFile(raw, source, signal) };
}

function outputColumns(
  { target }: Supervision,
  { pipeline, predicted }: Trained,
  threshold?: number,
  interval?: number,
) {
  const { rows, predictions } = predicted;
  const columns = predictionColumns({ ...pipeline, threshold }, predictions, interval);
  if (!TASKS[target.task].isAmount) return columns;
  const values = predictions.map((value, place) => target.labels[rows[place]] - value);
  return [...columns, ["residual", { type: "number", values }] as [string, Column]];
}

/** The predicted rows in the file's order: the identifier, the target, the predictions, the features, then the rest. */
export function predictionTable(
  plan: Plan,
  trained: Trained,
  threshold = trained.pipeline.threshold,
  interval?: number,
): Table {
  const { targetName, target } = plan;
  const { rows } = trained.predicted;
  const { raw, places, spelt } = fileOf(plan, trained);
  const names = new Map([...untouchedColumns(plan)].filter(([, first]) => raw.has(first)));
  const [prepared, ofFile] = [plan.table.take(rows), raw.take(gather(places, rows))];

  const made = prepared.names.filter((name) => !names.has(name));
  const columns = new Map(made.map((name) => [name, prepared.column(name)]));
  for (const [name, first] of names) if (name !== first) columns.set(name, ofFile.column(first));
  if (TASKS[target.task].hasClasses) {
    const actual: Column = { type: "text", codes: Int32Array.from(target.labels), levels: target.classes };
    columns.set(targetName, takeRows(actual, rows));
  }
  const taken = new Set([...prepared.names, ...names.keys()]);
  const outputs = outputColumns(plan, trained, threshold, interval).map(
    ([name, column]) => [freeName(name, "_model", taken), column] as const,
  );

  const features = trained.pipeline.features.map(({ name }) => name);
  const own = Table.of(
    raw.rowCount,
    [...names].map(([name, first]) => [name, raw.column(first)]),
  );
  const inputs = plan.intake.rowCount === plan.source.table.rowCount ? own : own.take(gather(places, rows));
  const identifier = identifierIn(inputs, (name) => name === targetName, features);
  const order = new Set([
    identifier ?? targetName,
    targetName,
    ...outputs.map(([name]) => name),
    ...features,
    ...taken,
  ]);
  const inFileOrder = rows.map((_, place) => place).sort((a, b) => rows[a] - rows[b]);
  const table = [...columns, ...outputs].reduce(
    (all, [name, column]) => all.withColumn(name, column),
    ofFile,
  );
  return withOrigin(table.select([...order]).take(inFileOrder), { names, identifier, spelt });
}
