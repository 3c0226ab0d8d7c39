/** Rousseeuw's silhouette: how much nearer a row is to its own group than to the next, from −1 to 1. */
import { pause } from "../base/pause.ts";
import type { Points } from "../compute/clusters/jobs.ts";

function distancesFrom({ rowCount, width, values }: Points, row: number, distances: Float64Array): void {
  for (let other = 0; other < rowCount; other++) {
    let sum = 0;
    for (let at = 0; at < width; at++) sum += (values[row * width + at] - values[other * width + at]) ** 2;
    distances[other] = Math.sqrt(sum);
  }
}

function silhouetteOf(own: number, distances: Float64Array, groups: Int32Array, sizes: number[]): number {
  if (sizes[own] < 2) return 0;
  const sums = new Float64Array(sizes.length);
  for (let other = 0; other < groups.length; other++) sums[groups[other]] += distances[other];
  const within = sums[own] / (sizes[own] - 1);
  const next = sums.reduce(
    (least, sum, group) => (group !== own && sizes[group] > 0 ? Math.min(least, sum / sizes[group]) : least),
    Infinity,
  );
  return (next - within) / Math.max(next, within) || 0;
}

export function sizesOf(groups: Int32Array): number[] {
  const sizes = new Int32Array(1 + groups.reduce((most, group) => Math.max(most, group), 0));
  for (const group of groups) sizes[group]++;
  return [...sizes];
}

/** The mean for each way of grouping the points. They share the distances, which are most of the work. */
export async function silhouettes(points: Points, groupings: readonly Int32Array[], signal?: AbortSignal) {
  const sizes = groupings.map(sizesOf);
  const distances = new Float64Array(points.rowCount);
  const means = groupings.map(() => 0);
  for (let row = 0; row < points.rowCount; row++) {
    await pause(signal);
    distancesFrom(points, row, distances);
    for (const [at, groups] of groupings.entries())
      means[at] += silhouetteOf(groups[row], distances, groups, sizes[at]) / points.rowCount;
  }
  return means;
}
