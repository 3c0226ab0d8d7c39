/** What sorting would tell, in linear time. */
import { draw } from "../base/random.ts";

/** Hoare's selection: moves the value of this rank to its place, given that none before `low` is greater. */
function select(values: Float64Array, rank: number, low: number): void {
  let high = values.length - 1;
  for (let round = 0; low < high; round++) {
    const pivot = values[low + (draw(rank, round) % (high - low + 1))];
    let left = low;
    let right = high;
    while (left <= right) {
      while (values[left] < pivot) left++;
      while (values[right] > pivot) right--;
      if (left > right) break;
      const value = values[left];
      values[left++] = values[right];
      values[right--] = value;
    }
    if (rank <= right) high = right;
    else if (rank >= left) low = left;
    else return;
  }
}

/** The values that sorting would put at these ranks. Reorders `values`, which has no NaN. */
export function orderStatistics(values: Float64Array, ranks: readonly number[]): number[] {
  let low = 0;
  for (const rank of [...new Set(ranks)].sort((a, b) => a - b)) {
    select(values, rank, low);
    low = rank + 1;
  }
  return ranks.map((rank) => values[rank]);
}

const BUCKETS = 2 ** 12;

/**
 * As `orderStatistics` among the values that are not NaN, which lie from `min` to `max`. It leaves `values` alone,
 * and copies only those in the same narrow bucket as a wanted rank.
 */
export function orderStatisticsBetween(
  values: Float64Array,
  { min, max }: { min: number; max: number },
  ranks: readonly number[],
): number[] {
  // A range of nothing or of infinity puts everything in the first bucket.
  const scale = (BUCKETS - 1) / (max - min);
  const counts = new Int32Array(BUCKETS);
  for (let row = 0; row < values.length; row++) {
    if (!Number.isNaN(values[row])) counts[((values[row] - min) * scale) | 0]++;
  }
  const isWanted = new Uint8Array(BUCKETS);
  const ranksAmongKept = [...ranks];
  let keptCount = 0;
  for (let bucket = 0, below = 0; bucket < BUCKETS; below += counts[bucket++]) {
    for (let index = 0; index < ranks.length; index++) {
      if (ranks[index] < below || ranks[index] >= below + counts[bucket]) continue;
      ranksAmongKept[index] = keptCount + ranks[index] - below;
      isWanted[bucket] = 1;
    }
    if (isWanted[bucket]) keptCount += counts[bucket];
  }
  const kept = new Float64Array(keptCount);
  for (let row = 0, size = 0; row < values.length; row++) {
    const value = values[row];
    if (isWanted[((value - min) * scale) | 0] === 1 && !Number.isNaN(value)) kept[size++] = value;
  }
  return orderStatistics(kept, ranksAmongKept);
}
