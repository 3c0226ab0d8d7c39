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

/**
 * Rows are gathered a block at a time, then added to a tile of up to eight features, whose slots fit the L1
 * cache. A block holds each row's addend, the address of its bins, and its bins in four tiles.
 */
const BLOCK_ROWS: usize = 4096;
const ADDRESSES: usize = BLOCK_ROWS * 16;
const TILES: usize = BLOCK_ROWS * 20 + 256;
const TILE_BYTES: usize = BLOCK_ROWS * 8 + 256;
const TILE_COUNT: usize = 4;
export const GATHERED_BYTES: usize = TILES + TILE_COUNT * TILE_BYTES;

function gather(space: Workspace, begin: usize, end: usize): void {
  const records = space.records;
  const bins = space.bins;
  const stride = space.stride;
  let addend = space.gathered;
  let address = addend + ADDRESSES;
  for (let at = begin; at < end; at += 4, addend += 16, address += 4) {
    const row = load<usize>(at);
    const record = load<u64>(records + (row << RECORD_SHIFT));
    const repeats = <i64>(record >> 56);
    store<i64>(addend, <i64>(<i32>record) * repeats);
    store<i64>(addend, ((((record >> 32) & WEIGHT_MASK) << COUNT_BITS) | 1) * repeats, 8);
    store<usize>(address, bins + row * stride);
  }
}

/** Puts the bins of `width` listed features in the tiles, eight to each. */
function gatherTiles(gathered: usize, count: usize, list: usize, width: usize): void {
  const first = load<usize>(list);
  const end = gathered + ADDRESSES + (count << 2);
  let tile = gathered + TILES;
  if (load<usize>(list + ((width - 1) << 2)) - first == width - 1) {
    for (let at = gathered + ADDRESSES; at < end; at += 4, tile += 8) {
      const cells = load<usize>(at) + first;
      store<u64>(tile, load<u64>(cells));
      if (width > 8) store<u64>(tile, load<u64>(cells, 8), TILE_BYTES);
      if (width > 16) store<u64>(tile, load<u64>(cells, 16), 2 * TILE_BYTES);
      if (width > 24) store<u64>(tile, load<u64>(cells, 24), 3 * TILE_BYTES);
    }
    return;
  }
  for (let place: usize = 0; place < width; place += 4) {
    const a = load<usize>(list + (place << 2));
    const b = load<usize>(list + (min(place + 1, width - 1) << 2));
    const c = load<usize>(list + (min(place + 2, width - 1) << 2));
    const d = load<usize>(list + (min(place + 3, width - 1) << 2));
    tile = gathered + TILES + (place >> 3) * TILE_BYTES + (place & 7);
    for (let at = gathered + ADDRESSES; at < end; at += 4, tile += 8) {
      const cells = load<usize>(at);
      const low = (<u32>load<u8>(cells + a)) | ((<u32>load<u8>(cells + b)) << 8);
      store<u32>(tile, low | ((<u32>load<u8>(cells + c)) << 16) | ((<u32>load<u8>(cells + d)) << 24));
    }
  }
}

class Tile {
  @inline static addCell(packed: usize, bins: u64, place: usize, addend: v128): void {
    const shifted = place ? bins >> ((place << 3) - 4) : bins << 4;
    const slot = packed + ((<usize>shifted) & 0xff0) + place * PACKED_FEATURE_BYTES;
    v128.store(slot, i64x2.add(v128.load(slot), addend));
  }

  /**
   * A row's bins are loaded before the stores of the row ahead of it. Where speculative store bypass is off, as
   * in many sandboxes, a load waits until the addresses of all earlier stores are known.
   */
  @inline static add(gathered: usize, tile: usize, count: usize, packed: usize, width: usize): void {
    let next = load<u64>(tile);
    for (const end = gathered + (count << 4); gathered < end; gathered += 16) {
      const bins = next;
      next = load<u64>((tile += 8));
      const addend = v128.load(gathered);
      Tile.addCell(packed, bins, 0, addend);
      if (width > 1) Tile.addCell(packed, bins, 1, addend);
      if (width > 2) Tile.addCell(packed, bins, 2, addend);
      if (width > 3) Tile.addCell(packed, bins, 3, addend);
      if (width > 4) Tile.addCell(packed, bins, 4, addend);
      if (width > 5) Tile.addCell(packed, bins, 5, addend);
      if (width > 6) Tile.addCell(packed, bins, 6, addend);
      if (width > 7) Tile.addCell(packed, bins, 7, addend);
    }
  }
}

function addTile(gathered: usize, tile: usize, count: usize, packed: usize, width: usize): void {
  // A constant width compiles to a loop with no tests.
  if (width >= 8) Tile.add(gathered, tile, count, packed, 8);
  else if (width == 4) Tile.add(gathered, tile, count, packed, 4);
  else Tile.add(gathered, tile, count, packed, width);
}

function addBlock(space: Workspace, count: usize, list: usize, listEnd: usize): void {
  const gathered = space.gathered;
  let packed = space.packed;
  for (; list < listEnd; list += TILE_COUNT * 32) {
    const width = min<usize>((listEnd - list) >> 2, TILE_COUNT * 8);
    gatherTiles(gathered, count, list, width);
    for (let place: usize = 0; place < width; place += 8, packed += 8 * PACKED_FEATURE_BYTES)
      addTile(gathered, gathered + TILES + (place >> 3) * TILE_BYTES, count, packed, width - place);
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

/** Adds rows straight to one feature's slots, loading a row ahead as `Tile.add` does. */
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
