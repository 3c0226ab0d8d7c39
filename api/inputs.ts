/** A model's inputs from rows that are already in memory, read by the rules that it keeps for files. */
import { InputError } from "../src/base/errors.ts";
import type { Notice } from "../src/base/notice.ts";
import { quote, quoteList, suggestion } from "../src/base/words.ts";
import { CellReader } from "../src/io/cells/cell-reader.ts";
import { typedColumn } from "../src/io/cells/collectors.ts";
import { withoutOptionAdvice } from "../src/io/option-hint.ts";
import { scoringParser } from "../src/io/read-for-scoring.ts";
import type { ColumnReading } from "../src/io/reading.ts";
import type { Pipeline } from "../src/pipeline/pipeline.ts";
import { datetimeText, isMissing, type Column, type ColumnType } from "../src/table/column.ts";
import { Dictionary } from "../src/table/levels.ts";
import { Table } from "../src/table/table.ts";

export interface Inputs {
  typed: Table;
  notices: Notice[];
}

/** One input while it is read. */
class Input {
  readonly reader: CellReader;
  private readonly mark: string;

  constructor(
    readonly reading: ColumnReading,
    { dialect }: Pipeline,
  ) {
    this.reader = new CellReader(reading, scoringParser(reading, dialect.delimiter, dialect));
    this.mark = isNumeric(reading.type) ? (reading.decimal ?? dialect.decimal) : ".";
  }

  /** As the training file would have spelt it: after one with decimal commas, "1.234" would be 1234. */
  spell(value: number): string {
    return String(value).replace(".", this.mark);
  }

  read(rowCount: number, textAt: (row: number) => string | null): Column {
    const dictionary = new Dictionary();
    const codes = new Int32Array(rowCount).map((_, row) => dictionary.codeOf(textAt(row)));
    return typedColumn({ type: "text", codes, levels: dictionary.levels }, this.reader);
  }
}

const isNumeric = (type: ColumnType) => type === "integer" || type === "number";

function inputsOf(pipeline: Pipeline, rowCount: number, columnFor: (input: Input) => Column): Inputs {
  const inputs = pipeline.inputs.map((reading) => new Input(reading, pipeline));
  const columns = inputs.map((input) => [input.reading.name, columnFor(input)] as const);
  const notices = inputs
    .flatMap(({ reader }) => reader.notices())
    .map((notice) => ({ ...notice, message: withoutOptionAdvice(notice.message) }));
  return { typed: Table.of(rowCount, columns), notices };
}

function requireInputs({ inputs }: Pipeline, has: (name: string) => boolean, names: string[], lack: string) {
  const absent = inputs.map(({ name }) => name).filter((name) => !has(name));
  if (absent.length === 0) return;
  const spare = names.filter((name) => !inputs.some((input) => input.name === name));
  throw new InputError(`The model needs ${quoteList(absent, 8)}, ${lack}.${suggestion(absent[0], spare)}`);
}

function textOf(value: unknown, input: Input, row: number): string | null {
  if (value === null || value === undefined || Number.isNaN(value)) return null;
  if (typeof value === "number") return input.spell(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? null : datetimeText(value.getTime());
  if (typeof value === "string" || typeof value === "boolean" || typeof value === "bigint")
    return String(value);
  throw new InputError(
    `In rows[${row}], ${quote(input.reading.name)} must be a string, a number, a boolean, a Date or null.`,
  );
}

/** A class's getters count as keys; what every object inherits, such as `constructor`, does not. */
const hasKey = (row: object, name: string) =>
  Object.hasOwn(row, name) || (name in row && !(name in Object.prototype));

export function inputsFromRows(pipeline: Pipeline, rows: readonly object[]): Inputs {
  const odd = rows.findIndex((row) => typeof row !== "object" || row === null || Array.isArray(row));
  if (odd >= 0) throw new InputError(`rows[${odd}] must be an object with a key for each column.`);
  if (rows.length > 0) {
    const has = (name: string) => rows.some((row) => hasKey(row, name));
    requireInputs(pipeline, has, Object.keys(rows[0]), "which no row has (null is a missing value)");
  }
  return inputsOf(pipeline, rows.length, (input) => {
    const { name } = input.reading;
    return input.read(rows.length, (at) =>
      hasKey(rows[at], name) ? textOf(Reflect.get(rows[at], name), input, at) : null,
    );
  });
}

function fromColumn(column: Column, rowCount: number, input: Input): Column {
  const { reading, reader } = input;
  if (column.type === "text") return typedColumn(column, reader);
  if (column.type === reading.type && column.type !== "boolean" && reader.keepsEveryNumber) return column;
  return input.read(rowCount, (row) => {
    if (isMissing(column, row)) return null;
    const value = column.values[row];
    if (column.type === "boolean") return column.spellings[value];
    if (column.type === "datetime") return datetimeText(value);
    return (reading.type === "text" && column.written?.get(value)) || input.spell(value);
  });
}

export function inputsFromTable(pipeline: Pipeline, table: Table): Inputs {
  requireInputs(pipeline, (name) => table.has(name), table.names, "which the table lacks");
  return inputsOf(pipeline, table.rowCount, (input) =>
    fromColumn(table.column(input.reading.name), table.rowCount, input),
  );
}
