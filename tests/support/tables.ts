import { Table } from "../../src/table/table.ts";

/** A column from plain values; null is missing. */
export function columnOf(cells) {
  const first = cells.find((cell) => cell !== null);
  if (typeof first === "string") {
    const levels = [...new Set(cells.filter((cell) => cell !== null))];
    const codeOf = new Map(levels.map((level, code) => [level, code]));
    return { type: "text", levels, codes: Int32Array.from(cells, (cell) => codeOf.get(cell) ?? -1) };
  }
  const values = Float64Array.from(cells, (cell) => (cell === null ? NaN : Number(cell)));
  if (typeof first === "boolean") return { type: "boolean", values, spellings: ["false", "true"] };
  return {
    type: cells.every((cell) => cell === null || Number.isInteger(cell)) ? "integer" : "number",
    values,
  };
}

/** `tableOf({ x: [1, 2], colour: ["red", null] })`. */
export function tableOf(columns) {
  const entries = Object.entries(columns);
  return Table.of(
    entries[0][1].length,
    entries.map(([name, cells]) => [name, columnOf(cells)]),
  );
}
