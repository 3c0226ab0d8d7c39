import { readTable } from "../../src/io/read-table.ts";
import { isMissing, type Column } from "../../src/table/column.ts";
import type { Command } from "../command.ts";
import { openFile } from "../files.ts";
import { printJson } from "../output.ts";

function missingCount(column: Column, rowCount: number): number {
  let missing = 0;
  for (let row = 0; row < rowCount; row++) if (isMissing(column, row)) missing++;
  return missing;
}

export const inspect: Command = {
  name: "inspect",
  positionals: ["DATA"],
  flags: {},
  help: "Prints the row count and each column's type and missing count, as JSON.",

  async run({ positionals: [path] }) {
    const { table, notices } = await readTable(await openFile(path));
    const columns = table.names.map((name) => ({
      name,
      type: table.typeOf(name),
      missing: missingCount(table.column(name), table.rowCount),
    }));
    await printJson({ rows: table.rowCount, columns, notices });
  },
};
