/** The settings for counts and amounts, in words. */
import type { Experiment } from "../experiment/spec/schema.ts";

export const lossWords = (loss: Experiment["loss"]) =>
  typeof loss === "object" ? `quantile ${loss.quantile}` : loss;

export const monotoneWords = (monotone: Experiment["monotone"]) =>
  monotone &&
  Object.entries(monotone)
    .map(([name, direction]) => `never ${direction > 0 ? "falls" : "rises"} as ${name} grows`)
    .join(", ");
