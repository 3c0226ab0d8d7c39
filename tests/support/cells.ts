import { cellText, isMissing } from "../../src/table/column.ts";

/** A column as plain values: null for missing, and ISO text for a datetime. */
export function cellsOf(column) {
  return Array.from(column.codes ?? column.values, (value, row) => {
    if (isMissing(column, row)) return null;
    if (column.type === "boolean") return value === 1;
    return column.type === "text" || column.type === "datetime" ? cellText(column, row) : value;
  });
}

export function cellsByName(table) {
  return Object.fromEntries(table.names.map((name) => [name, cellsOf(table.column(name))]));
}
