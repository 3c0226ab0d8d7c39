/** Settles a group step from the data, and carries it out. */
import { indicesWhere } from "../../base/arrays.ts";
import type { Table } from "../../table/table.ts";
import { named, usualSummaries } from "./choose.ts";
import { disagreeingRow, groupsOf } from "./groups.ts";
import { groupCodes } from "./keys.ts";
import { isNamed, type GroupPlan as Group, type Summary } from "./summaries.ts";
import { requireSummarisable, summarise } from "./summarise.ts";

async function groupsIn({ by, columns = [] }: Group, table: Table, signal?: AbortSignal) {
  requireSummarisable([table.rowCount], columns.length);
  const keys = await groupCodes(
    by.map((name) => table.column(name)),
    signal,
  );
  return { keys, ...(await groupsOf(keys, undefined, signal)) };
}

/** A column with one value in each group, such as a label, is kept as it is. */
export async function settleGroup<Step extends Group>(
  step: Step,
  table: Table,
  signal?: AbortSignal,
): Promise<Step> {
  if (step.columns) return { ...step, columns: named(step.columns, step.by) };
  const groups = await groupsIn(step, table, signal);
  const others = table.names.filter((name) => !step.by.includes(name));
  const varying = new Set(others.filter((name) => disagreeingRow(groups, table.column(name)) >= 0));
  const kept = others.filter((name) => !varying.has(name)).map((of): Summary => ({ summary: "value", of }));
  return { ...step, columns: named([...kept, ...usualSummaries(table, [...varying])], step.by) };
}

/** Each group takes the place of its first row. `step` is settled. */
export async function grouped(step: Group, table: Table, signal?: AbortSignal): Promise<Table> {
  const { keys, rows, starts } = await groupsIn(step, table, signal);
  const firsts = indicesWhere(table.rowCount, (row) => rows[starts[keys.codes[row]]] === row);
  const lasts = firsts.map((row) => starts[keys.codes[row] + 1] - 1);
  const made = await summarise(table, step.by, step.columns!.filter(isNamed), {
    rows,
    starts,
    lasts,
    signal,
  });
  return table.select(step.by).take(firsts).withColumns(made);
}
