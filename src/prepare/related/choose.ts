/** The summaries that a silent step makes, and what they are called. */
import { InputError } from "../../base/errors.ts";
import { hasWord, quote } from "../../base/words.ts";
import { missingCount, type Column } from "../../table/column.ts";
import { countDistinct } from "../../table/distinct.ts";
import { levelCounts } from "../../table/levels.ts";
import type { Table } from "../../table/table.ts";
import type { NamedSummary, Summary, SummaryKind } from "./summaries.ts";

export const namesKey = (name: string) =>
  hasWord("id|uuid|key|code|sku|zip|postcode")(name) || /[a-z]ID$|(^|[_ ])(no|nr|number)$/.test(name);

/** In fewer rows, any column may be all different. */
const LEAST_ROWS_TO_TELL = 50;

export const distinctCount = (column: Column) =>
  column.type === "text"
    ? levelCounts(column).reduce((used, rows) => used + Number(rows > 0), 0)
    : countDistinct(column.values);

function usualKinds(table: Table, name: string): SummaryKind[] {
  const column = table.column(name);
  const filled = table.rowCount - missingCount(column);
  if (filled === 0 && table.rowCount > 0) return [];
  if (column.type === "datetime") return ["recency", "span"];
  if (column.type === "boolean") return ["sum", "mean"];
  if (column.type === "number" || (column.type === "integer" && !namesKey(name)))
    return ["sum", "mean", "min", "max"];
  const share = filled < LEAST_ROWS_TO_TELL ? 0 : distinctCount(column) / filled;
  // A row's own number says no more than the count, and a level that seldom repeats is no use to a model.
  return share > 0.95 ? [] : share > 0.5 ? ["distinct"] : ["commonest", "distinct"];
}

/** `withLast` adds each column's latest value, as a price in force. */
export function usualSummaries(table: Table, names: readonly string[], withLast = false): Summary[] {
  const ofColumns = names.flatMap((of) => {
    const kinds = usualKinds(table, of);
    const hasLast = withLast && (kinds.includes("mean") || kinds.includes("commonest"));
    return [...kinds, ...(hasLast ? ["last" as const] : [])].map((summary) => ({ summary, of }));
  });
  return [{ summary: "count" }, ...ofColumns];
}

/** Names that differ in more than case, as Spark needs. A value keeps its column's name if that is free. */
export function named(summaries: readonly Summary[], used: Iterable<string>, table?: string): NamedSummary[] {
  const given = new Set(used);
  for (const { name } of summaries) {
    if (name === undefined) continue;
    if (given.has(name)) throw new InputError(`There is already a column ${quote(name)}.`);
    given.add(name);
  }
  const taken = new Set([...given].map((name) => name.toLowerCase()));
  const isFree = (name: string) => !taken.has(name.toLowerCase());
  return summaries.map(({ summary, of, name }) => {
    if (name === undefined) {
      const stem = [table, of, summary !== "value" && summary].filter(Boolean).join("_");
      name = summary === "value" && isFree(of!) ? of! : stem;
      for (let number = 2; !isFree(name); number++) name = `${stem}_${number}`;
      taken.add(name.toLowerCase());
    }
    return { summary, ...(of !== undefined && { of }), name };
  });
}
