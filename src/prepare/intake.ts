/** A model takes gathered columns as it does a file's own. This makes the table that has both. */
import { countBelow } from "../base/sort.ts";
import type { Table } from "../table/table.ts";
import type { Stage } from "./apply.ts";
import { lineageOf } from "./catalogue.ts";

/** `stages` start from `raw`, and none below the last group may change the rows. */
export async function intakeOf(raw: Table, stages: AsyncIterable<Stage> | Stage[]): Promise<Table> {
  let intake = raw;
  for await (const { step, table } of stages) {
    const { rows, gathers } = lineageOf(step);
    if (rows === "grouped") intake = table;
    else if (gathers)
      intake = intake.withColumns(gathers.columns.map(({ name }) => [name, table.column(name)]));
  }
  return intake;
}

/** Its rows that have these places in the file. A group has that of its first row. */
export function intakeRows(intake: Table, sourceRows: Int32Array): Table {
  const own = intake.sourceRows;
  return intake.take(sourceRows.map((row) => countBelow(own, row, false)));
}
