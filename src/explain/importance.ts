import { gather, indices } from "../base/arrays.ts";
import { pause } from "../base/pause.ts";
import { draw, shuffleInPlace, Stream, streamKey } from "../base/random.ts";
import { TASKS } from "../base/task.ts";
import type { Feature } from "../features/feature.ts";
import { METRICS, type MetricName } from "../metrics/names.ts";
import { mean } from "../metrics/regression.ts";
import { score } from "../metrics/score.ts";
import { detailsOf, exposureOf, type Pipeline } from "../pipeline/pipeline.ts";
import { columnsFor } from "../pipeline/predict.ts";
import { trimmed } from "../pipeline/trim.ts";
import type { Table } from "../table/table.ts";
import { predictVariants, type Control } from "./variants.ts";

export const SHUFFLES = 5;
export const MOST_SHUFFLED_COLUMNS = 1000;

export interface PermutationImportance {
  /** The one asked for, or log loss where that is undefined for the rows. */
  metric: MetricName;
  rowCount: number;
  shuffles: number;
  /**
   * Largest first. `value` is how much worse the metric gets when the column is shuffled, and `spread` is its
   * standard deviation over the shuffles. Of a model that uses very many, only those that it ranks highest itself.
   */
  columns: { column: string; value: number; spread: number }[];
}

/** Row i takes the value of row `order[i]`. */
export const shuffleOrder = (rowCount: number, seed: number, shuffle: number) =>
  shuffleInPlace(indices(rowCount), draw(streamKey(seed, Stream.permutation), shuffle));

const reordered = (column: Feature, order: Int32Array): Feature =>
  column.kind === "number"
    ? { ...column, values: gather(column.values, order) }
    : { ...column, codes: gather(column.codes, order) };

/** Places among the features. */
function inputsToShuffle(pipeline: Pipeline): number[] {
  const inputs = [...pipeline.features.keys()].filter((input) => input !== exposureOf(pipeline)?.input);
  if (inputs.length <= MOST_SHUFFLED_COLUMNS) return inputs;
  const shares = new Map(detailsOf(pipeline).importances.map(({ column, value }) => [column, value]));
  const shareOf = pipeline.features.map(({ name }) => shares.get(name) ?? 0);
  return inputs.sort((a, b) => shareOf[b] - shareOf[a]).slice(0, MOST_SHUFFLED_COLUMNS);
}

/** Over every row of a prepared table, which has the `labels`. */
export async function permutationImportance(
  whole: Pipeline,
  table: Table,
  labels: Float64Array,
  wanted: MetricName,
  control: Control = {},
): Promise<PermutationImportance> {
  const pipeline = trimmed(whole);
  const { task, classes, seed } = pipeline;
  const { rowCount } = table;
  const columns = columnsFor(pipeline, table);
  const orders = Array.from({ length: SHUFFLES }, (_, shuffle) => shuffleOrder(rowCount, seed, shuffle));
  const inputs = inputsToShuffle(pipeline);
  const variants = inputs.flatMap((input) =>
    orders.map((order) => ({ input, column: reordered(columns[input], order) })),
  );
  const [own, ...shuffled] = await predictVariants(pipeline, columns, variants, rowCount, control);

  const scoreOf = (metric: MetricName, predictions: Float64Array) =>
    score(metric, {
      task,
      classCount: classes.length,
      labels,
      predictions,
      judging: whole.provenance?.judging,
    });
  const metric = scoreOf(wanted, own) === null ? TASKS[task].lossMetric : wanted;
  const before = scoreOf(metric, own)!;
  const found = new Map(whole.features.map(({ name }) => [name, { column: name, value: 0, spread: 0 }]));
  // Those that are left unshuffled have no known importance, and the exposure is no feature.
  for (const { name } of columns.length > inputs.length ? columns : []) found.delete(name);
  for (const [place, input] of inputs.entries()) {
    const { name } = columns[input];
    const harms = shuffled.slice(place * SHUFFLES, (place + 1) * SHUFFLES).map((predictions) => {
      const after = scoreOf(metric, predictions)!;
      return METRICS[metric].higherIsBetter ? before - after : after - before;
    });
    const value = mean(harms);
    const spread = Math.hypot(...harms.map((harm) => harm - value)) / Math.sqrt(SHUFFLES - 1);
    found.set(name, { column: name, value, spread });
    await pause(control.signal);
  }
  return {
    metric,
    rowCount,
    shuffles: SHUFFLES,
    columns: [...found.values()].sort((a, b) => b.value - a.value),
  };
}
