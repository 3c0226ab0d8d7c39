/** Whether a table will fit, judged before it is read and again as it grows. */
import { requireWithinLimits, tooLarge } from "../base/limits.ts";
import { byteSize, count } from "../base/words.ts";
import { memoryBudget } from "../platform/memory.ts";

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
