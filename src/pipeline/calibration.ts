/** Platt scaling for two classes, and temperature scaling for more. See docs/reference/learners.md. */
import { z } from "zod";

export const calibrationSchema = z.strictObject({
  /** Multiplies the log-odds, or with several classes each logarithm of a probability. */
  slope: z.number().gt(0).max(100),
  /** Is then added to the log-odds. 0 with several classes. */
  intercept: z.number(),
});

export type Calibration = z.infer<typeof calibrationSchema>;

/** Added to a probability before its logarithm: a forest says 0 where it means "seldom". */
export const SOFTENING = 1e-6;

export const logOddsOf = (chance: number) => Math.log((chance + SOFTENING) / (1 - chance + SOFTENING));

/** `width` is the count of numbers in a row of `predictions`. */
export function calibrated({ slope, intercept }: Calibration, predictions: Float64Array, width: number) {
  if (width === 1)
    return predictions.map((chance) => 1 / (1 + Math.exp(-slope * logOddsOf(chance) - intercept)));
  const powers = predictions.map((chance) => (chance + SOFTENING) ** slope);
  for (let first = 0; first < powers.length; first += width) {
    const row = powers.subarray(first, first + width);
    const total = row.reduce((sum, power) => sum + power);
    for (let label = 0; label < width; label++) row[label] /= total;
  }
  return powers;
}
