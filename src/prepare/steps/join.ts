import { count } from "../../base/words.ts";
import { defineStep } from "../definition.ts";
import { isLookup, isNamed, joinKeys } from "../related/summaries.ts";

export const join = defineStep({
  schema: (z) => z.step("join", joinKeys(z)),
  title: "Join a table",
  describe: ({ table, on, otherOn = on, time, otherTime, columns }) =>
    [
      `${table} on ${on.map((name, at) => (name === otherOn[at] ? name : `${name} = ${otherOn[at]}`)).join(", ")}`,
      time && otherTime && `${otherTime} before ${time}`,
      columns &&
        (isLookup(columns) ? count(columns.length, "column") : count(columns.length, "summary", "summaries")),
    ]
      .filter(Boolean)
      .join("; "),
  settle: (step, { settleJoin }) => settleJoin(step),
  apply: (step, _, { join }) => join(step),
  lineage: ({ table, on, time, columns = [] }) => ({
    rows: "same",
    reads: time ? [...on, time] : on,
    gathers: { table, keys: on, columns: columns.filter(isNamed) },
  }),
  renamed(step, { column, added }) {
    const on = step.on.map(column);
    return {
      ...step,
      on,
      ...(on.some((name, at) => name !== step.on[at]) && { otherOn: step.otherOn ?? step.on }),
      ...(step.time && { time: column(step.time) }),
      ...(step.columns && {
        columns: step.columns.map((made) => (isNamed(made) ? { ...made, name: added(made.name) } : made)),
      }),
    };
  },
  inModel: null,
});
