/** From a model's parameters to its job's loss, and to where its fit starts. */
import { weightedQuantile } from "../base/quantile.ts";
import { TASKS, type Task } from "../base/task.ts";
import type { Target } from "../features/feature.ts";
import {
  DEFAULT_LOSS,
  lossNamed,
  type JobLoss,
  type LinearLossName,
  type NeuralLossName,
} from "../losses/catalogue.ts";
import { constantPrediction } from "./baseline.ts";
import { LOSS_CHOICES } from "./loss-parameters.ts";
import type { Params } from "./parameters.ts";

/** `params` are resolved. A family without a `loss` gets the task's default. */
export function lossOf(params: Params, task: Task): JobLoss<LinearLossName & NeuralLossName> {
  const chosen = TASKS[task].isAmount ? LOSS_CHOICES.find((name) => name === params.loss) : undefined;
  const loss = chosen ?? DEFAULT_LOSS[task];
  const { parameter } = lossNamed(loss);
  return { loss, lossParameter: parameter ? Number(params[parameter]) : 0 };
}

/** A quantile passes through a logarithm and a floor unharmed, and must not be moved towards the mean. */
export const aimsAtMean = (params: Params, task: Task) =>
  params.update === "gradient"
    ? params.lossType !== "absolute"
    : !lossNamed(lossOf(params, task).loss).quantileLevel;

/** The constant scores at which the loss is least. */
export function baseScoresOf(
  { loss, lossParameter }: JobLoss,
  target: Target,
  weights: Float64Array | null,
): number[] {
  const { baseScores, quantileLevel } = lossNamed(loss);
  if (!quantileLevel) return baseScores(constantPrediction(target, weights));
  return baseScores([weightedQuantile(target.labels, weights, quantileLevel(lossParameter))]);
}
