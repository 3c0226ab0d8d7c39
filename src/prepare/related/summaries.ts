/** What a join or a group can make of a key's rows. The page loads this too. */
import type { z } from "zod";
import { count, quote } from "../../base/words.ts";
import { COLUMN_TYPES, type ColumnType } from "../../table/column.ts";
import type { Schemas } from "../schemas.ts";

const AMOUNTS: readonly ColumnType[] = ["integer", "number", "boolean"];
const TIMES: readonly ColumnType[] = ["datetime", "integer", "number"];

/** `of` lists the types of column that it takes. */
export const SUMMARIES = {
  value: { label: "Value", help: "As it is, where a key's rows all have the same", of: COLUMN_TYPES },
  count: { label: "Count", help: "How many rows, or how many values of a column", of: COLUMN_TYPES },
  sum: { label: "Sum", help: "The total", of: AMOUNTS },
  mean: { label: "Mean", help: "The average", of: AMOUNTS },
  min: { label: "Least", help: "The smallest or earliest", of: TIMES },
  max: { label: "Greatest", help: "The largest or latest", of: TIMES },
  recency: { label: "Recency", help: "Days since the latest", of: TIMES },
  span: { label: "Span", help: "Days from the earliest to the latest", of: TIMES },
  commonest: { label: "Commonest", help: "The most frequent value", of: COLUMN_TYPES },
  distinct: { label: "Distinct", help: "How many different values", of: COLUMN_TYPES },
  last: { label: "Last", help: "That of the latest row", of: COLUMN_TYPES },
} satisfies Record<string, { label: string; help: string; of: readonly ColumnType[] }>;

export type SummaryKind = keyof typeof SUMMARIES;

export const summariesSchema = (z: Schemas) =>
  z
    .object({
      summary: z.enum(Object.keys(SUMMARIES) as SummaryKind[]),
      of: z.column().optional(),
      name: z.column().optional(),
    })
    .refine(({ summary, of }) => summary === "count" || of !== undefined, 'It needs a column, in "of"')
    .array()
    .optional();

/** One added column. Only a count of rows is `of` none. */
export type Summary = NonNullable<z.infer<ReturnType<typeof summariesSchema>>>[number];
export type NamedSummary = Summary & { name: string };

/** The keys of a join step, which are described in docs/reference/related-tables.md. */
export const joinKeys = (z: Schemas) => ({
  table: z.column(),
  on: z.column().array().min(1),
  otherOn: z.column().array().min(1).optional(),
  /** The main table's. False lets every row count. */
  time: z.column().or(z.literal(false)).optional(),
  otherTime: z.column().optional(),
  /** Whether dates are compared without their time of day. */
  byDay: z.boolean().optional(),
  exactKeys: z.boolean().optional(),
  columns: summariesSchema(z),
  /** How the other table's file is read. */
  read: z.readOptions.optional(),
});

export type JoinPlan = z.infer<z.ZodObject<ReturnType<typeof joinKeys>>>;
export type GroupPlan = { by: string[]; columns?: Summary[] };

export const isNamed = (summary: Summary): summary is NamedSummary => summary.name !== undefined;

export const isLookup = (summaries: readonly Summary[] = []) =>
  summaries.length > 0 && summaries.every(({ summary }) => summary === "value");

export function matchesText(table: string, { rows, matched }: { rows: number; matched: number }): string {
  if (matched === rows && rows > 1) return `All ${count(rows, "row")} match ${quote(table)}.`;
  const [found, lacking] = [matched, rows - matched].map((amount) => amount.toLocaleString("en-US"));
  return `${found} of ${count(rows, "row")} match ${quote(table)}, which leaves ${lacking} unmatched.`;
}
