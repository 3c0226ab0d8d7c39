/** Exact sums, as 64-bit integers. */
import { RECORD_SHIFT, WEIGHT_MASK, Workspace } from "./workspace";

/** The totals of the rows: [weight of each class…, count], or [value, weight, count] and then Σ |value|. */
export function sumTotals(space: Workspace, begin: usize, end: usize, totals: usize): void {
  memory.fill(totals, 0, space.totalsBytes);
  const records = space.records;
  const classes = space.classCount > 0;
  let values: i64 = 0;
  let weights: i64 = 0;
  let count: i64 = 0;
  let sizes: i64 = 0;
  for (let at = begin; at < end; at += 4) {
    const record = records + (load<usize>(at) << RECORD_SHIFT);
    const value = load<i32>(record);
    const repeats = <i64>(load<u32>(record, 4) >> 24);
    const weight = <i64>(load<u32>(record, 4) & WEIGHT_MASK) * repeats;
    if (classes) store<i64>(totals + (value << 3), load<i64>(totals + (value << 3)) + weight);
    values += <i64>value * repeats;
    weights += weight;
    count += repeats;
    sizes += <i64>abs(value) * repeats;
  }
  store<i64>(totals + space.totalsBytes - 8, count);
  if (classes) return;
  v128.store(totals, i64x2(values, weights));
  store<i64>(totals, sizes, 24);
}

export function addSums(target: usize, source: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16)
    v128.store(target + at, i64x2.add(v128.load(target + at), v128.load(source + at)));
  if (at < bytes) store<i64>(target + at, load<i64>(target + at) + load<i64>(source + at));
}

export function subtractSums(target: usize, whole: usize, part: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16)
    v128.store(target + at, i64x2.sub(v128.load(whole + at), v128.load(part + at)));
  if (at < bytes) store<i64>(target + at, load<i64>(whole + at) - load<i64>(part + at));
}
