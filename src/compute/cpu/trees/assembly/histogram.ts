/** Exact sums over a node's rows. A node is a range of addresses in a list of row numbers. */
import { sumPacked } from "./packed";
import { RECORD_SHIFT, WEIGHT_MASK, Workspace } from "./workspace";

/** Adds rows straight to one feature's slots, loading a row ahead as `Tile.add` in ./packed does. */
export function addToSlots(space: Workspace, begin: usize, end: usize, feature: u32, slots: usize): void {
  const column = space.column(feature);
  const records = space.records;
  const slotBytes = space.slotBytes;
  const classes = space.classCount > 0;
  if (begin == end) return;
  let bin = <usize>load<u8>(column + load<usize>(begin));
  let record = load<u64>(records + (load<usize>(begin) << RECORD_SHIFT));
  for (let at = begin; at < end; at += 4) {
    const slot = slots + bin * slotBytes;
    const value = <i32>record;
    const word = <u32>(record >> 32);
    const nextRow = load<usize>(min(at + 4, end - 4));
    bin = load<u8>(column + nextRow);
    record = load<u64>(records + (nextRow << RECORD_SHIFT));
    const repeats = <i64>(word >> 24);
    let weight = slot + 8;
    if (classes) weight = slot + (value << 3);
    else store<i64>(slot, load<i64>(slot) + <i64>value * repeats);
    store<i64>(weight, load<i64>(weight) + <i64>(word & WEIGHT_MASK) * repeats);
    const count = slot + slotBytes - 8;
    store<i64>(count, load<i64>(count) + repeats);
  }
}

/** Writes the slots of the listed features, which are in rising order. */
export function sumRows(
  space: Workspace,
  begin: usize,
  end: usize,
  list: usize,
  listEnd: usize,
  histogram: usize,
): void {
  if (!space.classCount) return sumPacked(space, begin, end, list, listEnd, histogram);
  for (; list < listEnd; list += 4) {
    const feature = space.feature(load<u32>(list));
    const slots = space.slotsOf(histogram, feature);
    memory.fill(slots, 0, <usize>feature.slotCount * space.slotBytes);
    addToSlots(space, begin, end, load<u32>(list), slots);
  }
}

/** One slot for all the rows. */
export function sumTotals(space: Workspace, begin: usize, end: usize, totals: usize): void {
  memory.fill(totals, 0, space.slotBytes);
  const records = space.records;
  const classes = space.classCount > 0;
  let values: i64 = 0;
  let weights: i64 = 0;
  let count: i64 = 0;
  for (let at = begin; at < end; at += 4) {
    const record = records + (load<usize>(at) << RECORD_SHIFT);
    const value = load<i32>(record);
    const repeats = <i64>(load<u32>(record, 4) >> 24);
    const weight = <i64>(load<u32>(record, 4) & WEIGHT_MASK) * repeats;
    if (classes) store<i64>(totals + (value << 3), load<i64>(totals + (value << 3)) + weight);
    values += <i64>value * repeats;
    weights += weight;
    count += repeats;
  }
  if (!classes) v128.store(totals, i64x2(values, weights));
  store<i64>(totals + space.slotBytes - 8, count);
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
