import { concatenate } from "../base/arrays.ts";
import type { Column, NumberColumn, TextColumn } from "../table/column.ts";
import { Dictionary } from "../table/levels.ts";
import { Table } from "../table/table.ts";

const NOT_MET = -2;

function joinTexts(parts: readonly TextColumn[]): TextColumn {
  const dictionary = new Dictionary();
  const recoded = parts.map(({ codes, levels }) => {
    const known = new Int32Array(levels.length).fill(NOT_MET);
    return codes.map((code) => {
      if (code >= 0 && known[code] === NOT_MET) known[code] = dictionary.codeOf(levels[code]);
      return code < 0 ? -1 : known[code];
    });
  });
  return { type: "text", codes: concatenate(recoded), levels: dictionary.levels };
}

function joinColumns(parts: readonly Column[]): Column {
  const [first] = parts;
  if (first.type === "text") return joinTexts(parts as TextColumn[]);
  return { ...first, values: concatenate(parts.map((part) => (part as NumberColumn).values)) };
}

/** Batches of one shape as one table. It holds on to nothing of them, not even the texts of rows that were left out. */
export function joinBatches(batches: readonly Table[]): Table {
  return Table.of(
    batches.reduce((sum, { rowCount }) => sum + rowCount, 0),
    batches[0].names.map((name) => [name, joinColumns(batches.map((batch) => batch.column(name)))]),
  );
}
