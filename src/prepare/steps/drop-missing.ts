import { indicesWhere } from "../../base/arrays.ts";
import { quotedName } from "../../expression/columns.ts";
import { isMissing } from "../../table/column.ts";
import { defineStep } from "../definition.ts";

export const dropMissing = defineStep({
  schema: (z) => z.step("dropMissing", { columns: z.column().array().optional() }),
  title: "Drop rows with missing values",
  describe: ({ columns }) => columns?.join(", ") ?? "any column",
  apply(step, table) {
    const columns = (step.columns ?? table.names).map((name) => table.column(name));
    const rows = indicesWhere(table.rowCount, (row) => !columns.some((column) => isMissing(column, row)));
    return rows.length === table.rowCount ? table : table.take(rows);
  },
  lineage: ({ columns }, names) => ({ rows: "fewer", reads: columns ?? [...names] }),
  renamed: (step, { columns }) => (step.columns ? { ...step, columns: columns(step.columns) } : step),
  inModel: null,
  conditions: ({ columns }, names) => (columns ?? names).map((name) => `${quotedName(name)} IS NOT NULL`),
});
