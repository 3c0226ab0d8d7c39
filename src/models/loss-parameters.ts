/** The parameters that choose a regression's loss, for every family that can take one. The page runs this. */
import type { ChoiceParameter, NumberParameter } from "./parameters.ts";

export const LOSS_CHOICES = ["squared", "absolute", "poisson", "gamma", "tweedie", "quantile"] as const;
export type LossChoice = (typeof LOSS_CHOICES)[number];

const tasks = ["regression"] as const;

/** A family that takes fewer narrows `choices`. */
export const LOSS: ChoiceParameter = {
  name: "loss",
  label: "Loss",
  help: "squared aims at the mean and absolute at the median; poisson suits counts, gamma amounts, and tweedie amounts with zeros.",
  type: "choice",
  default: "squared",
  choices: LOSS_CHOICES,
  // The default stands in every task's resolved parameters.
  choiceTasks: Object.fromEntries(LOSS_CHOICES.slice(1).map((choice) => [choice, tasks])),
  tasks,
  advanced: true,
};

export const VARIANCE_POWER: NumberParameter = {
  name: "variancePower",
  label: "Tweedie power",
  help: "The variance grows as the mean to this power: near 1 is like poisson, and near 2 like gamma.",
  type: "number",
  default: 1.5,
  min: 1.01,
  max: 1.99,
  tasks,
  onlyWhen: { name: "loss", value: "tweedie" },
  advanced: true,
  sweep: [1.2, 1.5, 1.8],
};

export const QUANTILE: NumberParameter = {
  name: "quantile",
  label: "Quantile",
  help: "The share of the targets that should lie below their predictions.",
  type: "number",
  default: 0.5,
  min: 0.001,
  max: 0.999,
  tasks,
  onlyWhen: { name: "loss", value: "quantile" },
  advanced: true,
};
