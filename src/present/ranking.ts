import { METRICS, type MetricName } from "../metrics/names.ts";

/** Larger is better, whatever the metric. A missing score is the worst. */
function merit(metric: MetricName, score: number | null | undefined): number {
  if (score === null || score === undefined) return -Number.MAX_VALUE;
  return METRICS[metric].higherIsBetter ? score : -score;
}

export function bestFirst<Item>(
  items: readonly Item[],
  metric: MetricName,
  score: (item: Item) => number | null | undefined,
): Item[] {
  return items.toSorted((a, b) => merit(metric, score(b)) - merit(metric, score(a)));
}
