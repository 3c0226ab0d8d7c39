/** Reads a new file as a model's training file was read, so that no cell's value depends on the other rows. */
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { pause } from "../base/pause.ts";
import { quoteList, suggestion } from "../base/words.ts";
import type { Column } from "../table/column.ts";
import { Table } from "../table/table.ts";
import { CellReader, parserFor, trimmingNotices, type Parse } from "./cells/cell-reader.ts";
import { TextCollector, typedColumn } from "./cells/collectors.ts";
import { dressedNumber, otherMark, plainNumber } from "./cells/numbers.ts";
import { columnNames } from "./column-names.ts";
import { detectLayout, layoutWithNames, layoutWithoutHeader, type Layout } from "./csv/layout.ts";
import { scanRows } from "./csv/rows.ts";
import { withText, type TextFile } from "./csv/text.ts";
import { onlyForwards, type ColumnReading, type Dialect, type ReadControl } from "./reading.ts";

export { columnReadingSchema, dialectSchema } from "./reading.ts";
export type { ColumnReading, Dialect };

export interface ScoringControl extends ReadControl {
  /** Read those of the columns that the file has; it must have one. */
  mayLackColumns?: boolean;
}

export interface ScoringInput {
  /** The needed columns. */
  typed: Table;
  /** Every column of the same rows, as text, exactly as the file spelt it. */
  spelt: Table;
  notices: Notice[];
}

/** The encodings that a file shows by itself. Any other was chosen for the training file, and holds again. */
const DETECTED_ENCODINGS = ["utf-8", "utf-16le", "utf-16be", "windows-1252"];

function layoutFor(sample: string, needed: readonly string[], trained: Dialect): Layout {
  const named = layoutWithNames(sample, needed, trained.delimiter);
  if (trained.header) return named ?? detectLayout(sample, { header: true });
  if (named && needed.every((name) => named.header?.some((cell) => cell.trim() === name))) return named;
  const leastWidth = needed.reduce((width, name) => Math.max(width, Number(name.slice(1))), 1);
  return layoutWithoutHeader(sample, leastWidth, trained.delimiter);
}

/** Either decimal mark is read. Only a cell such as 1,234 needs a preference, and the delimiter gives it. */
function scoringParser(reading: ColumnReading, delimiter: string, trained: Dialect): Parse {
  if (reading.type !== "integer" && reading.type !== "number") return parserFor(reading);
  const sameKind = delimiter === trained.delimiter;
  const mark = !sameKind && delimiter === "," ? "." : (reading.decimal ?? trained.decimal);
  const commaIsDecimal = !sameKind && delimiter === ";";
  return (text) => {
    let value = commaIsDecimal ? plainNumber(text, ",") : NaN;
    if (Number.isNaN(value)) value = dressedNumber(text, mark);
    return Number.isNaN(value) ? dressedNumber(text, otherMark(mark)) : value;
  };
}

function requireColumns(needed: readonly string[], names: readonly string[]): void {
  const present = new Set(names);
  const absent = needed.filter((name) => !present.has(name));
  if (absent.length === 0) return;
  const spare = names.filter((name) => !needed.includes(name));
  const hint = suggestion(absent[0], spare) || ` Its columns are ${quoteList(names, 8)}.`;
  const columns = absent.length === 1 ? "column" : "columns";
  throw new InputError(
    `The model needs the ${columns} ${quoteList(absent, 8)}, which the file lacks.${hint}`,
  );
}

async function readText(
  text: TextFile,
  readings: readonly ColumnReading[],
  trained: Dialect,
  { mayLackColumns, ...control }: ScoringControl,
): Promise<ScoringInput> {
  const needed = readings.map(({ name }) => name);
  const layout = layoutFor(text.sample, needed, trained);
  const names = columnNames(layout.header, layout.width);
  const present = readings.filter(({ name }) => names.includes(name));
  if (!mayLackColumns || present.length === 0) requireColumns(needed, names);

  const collectors = names.map((_, position) => new TextCollector({ position }));
  const { rowCount, notices } = await scanRows(text, layout, collectors, { ...control, keepEmptyRows: true });
  const spelt = new Map(names.map((name, position) => [name, collectors[position].drain()]));

  const readers = present.map(
    (reading) => new CellReader(reading, scoringParser(reading, layout.delimiter, trained)),
  );
  const typed = new Map<string, Column>();
  for (const reader of readers) {
    typed.set(reader.reading.name, typedColumn(spelt.get(reader.reading.name)!, reader));
    await pause(control.signal);
  }
  return {
    typed: Table.of(rowCount, typed),
    spelt: Table.of(rowCount, spelt),
    notices: [...notices, ...trimmingNotices(readers), ...readers.flatMap((reader) => reader.notices())],
  };
}

export function readForScoring(
  file: Blob,
  readings: readonly ColumnReading[],
  trainedDialect: Dialect,
  control: ScoringControl = {},
): Promise<ScoringInput> {
  const { encoding } = trainedDialect;
  const steady = { ...control, ...onlyForwards(control) };
  return withText(file, DETECTED_ENCODINGS.includes(encoding) ? undefined : encoding, (text) =>
    readText(text, readings, trainedDialect, steady),
  );
}
