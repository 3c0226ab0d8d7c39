/** Predicted rows, filtered, sorted and cut short. */
import { indices } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { stoppableRowsWhere, type Stoppable } from "../expression/stoppable.ts";
import type { Column } from "../table/column.ts";
import { valuesByLevel } from "../table/levels.ts";
import type { Table } from "../table/table.ts";
import { originOf, withOrigin } from "./file-rows.ts";

export interface RowOrder {
  column: string;
  descending: boolean;
}

export interface RowView {
  /** A condition in Spark SQL. */
  where?: string;
  order?: RowOrder;
  /** How many rows to keep, after the other two. */
  top?: number;
}

const alphabet = new Intl.Collator("en", { numeric: true });

function sortKeys(column: Column): Float64Array {
  if (column.type !== "text") return column.values;
  const { levels } = column;
  const ranks = new Int32Array(levels.length);
  indices(levels.length)
    .sort((a, b) => alphabet.compare(levels[a], levels[b]))
    .forEach((code, rank) => (ranks[code] = rank));
  return valuesByLevel(column, ranks);
}

/** Equal rows keep their order, and missing cells come last. */
function sorted(rows: Int32Array, table: Table, { column, descending }: RowOrder): Int32Array {
  const keys = sortKeys(table.column(column)).map((key) =>
    Number.isNaN(key) ? Infinity : descending ? -key : key,
  );
  return rows.toSorted((a, b) => keys[a] - keys[b] || a - b);
}

export async function viewOf(
  table: Table,
  { where, order, top }: RowView,
  stoppable: Stoppable,
): Promise<Table> {
  if (top !== undefined && !(Number.isInteger(top) && top >= 1))
    throw new InputError(`The number of top rows must be a whole number of at least 1, not ${top}.`);
  if (!where && !order && top === undefined) return table;
  const kept = where
    ? await stoppableRowsWhere(where, table, { seed: 0, ...stoppable })
    : indices(table.rowCount);
  const rows = order ? sorted(kept, table, order) : kept;
  return withOrigin(table.take(rows.slice(0, top)), originOf(table));
}
