import { z } from "zod";
import { COLUMN_TYPES } from "../table/column.ts";
import { byName } from "../base/by-name.ts";

/** Overrides of what the reader detects. */
export const readOptionsSchema = z.strictObject({
  delimiter: z.string().min(1).optional(),
  decimal: z.enum([".", ","]).optional(),
  encoding: z.string().min(1).optional(),
  header: z.boolean().optional(),
  /** Whether 04/03/2024 is in March: for every column, or column by column. */
  dayFirst: z.union([z.boolean(), byName(z.boolean())]).optional(),
  /** The spellings of a missing value, beside the empty cell: for every column, or column by column. */
  missing: z.union([z.array(z.string()), byName(z.array(z.string()))]).optional(),
  types: byName(z.enum(COLUMN_TYPES)).optional(),
  /** Only a seeded sample of the rows: exactly `rows` of them, or each with the chance `fraction`. */
  sample: z
    .strictObject({
      rows: z.int().positive().optional(),
      fraction: z.number().positive().max(1).optional(),
      seed: z.int().optional(),
    })
    .refine(({ rows, fraction }) => (rows === undefined) !== (fraction === undefined), {
      error: "give either rows or fraction",
    })
    .optional(),
});

export type ReadOptions = z.infer<typeof readOptionsSchema>;
