import { indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { draw } from "../base/random.ts";
import { quote } from "../base/words.ts";
import { stoppableEvaluate, stoppableRowsWhere, type Stoppable } from "../expression/stoppable.ts";
import { isMissing } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import { sampleRows } from "./sample.ts";
import type { Step } from "./step.ts";
import { errorAtStep, stepLabel } from "./step-errors.ts";

/** What one step leaves. */
export interface Stage {
  label: string;
  rowsIn: number;
  table: Table;
  notices: Notice[];
}

type Options = Stoppable & { seed: number };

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

function renamed(table: Table, name: string, to: string): Table {
  if (to !== name && table.has(to)) throw new InputError(`There is already a column ${quote(to)}.`);
  return table.withColumn(to, table.column(name)).select(table.names.map((old) => (old === name ? to : old)));
}

/** A derived column's draws follow its name, so that they are the same when scoring runs only some steps. */
function seedOf(step: Step, index: number, seed: number): number {
  if (step.step !== "derive") return draw(seed, index);
  return [...step.column].reduce((key, character) => draw(key, character.codePointAt(0)!), ~seed);
}

async function applyStep(table: Table, step: Step, context: Options & { notices: Notice[] }): Promise<Table> {
  const keep = (rows: Int32Array) => (rows.length === table.rowCount ? table : table.take(rows));
  switch (step.step) {
    case "filter":
      return keep(await stoppableRowsWhere(step.where, table, context));
    case "derive":
      return table.withColumn(step.column, await stoppableEvaluate(step.expression, table, context));
    case "drop":
      return without(table, step.columns);
    case "rename":
      return renamed(table, step.column, step.to);
    case "dropMissing":
      return keep(completeRows(table, step.columns ?? table.names));
    case "sample":
      return table.take(
        sampleRows(table.rowCount, step.fraction, step.seed ?? context.seed, step.withReplacement),
      );
  }
}

async function stageOf(before: Table, step: Step, index: number, options: Options): Promise<Stage> {
  const notices: Notice[] = [];
  const context = { ...options, seed: seedOf(step, index, options.seed), notices };
  const table = step.enabled === false ? before : await applyStep(before, step, context);
  if (before.rowCount > 0 && table.rowCount === 0)
    notices.push({ code: "no-rows-left", message: "It leaves no rows." });
  const about = step.step === "derive" ? { column: step.column } : {};
  return {
    label: stepLabel(step, index),
    rowsIn: before.rowCount,
    table,
    notices: notices.map((notice) => ({ ...notice, ...about })),
  };
}

/** Yields the stage after each step, going on from the `known` first ones. */
export async function* stagesOf(
  raw: Table,
  steps: readonly Step[],
  options: Options,
  known: readonly Stage[] = [],
): AsyncGenerator<Stage> {
  let table = known.at(-1)?.table ?? raw;
  for (let index = known.length; index < steps.length; index++) {
    await pause(options.signal);
    const stage = await stageOf(table, steps[index], index, options).catch((error: unknown) => {
      throw errorAtStep(steps[index], index, error);
    });
    table = stage.table;
    yield stage;
  }
}

export async function preparedFrom(raw: Table, stages: AsyncIterable<Stage> | Stage[]): Promise<Prepared> {
  const prepared: Prepared = { table: raw, steps: [], notices: [] };
  for await (const { label, rowsIn, table, notices } of stages) {
    prepared.table = table;
    prepared.steps.push({ rowsIn, rowsOut: table.rowCount });
    for (const notice of notices)
      prepared.notices.push({ ...notice, message: `${label}: ${notice.message}` });
  }
  return prepared;
}

export function applySteps(raw: Table, steps: readonly Step[], options: Options): Promise<Prepared> {
  return preparedFrom(raw, stagesOf(raw, steps, options));
}
