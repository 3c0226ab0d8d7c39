import { basename } from "node:path";
import { proposeKey } from "../../src/prepare/related/propose.ts";
import { missingCount } from "../../src/table/column.ts";
import type { Table } from "../../src/table/table.ts";
import type { Command } from "../command.ts";
import { readData } from "../files.ts";
import { printJson } from "../output.ts";
import { SAMPLE_FLAGS, withSample } from "../sample.ts";
import { TABLE_FLAGS, tablePaths } from "../tables.ts";

const shapeOf = (table: Table) => ({
  rows: table.rowCount,
  columns: table.names.map((name) => ({
    name,
    type: table.typeOf(name),
    missing: missingCount(table.column(name)),
  })),
});

export const inspect: Command = {
  name: "inspect",
  positionals: ["DATA"],
  flags: {
    table: { ...TABLE_FLAGS.table, help: "Also this table, and the key to join it on" },
    ...SAMPLE_FLAGS,
  },
  help: "Prints the row count and each column's type and missing count, as JSON.",

  async run(args) {
    const [dataPath] = args.positionals;
    const { table, notices } = await readData(dataPath, withSample(args));
    const tables = [];
    for (const [name, path] of tablePaths(args)) {
      const other = await readData(path, {});
      const key = await proposeKey({ name: basename(dataPath), table }, { name, table: other.table });
      const join = key && {
        step: { step: "join", table: name, on: key.on, otherOn: key.otherOn },
        matched: key.matches.matched,
        unmatched: table.rowCount - key.matches.matched,
      };
      tables.push({ name, ...shapeOf(other.table), notices: other.notices, join });
    }
    await printJson({ ...shapeOf(table), notices, ...(tables.length > 0 && { tables }) });
  },
};
