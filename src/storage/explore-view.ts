/** What the Explore screen showed. The type checker holds this to the screen's own types. */
import { z } from "zod";

const kind = z.enum(["histogram", "bar", "line", "area", "pie", "box", "scatter", "target", "correlation"]);
const stretches = ["minute", "hour", "day", "week", "month", "quarter", "year"] as const;
const text = z.string();

const choice = z
  .object({
    value: text,
    by: text,
    split: text,
    size: text,
    aggregate: z.enum(["count", "sum", "mean", "median", "min", "max"]),
    period: z.enum(["", ...stretches, "hour of day", "day of week", "month of year"]),
    order: z.enum(["commonest", "largest", "name"]),
    layout: z.enum(["beside", "stacked", "shares"]),
    outliers: z.boolean(),
    most: text,
    bins: text,
    valueFrom: text,
    valueTo: text,
    byFrom: text,
    byTo: text,
    opacity: z.number(),
    radius: z.number(),
    columns: z.array(text),
    start: z.int().min(0),
    filter: text,
  })
  .partial();

export const exploreSchema = z.object({
  tab: text,
  raw: z.boolean(),
  column: text.optional(),
  columnFilter: text,
  studio: z.object({ kind, choices: z.partialRecord(kind, choice) }),
});
