/** Whether a table will fit, judged before it is read and again as it grows. */
import { requireWithinLimits, tooLarge } from "../base/limits.ts";
import { byteSize, count } from "../base/words.ts";
import { memoryBudget, type MemoryBudget } from "../platform/memory.ts";
import { levelBytes } from "../table/levels.ts";
import type { Table } from "../table/table.ts";

export interface TableSize {
  rows: number;
  /** 8 for each number, date or boolean in a row, and 4 for each text. */
  rowBytes: number;
  /** Of the distinct texts, and of anything else on JavaScript's heap. */
  textBytes?: number;
}

/** Steps and training need several times the table. */
const SAMPLE_SHARE = 1 / 6;

/** Refuses a table that this tab or process cannot hold, and offers a sample that it can. */
export function requireRoomFor({ rows, rowBytes, textBytes = 0 }: TableSize, budget = memoryBudget()): void {
  const bytes = rows * rowBytes + textBytes;
  const [load, textLoad] = [bytes / budget.bytes, textBytes / budget.textBytes];
  if (load <= 1 && textLoad <= 1) return requireWithinLimits({ rows });
  const about = `About ${count(Number(Math.round(rows).toPrecision(2)), "row")}`;
  const cause =
    load > 1
      ? `${about} need ${byteSize(bytes)} of memory, and ${budget.holder} can hold ${byteSize(budget.bytes)}.`
      : `${about} need ${byteSize(textBytes)} of memory for their texts, and ${budget.holder} can hold ${byteSize(budget.textBytes)} of text.`;
  throw tooLarge(cause, (rows / Math.max(load, textLoad)) * SAMPLE_SHARE);
}

/** What the tables that are open leave. A file's table stays until the next one has been read. */
export function budgetBeside(tables: readonly Table[]): MemoryBudget {
  const whole = memoryBudget();
  let [cellBytes, textBytes] = [0, 0];
  for (const table of tables) {
    for (const name of table.names) {
      const column = table.column(name);
      cellBytes += table.rowCount * (column.type === "text" ? 4 : 8);
      if (column.type === "text") for (const level of column.levels) textBytes += levelBytes(level);
    }
  }
  if (cellBytes === 0) return whole;
  // Never 0, which would make a share of it undefined.
  return {
    bytes: Math.max(1, whole.bytes - cellBytes - textBytes),
    textBytes: Math.max(1, whole.textBytes - textBytes),
    holder: `${whole.holder}, beside the data that is open,`,
  };
}
