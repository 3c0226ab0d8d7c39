/** Predicted rows remember their file, so that a download can spell its cells as the file did. */
import { isInputError } from "../base/errors.ts";
import { missingCount, type Column } from "../table/column.ts";
import { countDistinct } from "../table/distinct.ts";
import { levelCounts } from "../table/levels.ts";
import { Table } from "../table/table.ts";
import { withRowNumbers } from "./row-choice.ts";

/** The table's `sourceRows` are places in the file. */
export interface FileOrigin {
  /** For each column that is the file's own, its name there. */
  names: ReadonlyMap<string, string>;
  identifier?: string;
  /** Every row of the file, as text. It may have to be read again. */
  spelt(signal?: AbortSignal): Promise<Table | undefined>;
}

const origins = new WeakMap<Table, FileOrigin>();

export const originOf = (table: Table) => origins.get(table);

export function withOrigin(table: Table, origin: FileOrigin | undefined): Table {
  if (origin) origins.set(table, origin);
  return table;
}

/** With fewer rows, any measurement may be different in each. */
const LEAST_ROWS_TO_TELL = 20;

function tellsRowsApart(column: Column, rowCount: number): boolean {
  if (column.type === "number" || column.type === "boolean" || missingCount(column) > 0) return false;
  if (column.type === "text") return levelCounts(column).every((rows) => rows <= 1);
  return countDistinct(column.values) === rowCount;
}

/** The first column that differs in every row, among those that the model does not read, or else the very first. */
export function identifierIn(table: Table, isTarget: (name: string) => boolean, read: readonly string[]) {
  const { names, rowCount } = table;
  const inputs = new Set(read);
  const unread = names.filter((name) => !inputs.has(name));
  return [...unread, ...(rowCount >= LEAST_ROWS_TO_TELL ? names.slice(0, 1) : [])].find(
    (name) => !isTarget(name) && tellsRowsApart(table.column(name), rowCount),
  );
}

/** `Yes` stays `Yes`. */
const inOwnWords = (column: Column): Column =>
  column.type === "boolean"
    ? {
        type: "text",
        codes: Int32Array.from(column.values, (value) => (Number.isNaN(value) ? -1 : value)),
        levels: column.spellings,
      }
    : column;

/** With its row numbers first. Where the file cannot be read again, numbers and dates get their clean spelling. */
export async function asWritten(table: Table, origin: FileOrigin, signal?: AbortSignal): Promise<Table> {
  const whole = await origin.spelt(signal).catch((error: unknown) => {
    if (signal?.aborted || !isInputError(error)) throw error;
  });
  const spelt = whole?.take(table.sourceRows);
  const columns = table.names.map((name) => {
    const own = origin.names.get(name);
    return [
      name,
      own !== undefined && spelt?.has(own) ? spelt.column(own) : inOwnWords(table.column(name)),
    ] as const;
  });
  return withRowNumbers(Table.of(table.rowCount, columns), table.sourceRows);
}
