/** What the experiment's `loss` means for a model. Apart from the schema, so that the page can run it without Zod. */
import type { LossChoice } from "../../models/loss-parameters.ts";
import type { Experiment } from "./schema.ts";

export function lossParams(loss: Experiment["loss"]): { loss?: LossChoice; quantile?: number } {
  if (loss === undefined) return {};
  return typeof loss === "string" ? { loss } : { loss: "quantile", quantile: loss.quantile };
}

/** Undefined for a loss that aims at the mean. */
export const quantileOf = (loss: Experiment["loss"]) =>
  loss === "absolute" ? 0.5 : lossParams(loss).quantile;

/** Whether it has a setting that only a regression can. */
export const asksForAmount = ({ loss, exposureColumn, targetTransform }: Experiment) =>
  Boolean(loss ?? exposureColumn ?? targetTransform);
