import { pause } from "../../base/pause.ts";
import { firstLines } from "../../io/csv/first-lines.ts";
import { readForScoring } from "../../io/read-for-scoring.ts";
import type { ReadOptions } from "../../io/read-options.ts";
import { readTable } from "../../io/read-table.ts";
import { csvChunks, type CsvOptions } from "../../io/write-csv.ts";
import { cellText, type Column } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import type { Desk, TableSummary } from "../desk.ts";
import { budgetBeside } from "../held-memory.ts";

export interface RowWindow {
  start: number;
  /** Each row's number in the file, from 1. */
  rowNumbers: number[];
  /** Row by row; null is a missing cell. */
  cells: (string | null)[][];
}

export interface TableCalls {
  /** Reads a data file. `onProgress` gets the share of its bytes read. */
  open(file: File, read?: ReadOptions, onProgress?: (fraction: number) => void): Promise<TableSummary>;
  /** The start of a text file as it was written. */
  firstLines(file: File, encoding?: string): Promise<string[]>;
  /** Reads a file of test rows just as the `table` from `open` was read. */
  openTest(table: string, file: File): Promise<TableSummary>;
  /** Ends every `open`, `openTest` and `score` that is under way. They reject. */
  stopReading(): Promise<void>;
  rows(table: string, start: number, count: number): Promise<RowWindow>;
  /** Frees a table, a run with its models, or a loaded model. */
  release(id: string): Promise<void>;
  /** Any table as CSV. */
  download(table: string): Promise<Blob>;
}

/** A boolean keeps the file's spelling, as it does in its profile and as a class. */
const shownText = (column: Column, row: number) =>
  column.type === "boolean" ? (column.spellings[column.values[row]] ?? null) : cellText(column, row);

function rowWindow(table: Table, start: number, count: number): RowWindow {
  const rows = Int32Array.from(
    { length: Math.max(0, Math.min(count, table.rowCount - start)) },
    (_, place) => start + place,
  );
  const window = table.take(rows);
  const columns = window.names.map((name) => window.column(name));
  return {
    start,
    rowNumbers: Array.from(window.sourceRows, (row) => row + 1),
    cells: Array.from(rows, (_, place) => columns.map((column) => shownText(column, place))),
  };
}

export async function csvBlob(table: Table, options?: CsvOptions): Promise<Blob> {
  const parts: Blob[] = [];
  for (const chunk of csvChunks(table, options)) {
    parts.push(new Blob([chunk]));
    await pause();
  }
  return new Blob(parts, { type: "text/csv" });
}

export function tableCalls(desk: Desk): TableCalls {
  const { tables, runs, models } = desk;
  const control = () => ({
    pool: desk.host.pool,
    signal: desk.lanes.fileSignal,
    budget: budgetBeside([tables.all(), runs.all(), models.all()]),
  });
  return {
    async open(file, read, onProgress) {
      const source = await readTable(file, read, { ...control(), onProgress });
      return desk.shelveTable(source.table, source.notices, source);
    },

    firstLines,

    async openTest(id, file) {
      const { readings, dialect } = desk.sourceOf(id);
      const { typed, notices } = await readForScoring(file, readings, dialect, {
        ...control(),
        mayLackColumns: true,
      });
      return desk.shelveTable(typed, notices);
    },

    stopReading: async () => desk.lanes.stopFiles(),

    rows: async (id, start, count) => rowWindow(tables.get(id).table, start, count),

    async release(id) {
      for (const shelf of [tables, runs, models]) shelf.release(id);
    },

    download: async (id) => csvBlob(tables.get(id).table),
  };
}
