/** The rows of a run's own files that a what-if can start from. */
import { gather, indices } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import { TASKS } from "../../base/task.ts";
import { fieldsOf, MOST_CHOICES, type WhatIfField } from "../../explain/what-if.ts";
import { fitLevels } from "../../features/levels.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import { intakeRows } from "../../prepare/intake.ts";
import { cellText } from "../../table/column.ts";
import { heldOutRows, sampleOf } from "./explanations.ts";
import type { Plan, DataPlan } from "../plan/plan.ts";
import type { Trained } from "../run/trained.ts";

/** A row's number in its file, from 1; a row of the plan's table, as in `Predicted.rows`; or the median prediction's. */
export type RowChoice = { number: number } | { planRow: number } | "typical";

export interface StartingRow {
  /** In its file, from 1. */
  number: number;
  isHeldOut: boolean;
  /** The held-out rows before and after it. */
  previous?: RowChoice;
  next?: RowChoice;
  /** See `WhatIfRow`. */
  cells: string[];
  /** The target's value, or its class. */
  actual: number | string;
}

const LEVEL_ROWS = 50_000;

export function whatIfFields({ intake: table, seed }: DataPlan, pipeline: Pipeline): WhatIfField[] {
  const rows = sampleOf(indices(table.rowCount), LEVEL_ROWS, seed);
  return fieldsOf(pipeline).map((field) => {
    const column = table.column(field.name);
    if (column.type === "boolean") return { ...field, choices: column.spellings };
    if (column.type !== "text" || field.isText) return field;
    const levels = fitLevels(column, rows);
    return { ...field, choices: levels.slice(0, MOST_CHOICES) };
  });
}

function typicalRow({ predicted: { rows, predictions } }: Trained, seed: number): number {
  const width = predictions.length / rows.length;
  const sizeOf = (place: number) => Math.max(...predictions.subarray(place * width, (place + 1) * width));
  const places = sampleOf(indices(rows.length), 1001, seed).sort((a, b) => sizeOf(a) - sizeOf(b));
  return rows[places[places.length >> 1]];
}

export function startingRow(plan: Plan, trained: Trained, choice: RowChoice): StartingRow {
  const { testFile, target } = plan;
  const sourceRows = testFile?.sourceRows ?? plan.table.sourceRows;
  const { source, rows } = heldOutRows(plan);

  function rowNumbered(number: number): number {
    // With a test file, a number is one of that file's.
    const row = testFile
      ? (rows[gather(sourceRows, rows).indexOf(number - 1)] ?? -1)
      : sourceRows.indexOf(number - 1);
    if (row >= 0) return row;
    const { rowCount } = testFile?.raw ?? plan.source.table;
    throw new InputError(
      Number.isInteger(number) && number >= 1 && number <= rowCount
        ? `Row ${number} took no part in this run: a step left it out, or it has no target.`
        : `Choose a row from 1 to ${rowCount}.`,
    );
  }

  const row =
    choice === "typical"
      ? typicalRow(trained, plan.seed)
      : "number" in choice
        ? rowNumbered(choice.number)
        : choice.planRow;
  const isHeldOut = source === "test" && rows.includes(row);
  const raw = intakeRows((isHeldOut && testFile ? testFile : plan).intake, Int32Array.of(sourceRows[row]));
  const choiceOf = (planRow?: number) => (planRow === undefined ? undefined : { planRow });
  return {
    number: sourceRows[row] + 1,
    isHeldOut,
    previous: choiceOf(rows.findLast((other) => other < row)),
    next: choiceOf(rows.find((other) => other > row)),
    cells: trained.pipeline.inputs.map(({ name }) => cellText(raw.column(name), 0) ?? ""),
    actual: TASKS[target.task].isAmount ? target.labels[row] : target.classes[target.labels[row]],
  };
}
