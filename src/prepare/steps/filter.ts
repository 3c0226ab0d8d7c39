import { namesIn, withExactNames } from "../../expression/columns.ts";
import { defineStep } from "../definition.ts";

export const filter = defineStep({
  schema: (z) => z.step("filter", { where: z.string() }),
  title: "Filter rows",
  describe: ({ where }) => where,
  async apply({ where }, table, { rowsWhere }) {
    const rows = await rowsWhere(where);
    return rows.length === table.rowCount ? table : table.take(rows);
  },
  lineage: ({ where }, names) => ({ rows: "fewer", reads: namesIn(where, names) }),
  renamed: (step, { expression }) => ({ ...step, where: expression(step.where) }),
  inModel: null,
  conditions: ({ where }, names) => [withExactNames(where, names)],
});
