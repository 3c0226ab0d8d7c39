import { indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { draw } from "../base/random.ts";
import { evaluate, rowsWhere } from "../expression/evaluate.ts";
import { isMissing } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { sampleRows } from "./sample.ts";
import type { Step } from "./step.ts";
import { atStep, stepLabel } from "./step-errors.ts";

export interface Prepared {
  table: Table;
  /** One for each step given, also those switched off. */
  steps: { rowsIn: number; rowsOut: number }[];
  notices: Notice[];
}

function completeRows(table: Table, names: readonly string[]): Int32Array {
  const columns = names.map((name) => table.column(name));
  return indicesWhere(table.rowCount, (row) => !columns.some((column) => isMissing(column, row)));
}

function without(table: Table, names: readonly string[]): Table {
  const dropped = table.select(names);
  const kept = table.names.filter((name) => !dropped.has(name));
  if (kept.length === 0) throw new InputError("It would drop every column.");
  return table.select(kept);
}

/** A derived column's draws follow its name, so that they are the same when scoring runs only some steps. */
function seedOf(step: Step, index: number, seed: number): number {
  if (step.step !== "derive") return draw(seed, index);
  return [...step.column].reduce((key, character) => draw(key, character.codePointAt(0)!), ~seed);
}

function applyStep(table: Table, step: Step, context: { seed: number; notices: Notice[] }): Table {
  const keep = (rows: Int32Array) => (rows.length === table.rowCount ? table : table.take(rows));
  switch (step.step) {
    case "filter":
      return keep(rowsWhere(step.where, table, context));
    case "derive":
      return table.withColumn(step.column, evaluate(step.expression, table, context));
    case "drop":
      return without(table, step.columns);
    case "dropMissing":
      return keep(completeRows(table, step.columns ?? table.names));
    case "sample":
      return table.take(
        sampleRows(table.rowCount, step.fraction, step.seed ?? context.seed, step.withReplacement),
      );
  }
}

export async function applySteps(
  raw: Table,
  steps: readonly Step[],
  { seed, signal }: { seed: number; signal?: AbortSignal },
): Promise<Prepared> {
  const prepared: Prepared = { table: raw, steps: [], notices: [] };
  for (const [index, step] of steps.entries()) {
    await pause(signal);
    const before = prepared.table;
    const notices: Notice[] = [];
    if (step.enabled !== false) {
      prepared.table = atStep(step, index, () =>
        applyStep(before, step, { seed: seedOf(step, index, seed), notices }),
      );
    }
    const [rowsIn, rowsOut] = [before.rowCount, prepared.table.rowCount];
    if (rowsIn > 0 && rowsOut === 0) notices.push({ code: "no-rows-left", message: "It leaves no rows." });
    prepared.steps.push({ rowsIn, rowsOut });
    for (const { code, message } of notices) {
      const column = step.step === "derive" ? { column: step.column } : {};
      prepared.notices.push({ code, message: `${stepLabel(step, index)}: ${message}`, ...column });
    }
  }
  return prepared;
}
