/** The rows behind a model's charts. */
import { gather, indicesWhere } from "../../base/arrays.ts";
import { plottedPlaces } from "../../explain/evaluation.ts";
import { breakDown, errorGrouping, type ErrorBreakdown } from "../../explain/row-errors.ts";
import { predictedClasses } from "../../metrics/classification.ts";
import { Table } from "../../table/table.ts";
import { outcomesOf } from "../../tuning/outcomes.ts";
import type { Plan } from "../plan/plan.ts";
import { predictionTable } from "./prediction-table.ts";
import { predictedAt, type Trained } from "../run/trained.ts";

export type ChartPart =
  /** A cell of the confusion matrix, by the classes' places. */
  | { actual: number; predicted: number }
  /** Places in the evaluation's `points`. */
  | { points: number[] }
  /** A group of `errorsBy`. */
  | { column: string; group: number };

/** Free text is grouped by its length, as few rows share one. */
function groupingOf({ table, choices }: Plan, { predicted }: Trained, name: string) {
  const taken = table.select([name]).take(predicted.rows);
  const column = taken.column(name);
  if (column.type !== "text" || !choices.text.includes(name)) return errorGrouping(taken, name);
  const values = Float64Array.from(column.codes, (code) => column.levels[code]?.length ?? NaN);
  const title = `Characters in ${name}`;
  return errorGrouping(Table.of(values.length, [[title, { type: "integer", values }]]), title);
}

/** By any column of the prepared table. */
export function errorsBy(
  plan: Plan,
  trained: Trained,
  column: string,
  threshold = trained.pipeline.threshold,
): ErrorBreakdown {
  const { rows, predictions } = trained.predicted;
  return breakDown(outcomesOf(plan.target, rows, predictions), groupingOf(plan, trained, column), threshold);
}

function placesOf(plan: Plan, trained: Trained, choice: ChartPart, threshold?: number): Int32Array {
  const { rows, predictions } = trained.predicted;
  if ("points" in choice) return gather(plottedPlaces(rows.length), Int32Array.from(choice.points));
  if ("column" in choice) {
    const { codes } = groupingOf(plan, trained, choice.column);
    return indicesWhere(rows.length, (place) => codes[place] === choice.group);
  }
  const called = predictedClasses(predictions, predictions.length / rows.length, threshold);
  return indicesWhere(
    rows.length,
    (place) => plan.target.labels[rows[place]] === choice.actual && called[place] === choice.predicted,
  );
}

/** As `predictionTable`. `rows` are its rows' places in the plan's table. */
export function chosenRows(
  plan: Plan,
  trained: Trained,
  choice: ChartPart,
  threshold = trained.pipeline.threshold,
): { table: Table; rows: Int32Array } {
  const { pipeline, predicted } = trained;
  const places = placesOf(plan, trained, choice, threshold).sort(
    (a, b) => predicted.rows[a] - predicted.rows[b],
  );
  const chosen = predictedAt(predicted, places);
  return { table: predictionTable(plan, { pipeline, predicted: chosen }, threshold), rows: chosen.rows };
}
