import { pause } from "../../base/pause.ts";
import { pairOf } from "../../experiment/plan/file-pair.ts";
import { firstLines } from "../../io/csv/first-lines.ts";
import type { ReadOptions } from "../../io/read-options.ts";
import { readTable } from "../../io/read-table.ts";
import { csvChunks, type CsvOptions } from "../../io/write-csv.ts";
import { asWritten, originOf } from "../../pipeline/file-rows.ts";
import { rememberTestFile } from "../../pipeline/file-spellings.ts";
import { readTestFile } from "../../pipeline/read-inputs.ts";
import { chosenColumns, rowNumberName, type ColumnChoice } from "../../pipeline/row-choice.ts";
import { viewOf, type RowView } from "../../pipeline/row-view.ts";
import { shownText } from "../../table/column.ts";
import type { Table } from "../../table/table.ts";
import type { EngineState, TableSummary } from "../engine-state.ts";

export interface RowWindow {
  start: number;
  /** Each row's number in the file, from 1. */
  rowNumbers: number[];
  /** Row by row; null is a missing cell. Columns that were not asked for are holes. */
  cells: (string | null)[][];
}

export interface Arranged extends TableSummary {
  /** The column that tells predicted rows apart, if any does. */
  identifier?: string;
  /** What a download calls the row numbers. */
  rowNumber: string;
}

export interface DownloadChoice {
  view?: RowView;
  columns?: ColumnChoice[];
}

function rowWindow(table: Table, start: number, count: number, wanted?: number[]): RowWindow {
  const rows = Int32Array.from(
    { length: Math.max(0, Math.min(count, table.rowCount - start)) },
    (_, place) => start + place,
  );
  const window = table.take(rows);
  const { names } = window;
  const cells = Array.from(rows, (): RowWindow["cells"][number] => []);
  for (const at of wanted ?? names.keys()) {
    const column = window.column(names[at]);
    cells.forEach((row, place) => (row[at] = shownText(column, place)));
  }
  return {
    start,
    rowNumbers: Array.from(window.sourceRows, (row) => row + 1),
    cells,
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

export function tableCalls(state: EngineState) {
  const { tables, runs, models, forecasts } = state;
  return {
    /** Reads a data file. `onProgress` gets the share of its bytes read. */
    async open(file: File, read?: ReadOptions, onProgress?: (fraction: number) => void) {
      const source = await readTable(file, read, { ...state.readControl(), onProgress });
      return state.registerTable(source.table, source.notices, source);
    },

    /** Does nothing, but any call starts the engine. */
    async start() {},

    /** The start of a text file as it was written. */
    firstLines,

    /** Whether files that came together are rows to train on, and rows to score or to test on. */
    pairFiles: pairOf,

    /** Reads a file of test rows just as the `table` from `open` was read. */
    async openTest(id: string, file: File) {
      const { typed, notices } = await readTestFile(file, state.sourceOf(id), state.readControl());
      rememberTestFile(typed, file);
      return state.registerTable(typed, notices);
    },

    /** Ends every `open`, `openTest` and `score` that is under way. They reject. */
    stopReading: async () => state.cancellation.stopFiles(),

    rows: async (id: string, start: number, count: number, columns?: number[]): Promise<RowWindow> =>
      rowWindow(tables.get(id).table, start, count, columns),

    /** Frees a table, a run with its models, a loaded model or a forecast. */
    async release(id: string) {
      for (const registry of [tables, runs, models, forecasts, state.discoveries]) registry.release(id);
    },

    /** Filtered, sorted and cut short. Release it after use. */
    async arrange(id: string, view: RowView): Promise<Arranged> {
      const table = await viewOf(tables.get(id).table, view, state.cancellation.enter("arrange"));
      const about = { identifier: originOf(table)?.identifier, rowNumber: rowNumberName(table.names) };
      return { ...(await state.registerTable(table, [])), ...about };
    },

    /** Any table as CSV. Predicted rows get their numbers first, and their file's own spellings. */
    async download(id: string, { view = {}, columns }: DownloadChoice = {}) {
      const { patternPool, fileSignal: signal } = state.cancellation;
      const table = await viewOf(tables.get(id).table, view, { patternPool, signal });
      const origin = originOf(table);
      const written = origin ? await asWritten(table, origin, signal) : table;
      return csvBlob(columns ? chosenColumns(written, columns) : written);
    },
  };
}
