/** Exact sums over a node's rows. A node is a range of addresses in a list of row numbers. */
import { RECORD_SHIFT, WEIGHT_MASK, Workspace } from "./workspace";

/**
 * A packed slot is [value sum, weight sum << 24 | count], so that a cell costs one 128-bit add. With at most
 * 15 repeats, 2²⁰ rows keep the count below 2²⁴ and the weights below 2⁴⁰.
 */
const COUNT_BITS: u64 = 24;
const PACKED_ROWS: usize = 1 << 20;
/** One cache line more than 256 slots, so that the features' bins do not fall in the same cache sets. */
export const PACKED_FEATURE_BYTES: usize = 4096 + 64;

/** Rows are gathered a block at a time, then added to a few features at a time, whose slots fit the L1 cache. */
const BLOCK_ROWS: usize = 4096;
const BLOCK_ADDRESSES: usize = BLOCK_ROWS * 16;
export const GATHERED_BYTES: usize = BLOCK_ROWS * 20;

function gather(space: Workspace, begin: usize, end: usize): void {
  const records = space.records;
  const bins = space.bins;
  const stride = space.stride;
  let addend = space.gathered;
  let address = addend + BLOCK_ADDRESSES;
  for (let at = begin; at < end; at += 4, addend += 16, address += 4) {
    const row = load<usize>(at);
    const record = records + (row << RECORD_SHIFT);
    const word = load<u32>(record, 4);
    const repeats = <i64>(word >> 24);
    store<i64>(addend, <i64>load<i32>(record) * repeats);
    store<i64>(addend, (((<i64>(word & WEIGHT_MASK)) << COUNT_BITS) | 1) * repeats, 8);
    store<usize>(address, bins + row * stride);
  }
}

class Packed {
  @inline static add(packed: usize, place: usize, bin: usize, addend: v128): void {
    const slot = packed + place * PACKED_FEATURE_BYTES + (bin << 4);
    v128.store(slot, i64x2.add(v128.load(slot), addend));
  }
}

function addEightAdjacent(gathered: usize, count: usize, packed: usize, first: usize): void {
  let address = gathered + BLOCK_ADDRESSES;
  for (const end = gathered + (count << 4); gathered < end; gathered += 16, address += 4) {
    const addend = v128.load(gathered);
    const cells = load<usize>(address) + first;
    Packed.add(packed, 0, load<u8>(cells, 0), addend);
    Packed.add(packed, 1, load<u8>(cells, 1), addend);
    Packed.add(packed, 2, load<u8>(cells, 2), addend);
    Packed.add(packed, 3, load<u8>(cells, 3), addend);
    Packed.add(packed, 4, load<u8>(cells, 4), addend);
    Packed.add(packed, 5, load<u8>(cells, 5), addend);
    Packed.add(packed, 6, load<u8>(cells, 6), addend);
    Packed.add(packed, 7, load<u8>(cells, 7), addend);
  }
}

function addFour(gathered: usize, count: usize, packed: usize, list: usize): void {
  const first = load<usize>(list, 0);
  const second = load<usize>(list, 4);
  const third = load<usize>(list, 8);
  const fourth = load<usize>(list, 12);
  let address = gathered + BLOCK_ADDRESSES;
  for (const end = gathered + (count << 4); gathered < end; gathered += 16, address += 4) {
    const addend = v128.load(gathered);
    const cells = load<usize>(address);
    Packed.add(packed, 0, load<u8>(cells + first), addend);
    Packed.add(packed, 1, load<u8>(cells + second), addend);
    Packed.add(packed, 2, load<u8>(cells + third), addend);
    Packed.add(packed, 3, load<u8>(cells + fourth), addend);
  }
}

function addOne(gathered: usize, count: usize, packed: usize, feature: usize): void {
  let address = gathered + BLOCK_ADDRESSES;
  for (const end = gathered + (count << 4); gathered < end; gathered += 16, address += 4)
    Packed.add(packed, 0, load<u8>(load<usize>(address) + feature), v128.load(gathered));
}

function addBlock(space: Workspace, count: usize, list: usize, listEnd: usize): void {
  let packed = space.packed;
  while (list < listEnd) {
    const remaining = (listEnd - list) >> 2;
    const first = load<usize>(list);
    let taken: usize = 1;
    if (remaining >= 8 && load<usize>(list, 28) == first + 7) {
      addEightAdjacent(space.gathered, count, packed, first);
      taken = 8;
    } else if (remaining >= 4) {
      addFour(space.gathered, count, packed, list);
      taken = 4;
    } else addOne(space.gathered, count, packed, first);
    list += taken << 2;
    packed += taken * PACKED_FEATURE_BYTES;
  }
}

/** Moves the packed sums into the histogram, where `kept` masks what it held before. */
function unpack(space: Workspace, histogram: usize, list: usize, listEnd: usize, kept: i64): void {
  for (let packed = space.packed; list < listEnd; list += 4, packed += PACKED_FEATURE_BYTES) {
    const feature = space.feature(load<u32>(list));
    let slot = space.slotsOf(histogram, feature);
    for (let at = packed, end = packed + (feature.slotCount << 4); at < end; at += 16, slot += 24) {
      const both = load<u64>(at, 8);
      store<i64>(slot, (load<i64>(slot) & kept) + load<i64>(at));
      store<i64>(slot, (load<i64>(slot, 8) & kept) + (both >> COUNT_BITS), 8);
      store<i64>(slot, (load<i64>(slot, 16) & kept) + (both & ((1 << COUNT_BITS) - 1)), 16);
      v128.store(at, i64x2.splat(0));
    }
  }
}

/** Adds rows straight to one feature's slots. */
export function addToSlots(space: Workspace, begin: usize, end: usize, feature: u32, slots: usize): void {
  const column = space.column(feature);
  const records = space.records;
  const slotBytes = space.slotBytes;
  const classes = space.classCount > 0;
  for (let at = begin; at < end; at += 4) {
    const row = load<usize>(at);
    const slot = slots + <usize>load<u8>(column + row) * slotBytes;
    const record = records + (row << RECORD_SHIFT);
    const value = load<i32>(record);
    const word = load<u32>(record, 4);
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
  if (space.classCount) {
    for (; list < listEnd; list += 4) {
      const feature = space.feature(load<u32>(list));
      const slots = space.slotsOf(histogram, feature);
      memory.fill(slots, 0, <usize>feature.slotCount * space.slotBytes);
      addToSlots(space, begin, end, load<u32>(list), slots);
    }
    return;
  }
  let kept: i64 = 0;
  do {
    const packedEnd = begin + min(end - begin, PACKED_ROWS << 2);
    while (begin < packedEnd) {
      const bytes = min(packedEnd - begin, BLOCK_ROWS << 2);
      gather(space, begin, begin + bytes);
      addBlock(space, bytes >> 2, list, listEnd);
      begin += bytes;
    }
    unpack(space, histogram, list, listEnd, kept);
    kept = -1;
  } while (begin < end);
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
  for (const end = target + bytes; target < end; target += 8, source += 8)
    store<i64>(target, load<i64>(target) + load<i64>(source));
}

export function subtractSums(target: usize, whole: usize, part: usize, bytes: usize): void {
  let at: usize = 0;
  for (; at + 16 <= bytes; at += 16)
    v128.store(target + at, i64x2.sub(v128.load(whole + at), v128.load(part + at)));
  if (at < bytes) store<i64>(target + at, load<i64>(whole + at) - load<i64>(part + at));
}
