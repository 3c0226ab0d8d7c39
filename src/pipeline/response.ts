/**
 * The last step of a regression, from what its model learnt to the target's own units:
 * scale × max(0, exp(learnt) − logShift) × exposure, each part only where it is declared.
 */
import { z } from "zod";
import { asNumbers, type Feature } from "../features/feature.ts";

export const responseSchema = z.strictObject({
  /** The model learnt the logarithm of the target plus this. */
  logShift: z.number().min(0).optional(),
  /** A prediction below 0 becomes 0. */
  isNonNegative: z.boolean(),
  /** Takes away the bias of the two above, so that totals come out right. */
  scale: z.number().gt(0),
  /** The model learnt a rate. `input` is among the pipeline's `features`, and no encoder reads it. */
  exposure: z.strictObject({ input: z.int().min(0), usual: z.number().gt(0) }).optional(),
});

export type Response = z.infer<typeof responseSchema>;

/** A missing exposure counts as the usual one, and a negative one as 0. */
export function exposuresOf(
  { input, usual }: NonNullable<Response["exposure"]>,
  columns: readonly Feature[],
) {
  return asNumbers(columns[input]).values.map((value) => (Number.isNaN(value) ? usual : Math.max(0, value)));
}

/** For one unit of exposure. */
export function rateOf(
  { logShift, isNonNegative, scale }: Omit<Response, "exposure">,
  learnt: number,
): number {
  const value = logShift === undefined ? learnt : Math.exp(learnt) - logShift;
  return scale * (isNonNegative ? Math.max(0, value) : value);
}

export function withResponse(response: Response, columns: readonly Feature[], learnt: Float64Array) {
  const exposures = response.exposure && exposuresOf(response.exposure, columns);
  return learnt.map((value, row) => rateOf(response, value) * (exposures?.[row] ?? 1));
}
