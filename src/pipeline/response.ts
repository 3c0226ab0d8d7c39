/**
 * The last step of a regression, from what its model learnt to the target's own units:
 * scale × clamp(exp(learnt) − logShift, 0, ceiling) × exposure, each part only where it is declared.
 */
import { z } from "zod";
import { asNumbers, type Feature } from "../features/feature.ts";
import { withoutLog } from "../models/response.ts";

export const responseSchema = z.strictObject({
  /** The model learnt the logarithm of the target plus this. */
  logShift: z.number().min(0).optional(),
  /** With a logarithm, a far-out row's prediction would be of any size. */
  ceiling: z.number().min(0).optional(),
  /** A prediction below 0 becomes 0. */
  isNonNegative: z.boolean(),
  /** Takes away the bias of the logarithm and the floor, so that totals come out right. */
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
export function rateOf(response: Omit<Response, "exposure">, learnt: number): number {
  const value = withoutLog(response, learnt);
  return response.scale * (response.isNonNegative ? Math.max(0, value) : value);
}

export function withResponse(response: Response, columns: readonly Feature[], learnt: Float64Array) {
  const exposures = response.exposure && exposuresOf(response.exposure, columns);
  return learnt.map((value, row) => rateOf(response, value) * (exposures?.[row] ?? 1));
}
