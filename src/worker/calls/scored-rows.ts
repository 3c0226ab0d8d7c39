/** The scored rows that the page is shown. */
import { LIMITS } from "../../base/limits.ts";
import { pause } from "../../base/pause.ts";
import { CellReader } from "../../io/cells/cell-reader.ts";
import { typedColumn } from "../../io/cells/collectors.ts";
import { detectConventions } from "../../io/cells/conventions.ts";
import { inferReading } from "../../io/cells/infer.ts";
import type { Dialect } from "../../io/reading.ts";
import { identifierIn, withOrigin } from "../../pipeline/file-rows.ts";
import type { Scorer } from "../../pipeline/finder.ts";
import { joinBatches } from "../../pipeline/join-batches.ts";
import { OddRows, subjectOf } from "../../pipeline/odd-rows.ts";
import { freeName } from "../../pipeline/prediction-columns.ts";
import type { ScoredRows } from "../../pipeline/score.ts";
import { takeRows, type Column, type TextColumn } from "../../table/column.ts";
import { levelBytes } from "../../table/levels.ts";
import { Table } from "../../table/table.ts";

/** What was read of these inputs, under the file's headings, but for any that gave way to an output. */
function typedColumns({ table, inputs, headings, notices }: ScoredRows, names = inputs.names): Table {
  const renamed = new Set(notices.filter(({ code }) => code === "renamed-input").map(({ column }) => column));
  const columns = names.map((name) => [headings?.get(name) ?? name, inputs.column(name)] as const);
  return Table.of(
    table.rowCount,
    columns.filter(([heading]) => table.has(heading) && !renamed.has(heading)),
  );
}

function withTypedInputs(rows: ScoredRows): Table {
  const [{ table }, typed] = [rows, typedColumns(rows)];
  return Table.of(
    table.rowCount,
    table.names.map((name) => [name, (typed.has(name) ? typed : table).column(name)]),
  );
}

/** So that a column which the model does not read still sorts as numbers or dates. */
function withGuessedType(name: string, column: TextColumn, { delimiter }: Dialect): Column {
  const conventions = detectConventions(column.levels.slice(0, 1000), delimiter);
  const { reading } = inferReading(column.levels, { name }, conventions);
  const typed = typedColumn(column, new CellReader(reading));
  const isWhole = typed.type === "number" && typed.values.every((value) => !(Math.abs(value) % 1 > 0));
  return isWhole ? { ...typed, type: "integer" } : typed;
}

function bytesOf(table: Table): number {
  const size = (column: Column) =>
    column.type === "text"
      ? column.levels.reduce((sum, level) => sum + levelBytes(level), column.codes.byteLength)
      : column.values.byteLength;
  return table.names.reduce((sum, name) => sum + size(table.column(name)), 0);
}

/** A scored file's rows, to be sorted and filtered. Of a file too large for that, only the first batch. */
export class HeldRows {
  private readonly batches: { spelt: Table; typed: Table }[] = [];
  private cells = 0;
  private bytes = 0;
  isWhole = true;

  constructor(
    private readonly pipeline: Scorer,
    private readonly mostBytes: number,
  ) {}

  add(rows: ScoredRows): void {
    if (!this.isWhole) return;
    const needed = this.pipeline.inputs.map(({ name }) => name);
    const [spelt, typed] = [rows.table, typedColumns(rows, needed)];
    this.cells += spelt.rowCount * spelt.names.length;
    this.bytes += bytesOf(spelt) + bytesOf(typed);
    this.batches.push({ spelt, typed });
    this.isWhole =
      this.batches.length === 1 || (this.cells <= LIMITS.heldCells && this.bytes <= this.mostBytes);
    if (!this.isWhole) this.batches.length = 1;
  }

  /** The file's columns with their types, then the `outputs`. */
  async table(
    outputs: readonly string[],
    isTarget: (name: string) => boolean,
    signal: AbortSignal,
  ): Promise<Table> {
    const spelt = joinBatches(this.batches.map((batch) => batch.spelt));
    const typed = joinBatches(this.batches.map((batch) => batch.typed));
    const own = spelt.names.slice(0, -outputs.length);
    const columns: [string, Column][] = [];
    for (const name of own) {
      const guess = () => withGuessedType(name, spelt.column(name) as TextColumn, this.pipeline.dialect);
      columns.push([name, typed.has(name) ? typed.column(name) : guess()]);
      await pause(signal);
    }
    const identifier = identifierIn(Table.of(spelt.rowCount, columns), isTarget, typed.names);
    const names = new Map(own.map((name) => [name, name]));
    const table = Table.of(spelt.rowCount, [
      ...columns,
      ...outputs.map((name) => [name, spelt.column(name)] as const),
    ]);
    return withOrigin(table, { names, identifier, spelt: async () => spelt });
  }
}

const PLACE = "Row in file";
const MOST_ROWS = 500;

/** Of one notice's rows. */
const MOST_CELLS = 20_000;

/** Adds a batch's rows to the first ones that each notice is about. */
export function keepOddRows(kept: Map<string, Table>, batch: ScoredRows, firstRow: number): void {
  const notices = batch.notices.filter((notice) => notice instanceof OddRows);
  if (notices.length === 0) return;
  const table = withTypedInputs(batch);
  const placeName = table.has(PLACE) ? freeName(PLACE, "_scored", new Set(table.names)) : PLACE;
  const most = Math.min(MOST_ROWS, Math.ceil(MOST_CELLS / table.names.length));
  for (const notice of notices) {
    const earlier = kept.get(subjectOf(notice));
    const rows = notice.rows.slice(0, most - (earlier?.rowCount ?? 0));
    if (rows.length === 0) continue;
    const added = Table.of(rows.length, [
      [placeName, { type: "integer", values: Float64Array.from(rows, (row) => firstRow + row + 1) }],
      ...table.names.map((name) => [name, takeRows(table.column(name), rows)] as const),
    ]);
    kept.set(subjectOf(notice), joinBatches(earlier ? [earlier, added] : [added]));
  }
}
