/** What sorting would tell, in linear time. Neither function takes NaN. */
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

/** The values that sorting would put at these ranks. Reorders `values`. */
export function orderStatistics(values: Float64Array, ranks: readonly number[]): number[] {
  let low = 0;
  for (const rank of [...new Set(ranks)].sort((a, b) => a - b)) {
    select(values, rank, low);
    low = rank + 1;
  }
  return ranks.map((rank) => values[rank]);
}

/** Takes −0 and 0 as distinct or not by chance, so add 0 first. */
export function countDistinct(values: Float64Array): number {
  const words = new Int32Array(values.buffer, values.byteOffset, 2 * values.length);
  // Open addressing; a slot holds a row + 1. Pages that few values never touch cost nothing.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * values.length + 1)));
  const mask = slots.length - 1;
  let distinct = 0;
  for (let row = 0; row < values.length; row++) {
    let slot = draw(words[2 * row], words[2 * row + 1]) & mask;
    while (slots[slot] !== 0 && values[slots[slot] - 1] !== values[row]) slot = (slot + 1) & mask;
    if (slots[slot] !== 0) continue;
    slots[slot] = row + 1;
    distinct++;
  }
  return distinct;
}
