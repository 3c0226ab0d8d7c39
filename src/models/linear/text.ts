/** The coefficients of a text's terms. They are never standardised, as that would free the rarest words most. */
import { concatenate } from "../../base/arrays.ts";
import type { Basis } from "../../compute/linear/jobs.ts";
import type { Vocabulary } from "../../features/text/vocabulary.ts";
import type { TextColumn } from "./model.ts";

export type Directions = Pick<Basis, "starts" | "slots" | "factors" | "penaltyScales">;

/** Over the number of rows. With more words than rows, a fit with no penalty would never end. */
export const LEAST_TEXT_RIDGE = 0.03;

/** In this unit the objective bends about as sharply along a term as along a standardised column. */
export const termUnit = (rowCount: number) => Math.sqrt(rowCount / 4);

export function withTerms(
  before: Directions,
  { starts, slots, scales }: Vocabulary,
  unit: number,
): Directions {
  const factors = new Float64Array(slots.length);
  scales.forEach((scale, term) => factors.fill(scale * unit, starts[term], starts[term + 1]));
  return {
    starts: concatenate([before.starts, starts.subarray(1).map((start) => before.slots.length + start)]),
    slots: concatenate([before.slots, slots]),
    factors: concatenate([before.factors, factors]),
    penaltyScales: concatenate([before.penaltyScales, new Float64Array(scales.length).fill(unit)]),
  };
}

/** Weights keep this many decimals of the target's size, which more than halves a saved model. */
const DECIMALS = 6;

export function textColumn(
  { terms, counts, scales }: Vocabulary,
  coefficients: Float64Array[],
  unit: number,
  targetSize: number,
): TextColumn {
  const grain = 10 ** (DECIMALS - Math.round(Math.log10(targetSize)));
  const weights = coefficients.map((own) =>
    terms.map((_, at) => Math.round(own[at] * unit * scales[at] * targetSize * grain) / grain + 0),
  );
  return { kind: "text", terms, counts, weights, deviation: 0 };
}
