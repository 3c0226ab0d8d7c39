import { z } from "zod";
import { COLUMN_TYPES } from "../table/column.ts";
import { byName } from "../base/by-name.ts";
import { quotesSchema } from "./reading.ts";

const decimalMark = z.enum([".", ","]);

/** Overrides of what the reader detects. */
export const readOptionsSchema = z.strictObject({
  /** Any text, or "spaces" for columns that are aligned with spaces. */
  delimiter: z.string().min(1).optional(),
  quotes: quotesSchema.optional(),
  /** How many lines stand above the header, or above the first row. */
  titleLines: z.int().min(0).optional(),
  /** How many rows to leave out below the header, such as units, and at the end. Either is otherwise detected. */
  skipRows: z.strictObject({ first: z.int().min(0).optional(), last: z.int().min(0).optional() }).optional(),
  /** For every column, or column by column. */
  decimal: z.union([decimalMark, byName(decimalMark)]).optional(),
  encoding: z.string().min(1).optional(),
  header: z.boolean().optional(),
  /** Where the rows have more cells than the header: whether the first column lacks a heading, and not the last. */
  rowNames: z.boolean().optional(),
  /** Of an Excel workbook, by name. */
  sheet: z.string().optional(),
  /** True reads a workbook's cells without their formats and merges: 40% is 0.4, and 00501 is 501. */
  asStored: z.boolean().optional(),
  /** One file of a zip archive or of several, by its name there. */
  file: z.string().optional(),
  /** Whether 04/03/2024 is in March: for every column, or column by column. */
  dayFirst: z.union([z.boolean(), byName(z.boolean())]).optional(),
  /** Whether 24-03-25 is in 2024. */
  yearFirst: byName(z.boolean()).optional(),
  /** The first of the hundred years that two digits stand for. */
  earliestYear: byName(z.int().min(1000).max(9000)).optional(),
  /** False converts times that have an offset to UTC. */
  localTime: byName(z.boolean()).optional(),
  /** False keeps invisible characters around a cell, and its Unicode form. */
  tidyText: byName(z.boolean()).optional(),
  /** The spellings of a missing value, beside the empty cell: for every column, or column by column. */
  missing: z.union([z.array(z.string()), byName(z.array(z.string()))]).optional(),
  /** Likewise, but beside the usual spellings. */
  alsoMissing: z.union([z.array(z.string()), byName(z.array(z.string()))]).optional(),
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
