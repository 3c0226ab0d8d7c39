/** The part of the script that says how an amount is learnt: for one unit of exposure, as a logarithm, never below 0. */
import type { Plan } from "../../experiment/plan/plan.ts";
import type { Differences } from "./differences.ts";
import { literal } from "./python.ts";

/** A plain name never has two underscores, so no feature can take these. */
export const [LEARNT_LABEL, LEARNT_PREDICTION, EXPOSURE] = ["fit__label", "fit__prediction", "row__exposure"];

export function amountConstants({ data: { response }, target }: Plan, differences: Differences): string[] {
  const { exposure, logShift, isNonNegative } = response ?? {};
  if (logShift !== undefined)
    differences.add(
      "model",
      "The factor that takes away the log target's bias is fitted on the training rows, and not out of fold. A far-out row's prediction has no ceiling.",
    );
  const constants = {
    "EXPOSURE, USUAL_EXPOSURE": exposure && `${literal(exposure.name)}, ${exposure.usual}`,
    LOG_SHIFT: logShift,
    NON_NEGATIVE: isNonNegative ? "True" : undefined,
    QUANTILE: target.judging?.quantile,
  };
  return Object.entries(constants).flatMap(([name, code]) => (code === undefined ? [] : `${name} = ${code}`));
}

/** What the learners fit. */
export function learntLabelCode({ data: { response } }: Plan): string {
  const rate = response?.exposure ? "(amount(TARGET) / amount(EXPOSURE))" : "amount(TARGET)";
  return response?.logShift === undefined ? rate : `F.log(${rate} + LOG_SHIFT)`;
}

/** Beside the features, in scoring too. */
export const exposureColumns = ({ data: { response } }: Plan): [name: string, code: string][] =>
  response?.exposure
    ? [[EXPOSURE, "F.greatest(F.coalesce(amount(EXPOSURE), F.lit(USUAL_EXPOSURE)), F.lit(0.0))"]]
    : [];
