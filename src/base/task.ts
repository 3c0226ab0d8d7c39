export const TASKS = ["binary", "multiclass", "regression"] as const;
export type Task = (typeof TASKS)[number];

/**
 * Predictions are row-major with this many numbers a row: the value (regression), the probability of the
 * positive class (binary), or every class's probability (multiclass).
 */
export function predictionWidth(task: Task, classCount: number): number {
  return task === "multiclass" ? classCount : 1;
}
