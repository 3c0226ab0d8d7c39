/** Decides which rows take part in a run, and what each weighs. */
import { indicesWhere } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { TASKS } from "../../base/task.ts";
import { count, quote } from "../../base/words.ts";
import type { Target } from "../../features/feature.ts";
import { numbersOf } from "../../features/from-table.ts";
import { isMissing } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import { requireColumn } from "./columns.ts";
import type { Experiment } from "../spec/schema.ts";

/** The keys whose column says how much of something each row is. */
const SIZES = {
  weightColumn: { noun: "a weight", code: "zero-weight" },
  exposureColumn: { noun: "an exposure", code: "zero-exposure" },
};

export function sizesOf(table: Table, name: string, key: keyof typeof SIZES): Float64Array {
  requireColumn(table, name, key);
  const column = table.column(name);
  if (column.type === "text" || column.type === "datetime") {
    throw new InputError(`${key}: ${quote(name)} must hold numbers, but it is ${column.type}.`);
  }
  const sizes = numbersOf(column);
  const negative = sizes.findIndex((size) => size < 0);
  if (negative >= 0) {
    const row = table.sourceRows[negative] + 1;
    throw new InputError(
      `${key}: ${quote(name)} is ${sizes[negative]} in row ${row}; ${SIZES[key].noun} cannot be negative.`,
    );
  }
  return sizes;
}

function without(table: Table, isLeftOut: (row: number) => boolean, tell: (rows: string) => void): Table {
  const kept = indicesWhere(table.rowCount, (row) => !isLeftOut(row));
  if (kept.length === table.rowCount) return table;
  tell(count(table.rowCount - kept.length, "row"));
  return table.take(kept);
}

/** The rows that have a target, and a weight and an exposure where there are such columns. */
export function labelledRows(
  prepared: Table,
  target: string,
  experiment: Experiment,
  notices: Notice[],
): Table {
  requireColumn(prepared, target, "target");
  if (prepared.rowCount === 0)
    throw new InputError("There are no rows to learn from: the file or its steps leave none.");
  const column = prepared.column(target);
  let table = without(
    prepared,
    (row) => isMissing(column, row),
    (rows) => {
      const message = `${quote(target)} is missing in ${rows}, left out of training and testing. The trained model can predict them.`;
      notices.push({ code: "blank-target", column: target, message });
    },
  );
  if (table.rowCount === 0) throw new InputError(`The target ${quote(target)} is blank in every row.`);
  if (experiment.exposureColumn === target)
    throw new InputError(`exposureColumn: ${quote(target)} is the target, and would give the answer away.`);
  for (const key of ["weightColumn", "exposureColumn"] as const) {
    const name = experiment[key];
    if (name === undefined) continue;
    const sizes = sizesOf(table, name, key);
    table = without(
      table,
      (row) => !(sizes[row] > 0),
      (rows) => {
        const message = `${quote(name)} is 0 or missing in ${rows}, left out of training and testing.`;
        notices.push({ code: SIZES[key].code, column: name, message });
      },
    );
    if (table.rowCount === 0) throw new InputError(`${key}: ${quote(name)} is 0 or missing in every row.`);
  }
  return table;
}

/** Each class gets the same total weight in the training rows, and the total stays as it was. */
export function balancedWeights(
  { task, classes, labels }: Target,
  train: Int32Array,
  weights: Float64Array | null,
): Float64Array {
  if (!TASKS[task].hasClasses) throw new InputError(`balanceClasses: a ${task} has no classes to balance.`);
  const totals = classes.map(() => 0);
  for (const row of train) totals[labels[row]] += weights?.[row] ?? 1;
  const share = totals.reduce((sum, total) => sum + total) / totals.filter((total) => total > 0).length;
  return labels.map((label, row) => (weights?.[row] ?? 1) * (totals[label] > 0 ? share / totals[label] : 1));
}
