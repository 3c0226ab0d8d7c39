import { concatenate, gather } from "../base/arrays.ts";
import { TASKS } from "../base/task.ts";
import type { Fold, Target } from "../features/feature.ts";
import type { Outcomes } from "../metrics/score.ts";

export const targetIn = (target: Target, rows: Int32Array): Target => ({
  ...target,
  labels: gather(target.labels, rows),
});

export function outcomesOf(
  { task, classes, labels, judging }: Target,
  rows: Int32Array,
  predictions: Float64Array,
): Outcomes {
  return { task, classCount: classes.length, labels: gather(labels, rows), predictions, judging };
}

/**
 * A class that a fold's training rows lack gets a chance of one in all the rows. Left to the learners, it would get
 * whatever tiny number each ends at, and that alone would decide their log losses.
 */
export function withAbsentClasses(
  { task, classes, labels }: Target,
  train: Int32Array,
  predictions: Float64Array,
): Float64Array {
  if (!TASKS[task].isPerClass) return predictions;
  const absent = new Set(classes.keys());
  for (let place = 0; place < train.length && absent.size > 0; place++) absent.delete(labels[train[place]]);
  if (absent.size === 0) return predictions;
  const chance = 1 / (train.length + classes.length);
  return predictions.map((value, at) =>
    absent.has(at % classes.length) ? chance : value * (1 - absent.size * chance),
  );
}

/** One row has no AUC or R², so such folds are scored once, all together. */
export function isLeaveOneOut(folds: readonly Fold[]): boolean {
  return folds.length > 1 && folds.every(({ holdout }) => holdout.length === 1);
}

export function pooledOutcomes(
  target: Target,
  folds: readonly Fold[],
  byFold: readonly Float64Array[],
): Outcomes {
  return outcomesOf(target, concatenate(folds.map(({ holdout }) => holdout)), concatenate(byFold));
}
