/** The weights of a blend that do best on rows that none of its members was fitted on. */
import { pause } from "../base/pause.ts";
import { predictionWidth, TASKS } from "../base/task.ts";
import { LEAST_CHANCE } from "../metrics/classification.ts";
import type { MetricName } from "../metrics/names.ts";
import type { Outcomes } from "../metrics/score.ts";
import { rowLossOf } from "../metrics/regression.ts";

/** Weights are whole numbers of these parts of 1. Finer ones would fit the noise. */
const PARTS = 20;

/** What a row adds to the loss, from its blended prediction or its blended chance of the right class. */
function blendedLossOf({ task, labels, judging }: Omit<Outcomes, "predictions">, metric: MetricName) {
  if (TASKS[task].isAmount) return rowLossOf(metric, labels, judging?.quantile);
  return (_label: number, chance: number) => -Math.log(Math.max(chance, LEAST_CHANCE));
}

/** One number a row, which blends as the predictions do. */
function essenceOf({ task, classCount, labels }: Omit<Outcomes, "predictions">, predictions: Float64Array) {
  const width = predictionWidth(task, classCount);
  return labels.map((label, row) => {
    if (TASKS[task].isAmount) return predictions[row];
    if (TASKS[task].hasThreshold) return label === 1 ? predictions[row] : 1 - predictions[row];
    return predictions[row * width + label];
  });
}

/**
 * Classes are judged by log loss whatever the metric: it is convex in the weights, so moving one part at a time
 * finds the best, and it is steadier than a count of right answers.
 */
export async function blendWeights(
  truth: Omit<Outcomes, "predictions">,
  members: readonly Float64Array[],
  metric: MetricName,
): Promise<number[]> {
  const rowLoss = blendedLossOf(truth, metric);
  const essences = members.map((predictions) => essenceOf(truth, predictions));
  function lossOf(parts: readonly number[]): number {
    let loss = 0;
    for (let row = 0; row < truth.labels.length; row++) {
      let blended = 0;
      for (let member = 0; member < parts.length; member++) blended += parts[member] * essences[member][row];
      loss += rowLoss(truth.labels[row], blended / PARTS);
    }
    return loss;
  }

  const everyone = [...members.keys()];
  const moves = (parts: number[]) =>
    everyone.flatMap((from) =>
      everyone
        .filter((to) => to !== from && parts[from] > 0)
        .map((to) => parts.with(from, parts[from] - 1).with(to, parts[to] + 1)),
    );
  let best = { parts: [] as number[], loss: Infinity };
  let options: number[][] = everyone.map((alone) => everyone.map((member) => (member === alone ? PARTS : 0)));
  for (let before; before !== best; options = moves(best.parts)) {
    before = best;
    for (const parts of options) {
      const loss = lossOf(parts);
      if (loss < best.loss || best.parts.length === 0) best = { parts, loss };
      await pause();
    }
  }
  return best.parts.map((part) => part / PARTS);
}
