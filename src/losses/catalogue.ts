/** Every loss, by the name that a job gives to a back end. */
import { InputError } from "../base/errors.ts";
import type { Task } from "../base/task.ts";
import { gamma, poisson, tweedie } from "./amounts.ts";
import { logistic, softmax, sparkLogistic } from "./classification.ts";
import type { Loss } from "./loss.ts";
import { absolute, quantile, sparkAbsolute, sparkSquared, squared } from "./regression.ts";

export const LOSSES = {
  squared,
  logistic,
  softmax,
  absolute,
  quantile,
  poisson,
  gamma,
  tweedie,
  sparkSquared,
  sparkAbsolute,
  sparkLogistic,
};

export type LossName = keyof typeof LOSSES;
type LossWith<Kernels> = {
  [Name in LossName]: (typeof LOSSES)[Name] extends Kernels ? Name : never;
}[LossName];
export type LinearLossName = LossWith<{ linear: object }>;
export type NeuralLossName = LossWith<{ neural: object }>;

/** A loss as a job carries it. */
export interface JobLoss<Name extends LossName = LossName> {
  loss: Name;
  /** The value of the loss's `parameter`, or 0 if it has none. */
  lossParameter: number;
}

export const lossNamed = (name: LossName): Loss => LOSSES[name];

export const DEFAULT_LOSS: Record<Task, LinearLossName & NeuralLossName> = {
  regression: "squared",
  binary: "logistic",
  multiclass: "softmax",
};

/** A kernel would give nonsense for a label out of its range. */
export function checkLabels(name: LossName, labels: Float64Array): void {
  const [least, most] = LOSSES[name].labelRange;
  for (let row = 0; row < labels.length; row++) {
    if (labels[row] < least || labels[row] > most)
      throw new InputError(`The ${name} loss cannot learn a target of ${labels[row]}.`);
  }
}
