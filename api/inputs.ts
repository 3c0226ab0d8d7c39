/** A model's inputs from rows that are already in memory, read as those of a file are. */
import { InputError } from "../src/base/errors.ts";
import { quote } from "../src/base/words.ts";
import type { StoredColumn } from "../src/io/cells/stored.ts";
import type { ReadResult } from "../src/io/read-table.ts";
import type { ColumnReading, Dialect } from "../src/io/reading.ts";
import { gathererFor, needsOf, type GivenTables } from "../src/pipeline/gathering.ts";
import { InputReader } from "../src/pipeline/inputs.ts";
import { headingsFor } from "../src/pipeline/spellings.ts";
import { datetimeText } from "../src/table/column.ts";
import { Dictionary } from "../src/table/levels.ts";
import { Table } from "../src/table/table.ts";

export type Sought = Parameters<typeof gathererFor>[0] & { dialect: Dialect };

export interface Joining {
  tables?: GivenTables;
  signal?: AbortSignal;
}

async function inputsOf(
  model: Sought,
  { rowCount, names }: Pick<Table, "rowCount" | "names">,
  columnOf: (heading: string, reading: ColumnReading) => StoredColumn,
  lack: string,
  { tables, signal }: Joining,
) {
  const gatherer = await gathererFor(model, names, tables, signal);
  const readings = new Map(gatherer.sought.inputs.map((reading) => [reading.name, reading]));
  const found = [...headingsFor([...readings.keys()], names)];
  const columns = new Map(found.map(([name, heading]) => [heading, columnOf(heading, readings.get(name)!)]));
  const rows = { names, delimiter: model.dialect.delimiter, start: [], again: () => [columns] };
  const reader = new InputReader({ ...model, ...gatherer.sought }, rows).require(lack);
  const typed = Table.of(rowCount, await reader.read(columns));
  const batch = await gatherer.gather({ typed, spelt: Table.of(rowCount, []) });
  return { ...batch, notices: [...reader.notices(), ...gatherer.notices()] };
}

/** `mark` is that of a column of numbers. A fourth decimal keeps 1.234 from passing for thousands. */
function textOf(value: unknown, mark: string | undefined, key: string, row: number): string | null {
  if (value === null || value === undefined || Number.isNaN(value)) return null;
  if (typeof value === "number" && mark)
    return String(value)
      .replace(/\.\d{3}$/, "$&0")
      .replace(".", mark);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? null : datetimeText(value.getTime());
  if (["string", "number", "boolean", "bigint"].includes(typeof value)) return String(value);
  throw new InputError(
    `In rows[${row}], ${quote(key)} must be a string, a number, a boolean, a Date or null.`,
  );
}

/** A class's getters count as keys; what every object inherits, such as `constructor`, does not. */
const hasKey = (row: object, name: string) =>
  Object.hasOwn(row, name) || (name in row && !(name in Object.prototype));

export function inputsFromRows(model: Sought, rows: readonly object[], joining: Joining = {}) {
  const odd = rows.findIndex((row) => typeof row !== "object" || row === null || Array.isArray(row));
  if (odd >= 0) throw new InputError(`rows[${odd}] must be an object with a key for each column.`);
  const known = new Set([...model.inputs, ...needsOf(model).inputs].map(({ name }) => name));
  const exact = [...known].filter((name) => rows.length === 0 || rows.some((row) => hasKey(row, name)));
  const names = [...new Set([...exact, ...(exact.length < known.size ? rows.flatMap(Object.keys) : [])])];
  function columnOf(key: string, { decimal }: ColumnReading): StoredColumn {
    const dictionary = new Dictionary();
    const codes = Int32Array.from(rows, (row, at) =>
      dictionary.codeOf(hasKey(row, key) ? textOf(Reflect.get(row, key), decimal, key, at) : null),
    );
    return { type: "text", codes, levels: dictionary.levels };
  }
  const lack = "which no row has (null is a missing value)";
  return inputsOf(model, { rowCount: rows.length, names }, columnOf, lack, joining);
}

export function inputsFromTable(model: Sought, { table, readings }: ReadResult, joining: Joining = {}) {
  const units = new Map(readings.map(({ name, unit }) => [name, unit]));
  const columnOf = (name: string) => ({ ...table.column(name), unit: units.get(name) });
  return inputsOf(model, table, columnOf, "which the table lacks", joining);
}
