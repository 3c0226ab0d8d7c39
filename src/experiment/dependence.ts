/** Rows that are not independent: those of one group, and those in order of time. Every split must respect them. */
import { InputError } from "../base/errors.ts";
import { quote } from "../base/words.ts";
import { categoriesOf, numbersOf } from "../features/from-table.ts";
import type { Table } from "../table/table.ts";
import { requireColumn } from "./columns.ts";
import type { Experiment } from "./schema.ts";

/** `column` is absent where the groups are the copies that sampling with replacement made of a row. */
export type RowDependence = { column?: string; groups: Int32Array } | { column: string; times: Float64Array };

function askedDependence(table: Table, { validation }: Experiment): RowDependence | undefined {
  if (typeof validation !== "object" || "foldColumn" in validation || "leaveOneOut" in validation)
    return undefined;
  const { groupColumn, timeColumn, repeats = 1 } = validation;
  if (timeColumn === undefined) {
    if (groupColumn === undefined) return undefined;
    requireColumn(table, groupColumn, "validation.groupColumn");
    return { column: groupColumn, groups: categoriesOf(table.column(groupColumn)).codes };
  }
  if (groupColumn !== undefined)
    throw new InputError("validation: choose a groupColumn or a timeColumn, not both.");
  if (repeats > 1)
    throw new InputError(
      "validation.repeats: time-ordered folds are the same every time, so they cannot be repeated.",
    );
  requireColumn(table, timeColumn, "validation.timeColumn");
  const column = table.column(timeColumn);
  if (column.type === "text")
    throw new InputError(
      `validation.timeColumn: ${quote(timeColumn)} is text; it must hold dates or numbers.`,
    );
  const times = numbersOf(column);
  if (times.includes(NaN)) {
    throw new InputError(
      `validation.timeColumn: ${quote(timeColumn)} has missing cells, and every row needs a time. Drop those rows.`,
    );
  }
  return { column: timeColumn, times };
}

export function rowDependenceOf(table: Table, experiment: Experiment): RowDependence | undefined {
  const hasCopies = experiment.prepare?.some(
    (step) => step.step === "sample" && step.withReplacement && step.enabled !== false,
  );
  return askedDependence(table, experiment) ?? (hasCopies ? { groups: table.sourceRows } : undefined);
}
