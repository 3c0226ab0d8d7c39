import { pause } from "../base/pause.ts";
import { draw, Stream, streamKey, uniform } from "../base/random.ts";
import { countBelow } from "../base/sort.ts";
import { rank, rocArea, type Ranking } from "../metrics/ranking.ts";
import { mean } from "../metrics/regression.ts";
import type { Outcomes } from "../metrics/score.ts";

/** With its 95% interval. */
export interface Estimate {
  value: number;
  low: number;
  high: number;
}

const RESAMPLES = 1000;
const TAIL = 25;
const MOST_DRAWS = 1000;

/** How far a resample's mean falls from `centre`. Fewer draws than values stray further, by a known factor. */
function strayOf(values: Float64Array, centre: number, key: number): number {
  const draws = Math.min(values.length, MOST_DRAWS);
  let sum = 0;
  for (let at = 0; at < draws; at++) sum += values[Math.floor(uniform(key, at) * values.length)] - centre;
  return (sum / draws) * Math.sqrt(draws / values.length);
}

/** The groups have the same mean, and each is resampled by itself. */
async function bootstrap(groups: Float64Array[], seed: number): Promise<Estimate> {
  const key = streamKey(seed, Stream.bootstrap);
  const value = mean(groups[0]);
  const means = new Float64Array(RESAMPLES).fill(value);
  for (let resample = 0; resample < RESAMPLES; resample++) {
    for (const [group, values] of groups.entries())
      means[resample] += strayOf(values, value, draw(draw(key, group), resample));
    await pause();
  }
  means.sort();
  return { value, low: means[TAIL - 1], high: means[RESAMPLES - TAIL] };
}

/** Each cluster's pull on the mean, as one value, so that clusters are resampled whole. */
function byCluster(centre: number, pulls: Float64Array, clusters: Int32Array): Float64Array {
  const sums = new Map<number, number>();
  clusters.forEach((cluster, row) => sums.set(cluster, (sums.get(cluster) ?? 0) + pulls[row]));
  return Float64Array.from(sums.values(), (sum) => centre + sums.size * sum);
}

/** Rows with the same number in `clusters` are not independent. */
export function bootstrapMean(values: Float64Array, seed: number, clusters?: Int32Array): Promise<Estimate> {
  if (!clusters) return bootstrap([values], seed);
  const centre = mean(values);
  const pulls = values.map((value) => (value - centre) / values.length);
  return bootstrap([byCluster(centre, pulls, clusters)], seed);
}

const shareBelow = (ascending: Float64Array, score: number) =>
  (countBelow(ascending, score, false) + countBelow(ascending, score, true)) / (2 * ascending.length);

/** The ROC AUC is the mean, over either class, of the share of the other class that a row is rightly ranked against. */
export function bootstrapRocArea({ positives, negatives }: Ranking, seed: number): Promise<Estimate> {
  const placements = [
    positives.map((score) => shareBelow(negatives, score)),
    negatives.map((score) => 1 - shareBelow(positives, score)),
  ];
  return bootstrap(placements, seed);
}

/** The same for rows in clusters. */
export function bootstrapClusteredRocArea(
  { labels, predictions }: Outcomes,
  seed: number,
  clusters: Int32Array,
) {
  const ranking = rank(labels, predictions, 1);
  const { positives, negatives } = ranking;
  const area = rocArea(ranking)!;
  const pulls = predictions.map((score, row) =>
    labels[row] === 1
      ? (shareBelow(negatives, score) - area) / positives.length
      : (1 - shareBelow(positives, score) - area) / negatives.length,
  );
  return bootstrap([byCluster(area, pulls, clusters)], seed);
}
