/** The scored rows that the page is shown. */
import { OddRows, subjectOf } from "../../pipeline/odd-rows.ts";
import { freeName } from "../../pipeline/prediction-columns.ts";
import type { ScoredRows } from "../../pipeline/score.ts";
import { takeRows, type Column } from "../../table/column.ts";
import { concatenateTables } from "../../table/concatenate.ts";
import { Table } from "../../table/table.ts";

export function withTypedInputs({ table, inputs, notices }: ScoredRows): Table {
  // An input that was renamed has lost its name to an output.
  const isRenamed = (name: string) =>
    notices.some(({ code, column }) => code === "renamed-input" && column === name);
  return inputs.names
    .filter((name) => !isRenamed(name))
    .reduce((typed, name) => typed.withColumn(name, inputs.column(name)), table);
}

const PLACE = "Row in file";
const MOST_ROWS = 500;

/** Of one notice's rows. */
const MOST_CELLS = 20_000;

/** A copy that holds on to nothing of its batch, not even the other rows' texts. */
function copyOf(whole: Column, rows: Int32Array): Column {
  const column = takeRows(whole, rows);
  if (column.type !== "text") return column;
  const used = [...new Set(column.codes)].filter((code) => code >= 0);
  const codeOf = new Map(used.map((code, place) => [code, place]));
  const levels = used.map((code) => column.levels[code]);
  return { type: "text", codes: column.codes.map((code) => codeOf.get(code) ?? -1), levels };
}

/** Adds a batch's rows to the first ones that each notice is about. */
export function keepOddRows(kept: Map<string, Table>, batch: ScoredRows, firstRow: number): void {
  const table = withTypedInputs(batch);
  const placeName = table.has(PLACE) ? freeName(PLACE, "_scored", new Set(table.names)) : PLACE;
  const most = Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / table.names.length));
  for (const notice of batch.notices.filter((notice) => notice instanceof OddRows)) {
    const earlier = kept.get(subjectOf(notice));
    const rows = notice.rows.slice(0, most - (earlier?.rowCount ?? 0));
    if (rows.length === 0) continue;
    const added = Table.of(rows.length, [
      [placeName, { type: "integer", values: Float64Array.from(rows, (row) => firstRow + row + 1) }],
      ...table.names.map((name) => [name, copyOf(table.column(name), rows)] as const),
    ]);
    kept.set(subjectOf(notice), earlier ? concatenateTables(earlier, added, added.names) : added);
  }
}
