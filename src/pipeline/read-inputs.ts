/** A file to score or to test on, with the model's columns typed. */
import { indices, indicesWhere } from "../base/arrays.ts";
import { memoised } from "../base/memoise.ts";
import type { Notice } from "../base/notice.ts";
import { count } from "../base/words.ts";
import { speltColumn } from "../io/cells/stored.ts";
import { readInBatches, type FileControl } from "../io/read-for-scoring.ts";
import type { ReadResult } from "../io/read-table.ts";
import type { ColumnReading, Dialect } from "../io/reading.ts";
import type { Pool } from "../platform/pool.ts";
import type { Column } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { gathererFor, needsOf, type GivenTables, type TableReader } from "./gathering.ts";
import { InputReader, type Sought } from "./inputs.ts";
import { rangeIn } from "./odd-rows.ts";
import type { Pipeline } from "./pipeline.ts";

export interface ScoringControl extends FileControl, Omit<Sought, "inputs" | "dialect"> {
  /** Those that the model joins. */
  tables?: GivenTables;
  /** Read those of the columns that the file has; it must have one. */
  mayLackColumns?: boolean;
  /** Whether a column's text is wanted, as every one's is by default. `spelt` may leave the others' cells empty. */
  isSpelt?(heading: string): boolean;
}

export interface ScoringBatch {
  /** The needed columns, by the model's names. */
  typed: Table;
  /** Every column of the same rows, as text, exactly as the file spelt it. */
  spelt: Table;
  /** The file's heading of each typed column, where that may differ from its name. */
  headings?: ReadonlyMap<string, string>;
}

function emptyRowNotices(rows: number): Notice[] {
  const message = `Kept ${count(rows, "empty row")}, so that the others keep their places. A prediction for such a row rests on nothing.`;
  return rows > 0 ? [{ code: "empty-rows", message }] : [];
}

export function readInputs(
  file: Blob,
  sought: Sought & Partial<Pick<Pipeline, "gathering" | "seed">>,
  { mayLackColumns, isSpelt = () => true, tables, ...control }: ScoringControl,
  mostRows: (width: number) => number,
  take: (batch: ScoringBatch) => Promise<void>,
): Promise<Notice[]> {
  const scoring = { needed: needsOf(sought).inputs.map(({ name }) => name), trained: sought.dialect };
  return readInBatches(file, scoring, control, async (rows) => {
    const gatherer = await gathererFor(sought, rows.names, tables, control.signal);
    const reader = new InputReader({ ...sought, ...gatherer.sought }, rows);
    reader.require("which the file lacks", { mayLackSome: mayLackColumns, noun: "column" });
    const keyReader = new InputReader({ dialect: sought.dialect, inputs: gatherer.textKeys }, rows);
    const keyHeadings = new Set(keyReader.headings.values());
    const plainMarks = reader.plainMarks().filter(([heading]) => !keyHeadings.has(heading));
    let emptyRows = 0;
    const read = new Set(reader.headings.values());
    // Only their blanks count, and numbers are the quickest to collect.
    const unread = rows.names.filter((name) => !read.has(name) && !isSpelt(name));
    return {
      mostRows: Math.max(mostRows(rows.names.length), gatherer.leastBatchRows),
      // A file that is held whole would hold its numbers twice.
      marks: new Map(
        mostRows(1) < Infinity ? [...plainMarks, ...unread.map((name) => [name, "."] as const)] : [],
      ),
      isSpelt,
      async take(columns, written, rowCount, firstRow) {
        const spelt = [...written].map(([name, column]) => [name, speltColumn(column)] as const);
        const isEmpty = (row: number) =>
          spelt.every(([, { codes, numbers }]) => codes[row] < 0 && Number.isNaN(numbers?.[row] ?? NaN));
        emptyRows += indicesWhere(rowCount, isEmpty).length;
        const typed = Table.of(rowCount, await reader.read(columns, control.signal), firstRow);
        const batch = { typed, spelt: Table.of(rowCount, spelt), headings: reader.headings };
        await take(await gatherer.gather(batch, await keyReader.read(columns, control.signal)));
      },
      notices: () => [...emptyRowNotices(emptyRows), ...reader.notices(), ...gatherer.notices()],
    };
  });
}

/** The whole file as one batch. */
export async function readForScoring(
  file: Blob,
  inputs: readonly ColumnReading[],
  dialect: Dialect,
  { optional, ranges, steps, ...control }: ScoringControl = {},
): Promise<ScoringBatch & { notices: Notice[] }> {
  let whole: ScoringBatch | undefined;
  const keep = async (batch: ScoringBatch) => void (whole = batch);
  const sought = { inputs, dialect, optional, ranges, steps };
  const notices = await readInputs(file, sought, control, () => Infinity, keep);
  return { ...whole!, notices };
}

/** A table that a model joins. It may have no rows, as after a month without returns. */
export const tableInFile =
  (file: Blob, pool?: Pool): TableReader =>
  ({ inputs, dialect }, signal) =>
    readForScoring(file, inputs, dialect, { pool, signal, isSpelt: () => false, mayBeEmpty: true });

const rangeOf = memoised((column: Column) =>
  column.type === "integer" || column.type === "number"
    ? rangeIn(column.values, indices(column.values.length))
    : undefined,
);

/** By its range, another file's percentages are put on the same scale. */
export function withRange(reading: ColumnReading, table: Table): ColumnReading {
  const range = rangeOf(table.column(reading.name));
  return range ? { ...reading, range } : reading;
}

/** Rows to test on, which need not have every column of the training file. */
export function readTestFile(file: Blob, { readings, table, dialect }: ReadResult, control: FileControl) {
  const inputs = readings.map((reading) => withRange(reading, table));
  return readForScoring(file, inputs, dialect, { ...control, mayLackColumns: true });
}
