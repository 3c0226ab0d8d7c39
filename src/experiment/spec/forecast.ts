import { z } from "zod";
import { LIMITS } from "../../base/limits.ts";
import { PERIOD_NAMES } from "./defaults.ts";

export const METHOD_NAMES = ["naive", "smoothing", "theta", "boosting", "blend"] as const;
export type MethodName = (typeof METHOD_NAMES)[number];

const columnName = z.string().min(1);

/** Whatever is absent is found from the data. */
export const forecastSchema = z.strictObject({
  time: columnName.optional(),
  /** The columns that tell series apart. */
  series: z.array(columnName).optional(),
  /** In periods. */
  horizon: z.int().min(1).max(LIMITS.horizon).optional(),
  period: z.enum(PERIOD_NAMES).optional(),
  /** Their lengths, in periods. */
  seasons: z.array(z.number().min(2).max(LIMITS.season)).max(2).optional(),
  /** What becomes of several rows in one period. */
  combine: z.enum(["sum", "mean", "count"]).optional(),
  /** What a period with no row means. */
  gaps: z.enum(["zero", "unknown"]).optional(),
  /** What becomes of a series that stops before the others. */
  ended: z.enum(["skip", "forecast"]).optional(),
  /** The columns whose future values are used. */
  known: z.array(columnName).optional(),
  method: z.enum(METHOD_NAMES).optional(),
});

export type ForecastSpec = z.infer<typeof forecastSchema>;
