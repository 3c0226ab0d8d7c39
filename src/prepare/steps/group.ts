import { count } from "../../base/words.ts";
import { defineStep } from "../definition.ts";
import { isNamed, summariesSchema } from "../related/summaries.ts";

export const group = defineStep({
  schema: (z) =>
    z.step("group", {
      by: z
        .column()
        .array()
        .min(1)
        .refine((names) => new Set(names).size === names.length, "One is repeated"),
      columns: summariesSchema(z),
    }),
  title: "Group and summarise",
  describe: ({ by, columns }) =>
    `by ${by.join(", ")}${columns ? `; ${count(columns.length, "column")}` : ""}`,
  settle: (step, { settleGroup }) => settleGroup(step),
  apply: (step, _, { group }) => group(step),
  lineage: ({ by, columns = [] }) => ({
    rows: "grouped",
    reads: [...new Set([...by, ...columns.flatMap(({ of }) => of ?? [])])],
    gathers: { keys: by, columns: columns.filter(isNamed) },
  }),
  renamed: (step, { column, columns }) => ({
    ...step,
    by: columns(step.by),
    ...(step.columns && {
      columns: step.columns.map((made) => (made.of === undefined ? made : { ...made, of: column(made.of) })),
    }),
  }),
  inModel: null,
  narrowed: (step, isThere) => ({
    ...step,
    columns: step.columns?.filter(({ of }) => of === undefined || isThere(of)),
  }),
});
