/** Histograms whose slots are [value, weight, count], summed in a packed form. */
import { BLOCK_ROWS, COUNT_BITS, gather, gatherTiles, TILE_BYTES, TILE_COUNT, TILES } from "./gather";
import { Feature, Workspace } from "./workspace";

/**
 * A packed slot is [value sum, weight sum << 24 | count], so that a cell costs one 128-bit add. With at most
 * 15 repeats, 2²⁰ rows keep the count below 2²⁴ and the weights below 2⁴⁰.
 */
const PACKED_ROWS: usize = 1 << 20;
/** One cache line more than 256 slots, so that the features' bins do not fall in the same cache sets. */
export const PACKED_FEATURE_BYTES: usize = 4096 + 64;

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
  else if (width == 7) Tile.add(gathered, tile, count, packed, 7);
  else if (width == 6) Tile.add(gathered, tile, count, packed, 6);
  else if (width == 5) Tile.add(gathered, tile, count, packed, 5);
  else if (width == 4) Tile.add(gathered, tile, count, packed, 4);
  else if (width == 3) Tile.add(gathered, tile, count, packed, 3);
  else if (width == 2) Tile.add(gathered, tile, count, packed, 2);
  else Tile.add(gathered, tile, count, packed, 1);
}

/**
 * Adds to one slot wait for each other, and with few bins most rows share a slot. So in a node of this many rows,
 * a feature of up to 64 or 128 slots has four or two copies of them, which the rows take in turn.
 */
const LEAST_SPREAD_ROWS: usize = 512;

/** The high bits of a bin that are free to name a copy. */
function copyBits(feature: Feature): u32 {
  return feature.slotCount <= 64 ? 0xc0 : feature.slotCount <= 128 ? 0x80 : 0;
}

function spreadTile(space: Workspace, tile: usize, count: usize, list: usize, width: usize): void {
  let free: u64 = 0;
  for (let place: usize = 0; place < width; place++)
    free |= (<u64>copyBits(space.feature(load<u32>(list + (place << 2))))) << (place << 3);
  if (!free) return;
  const firstPair = i64x2(0, free & 0x8080808080808080);
  const secondPair = i64x2(free & 0x4040404040404040, free);
  for (const end = tile + (count << 3); tile < end; tile += 32) {
    v128.store(tile, v128.or(v128.load(tile), firstPair));
    v128.store(tile, v128.or(v128.load(tile, 16), secondPair), 16);
  }
}

/** Moves the copies' sums into the first. */
function foldCopies(space: Workspace, list: usize, listEnd: usize): void {
  for (let packed = space.packed; list < listEnd; list += 4, packed += PACKED_FEATURE_BYTES) {
    const feature = space.feature(load<u32>(list));
    const step = 256 - copyBits(feature);
    for (let copy = step; copy < 256; copy += step) {
      for (let at = packed, end = packed + (feature.slotCount << 4); at < end; at += 16) {
        v128.store(at, i64x2.add(v128.load(at), v128.load(at + (copy << 4))));
        v128.store(at + (copy << 4), i64x2.splat(0));
      }
    }
  }
}

function addBlock(
  space: Workspace,
  begin: usize,
  count: usize,
  list: usize,
  listEnd: usize,
  spreads: bool,
): void {
  const gathered = space.gathered;
  const tilesAreFilled = gather(space, begin, begin + (count << 2), list, (listEnd - list) >> 2);
  let packed = space.packed;
  for (; list < listEnd; list += TILE_COUNT * 32) {
    const width = min<usize>((listEnd - list) >> 2, TILE_COUNT * 8);
    if (!tilesAreFilled) gatherTiles(gathered, count, list, width);
    for (let place: usize = 0; place < width; place += 8, packed += 8 * PACKED_FEATURE_BYTES) {
      const tile = gathered + TILES + (place >> 3) * TILE_BYTES;
      if (spreads) spreadTile(space, tile, count, list + (place << 2), min<usize>(width - place, 8));
      addTile(gathered, tile, count, packed, width - place);
    }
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

/** `sumRows` for slots of this kind. The listed features must rise. */
export function sumPacked(
  space: Workspace,
  begin: usize,
  end: usize,
  list: usize,
  listEnd: usize,
  histogram: usize,
): void {
  if (list == listEnd) return;
  const spreads = end - begin >= LEAST_SPREAD_ROWS << 2;
  let kept: i64 = 0;
  do {
    const packedEnd = begin + min(end - begin, PACKED_ROWS << 2);
    while (begin < packedEnd) {
      const bytes = min(packedEnd - begin, BLOCK_ROWS << 2);
      addBlock(space, begin, bytes >> 2, list, listEnd, spreads);
      begin += bytes;
    }
    if (spreads) foldCopies(space, list, listEnd);
    unpack(space, histogram, list, listEnd, kept);
    kept = -1;
  } while (begin < end);
}
