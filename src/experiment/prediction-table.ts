import { takeRows, type Column } from "../table/column.ts";
import { freeName, predictionColumns } from "../pipeline/prediction-columns.ts";
import type { Table } from "../table/table.ts";
import type { Plan } from "./plan.ts";
import type { Trained } from "./trained.ts";

/** The predicted rows in the file's order: the target, the predictions, then the features. */
export function predictionTable(
  plan: Plan,
  { pipeline, predicted }: Trained,
  threshold = pipeline.threshold,
  interval?: number,
): Table {
  const { rows, predictions } = predicted;
  const { task, classes, labels } = plan.target;
  const added = predictionColumns({ ...pipeline, threshold }, predictions, interval);
  if (task === "regression") {
    added.push([
      "residual",
      { type: "number", values: predictions.map((value, place) => labels[rows[place]] - value) },
    ]);
  }
  const actual: Column =
    task === "regression"
      ? plan.table.column(plan.targetName)
      : { type: "text", codes: Int32Array.from(labels), levels: classes };
  const features = pipeline.features.map(({ name }) => name);
  const taken = new Set([plan.targetName, ...features]);
  let table = plan.table.take(rows).withColumn(plan.targetName, takeRows(actual, rows));
  const addedNames = added.map(([name, column]) => {
    const free = freeName(name, "_model", taken);
    table = table.withColumn(free, column);
    return free;
  });
  const inFileOrder = rows.map((_, place) => place).sort((a, b) => rows[a] - rows[b]);
  return table.select([plan.targetName, ...addedNames, ...features]).take(inFileOrder);
}
