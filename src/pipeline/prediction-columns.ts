import { predictionWidth, TASKS } from "../base/task.ts";
import { predictedClasses } from "../metrics/classification.ts";
import type { Column } from "../table/column.ts";
import { boundsAt } from "./intervals.ts";
import type { Pipeline } from "./pipeline.ts";

/** `prediction`, then one `probability_<class>` for each class, or the ends of an `interval` such as 0.9. */
export function predictionColumns(
  { task, classes, threshold, intervals }: Pick<Pipeline, "task" | "classes" | "threshold" | "intervals">,
  predictions: Float64Array,
  interval?: number,
  exposures?: Float64Array,
): [string, Column][] {
  if (interval !== undefined) {
    const boundsOf = boundsAt(intervals, interval);
    const [prediction_low, prediction_high] = [0, 1].map((end) =>
      // Nothing can happen without exposure.
      predictions.map((value, row) => (exposures && exposures[row] <= 0 ? 0 : boundsOf(value)[end])),
    );
    return Object.entries({ prediction: predictions, prediction_low, prediction_high }).map(
      ([name, values]) => [name, { type: "number", values }],
    );
  }
  if (TASKS[task].isAmount) return [["prediction", { type: "number", values: predictions }]];
  const width = predictionWidth(task, classes.length);
  const codes = predictedClasses(predictions, width, threshold);
  const probabilityOf = (label: number) =>
    new Float64Array(codes.length).map((_, row) =>
      width > 1 ? predictions[row * width + label] : label === 1 ? predictions[row] : 1 - predictions[row],
    );
  return [
    ["prediction", { type: "text", codes, levels: classes }],
    ...classes.map((name, label): [string, Column] => [
      `probability_${name}`,
      { type: "number", values: probabilityOf(label) },
    ]),
  ];
}

/** A name that `taken` lacks: the name itself, or the name with the suffix, repeated as needed. */
export function freeName(name: string, suffix: string, taken: ReadonlySet<string>): string {
  return taken.has(name) ? freeName(name + suffix, suffix, taken) : name;
}
