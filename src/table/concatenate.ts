import { concatenate } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import { quote } from "../base/words.ts";
import type { Column } from "./column.ts";
import { Table } from "./table.ts";

function append(name: string, first: Column, second: Column): Column {
  if (first.type === "text" && second.type === "text") {
    const levels = [...first.levels];
    const codeOf = new Map(levels.map((level, code) => [level, code]));
    const recoded = second.levels.map((level) => codeOf.get(level) ?? levels.push(level) - 1);
    const codes = concatenate([first.codes, second.codes.map((code) => recoded[code] ?? -1)]);
    return { type: "text", codes, levels };
  }
  const areNumbers = [first, second].every(({ type }) => type === "integer" || type === "number");
  if (first.type === "text" || second.type === "text" || (first.type !== second.type && !areNumbers)) {
    throw new InputError(
      `The column ${quote(name)} is ${first.type} in one file and ${second.type} in the other.`,
    );
  }
  const values = concatenate([first.values, second.values]);
  return first.type === second.type ? { ...first, values } : { ...first, type: "number", values };
}

/** The named columns, with the second table's rows below the first's. */
export function concatenateTables(first: Table, second: Table, names: readonly string[]): Table {
  return Table.of(
    first.rowCount + second.rowCount,
    names.map((name) => [name, append(name, first.column(name), second.column(name))]),
  );
}
