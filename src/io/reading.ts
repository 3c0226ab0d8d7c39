import { z } from "zod";
import type { Notice } from "../base/notice.ts";
import type { MemoryBudget } from "../platform/memory.ts";
import type { Pool } from "../platform/pool.ts";
import { COLUMN_TYPES } from "../table/column.ts";

const decimalMark = z.enum([".", ","]);
export type DecimalMark = z.infer<typeof decimalMark>;

/** False reads a quote as any other character. "single" is for 'a, b', and "backslash" for "a \"b\"". */
export const quotesSchema = z.union([z.boolean(), z.enum(["single", "backslash"])]);

/** How a file was written. */
export const dialectSchema = z.strictObject({
  delimiter: z.string().min(1),
  decimal: decimalMark,
  encoding: z.string().min(1),
  header: z.boolean(),
  quotes: quotesSchema.optional(),
  rowNames: z.boolean().optional(),
});
export type Dialect = z.infer<typeof dialectSchema>;

/** All that decides a cell's value beside its own text. A model keeps it, to read new files the same way. */
export const columnReadingSchema = z.strictObject({
  name: z.string(),
  type: z.enum(COLUMN_TYPES),
  /** The spellings of a missing value, beside the empty cell. */
  missing: z.array(z.string()),
  decimal: decimalMark.optional(),
  /** Absent when no cell showed an order. */
  dayFirst: z.boolean().optional(),
  /** These four are as the reading options of the same names. When absent, they are false and 1969. */
  yearFirst: z.boolean().optional(),
  earliestYear: z.int().optional(),
  localTime: z.boolean().optional(),
  tidyText: z.boolean().optional(),
  /** Whether a date may be a number, such as 45376. */
  dateNumbers: z.boolean().optional(),
  /** Of numbers that had a percent sign: 40% is 40. */
  unit: z.literal("%").optional(),
  /** A model adds these two: the extremes of numbers, and the levels of text that its steps read, where they are few. */
  range: z.strictObject({ min: z.number(), max: z.number() }).optional(),
  levels: z.array(z.string()).optional(),
  /** Of false and true. */
  spellings: z.tuple([z.string(), z.string()]).optional(),
});
export type ColumnReading = z.infer<typeof columnReadingSchema>;

/** What the user settled for one column. */
export type ColumnChoices = Partial<ColumnReading> & { name: string; alsoMissing?: string[] };

export interface Inference {
  /** Of type "number" for whole numbers too, unless "integer" was chosen. */
  reading: ColumnReading;
  notices: Notice[];
  /** The cells that the reading makes missing. */
  strays?: Set<string>;
}

export interface ReadControl {
  signal?: AbortSignal;
  /** Never goes back, and ends at 1. */
  onProgress?(fraction: number): void;
  /** A large file is read on threads of this pool's kind and number. The pool itself is left alone. */
  pool?: Pool;
  /** The memory that is left for the table, if not all of it. */
  budget?: MemoryBudget;
  /** How much of the file a thread takes at a time. It never changes the result. */
  pieceBytes?: number;
}

/** Each report redraws the page, which takes time from the reading. */
const PROGRESS_STEP = 0.04;

/** A file may be read twice, which must not show as progress lost. */
export function onlyForwards({ onProgress, ...control }: ReadControl): ReadControl {
  let reached = 0;
  return {
    ...control,
    onProgress(fraction) {
      if (fraction > reached && (reached === 0 || fraction === 1 || fraction >= reached + PROGRESS_STEP))
        onProgress?.((reached = fraction));
    },
  };
}
