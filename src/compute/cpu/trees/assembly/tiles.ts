/** A tile holds eight features' bins for each of a block's rows. */
import { Feature, Workspace } from "./workspace";

/** One cache line more than 256 slots, so that the features' bins do not fall in the same cache sets. */
export const FEATURE_BYTES: usize = 4096 + 64;

class Tile {
  @inline static addCell(sums: usize, bins: u64, place: usize, addend: v128): void {
    const shifted = place ? bins >> ((place << 3) - 4) : bins << 4;
    const slot = sums + ((<usize>shifted) & 0xff0) + place * FEATURE_BYTES;
    v128.store(slot, i64x2.add(v128.load(slot), addend));
  }

  /**
   * A row's bins are loaded before the stores of the row ahead of it. Where speculative store bypass is off, as
   * in many sandboxes, a load waits until the addresses of all earlier stores are known.
   */
  @inline static add(gathered: usize, tile: usize, count: usize, sums: usize, width: usize): void {
    let next = load<u64>(tile);
    for (const end = gathered + (count << 4); gathered < end; gathered += 16) {
      const bins = next;
      next = load<u64>((tile += 8));
      const addend = v128.load(gathered);
      Tile.addCell(sums, bins, 0, addend);
      if (width > 1) Tile.addCell(sums, bins, 1, addend);
      if (width > 2) Tile.addCell(sums, bins, 2, addend);
      if (width > 3) Tile.addCell(sums, bins, 3, addend);
      if (width > 4) Tile.addCell(sums, bins, 4, addend);
      if (width > 5) Tile.addCell(sums, bins, 5, addend);
      if (width > 6) Tile.addCell(sums, bins, 6, addend);
      if (width > 7) Tile.addCell(sums, bins, 7, addend);
    }
  }
}

export function addTile(gathered: usize, tile: usize, count: usize, sums: usize, width: usize): void {
  // A constant width compiles to a loop with no tests.
  if (width >= 8) Tile.add(gathered, tile, count, sums, 8);
  else if (width == 7) Tile.add(gathered, tile, count, sums, 7);
  else if (width == 6) Tile.add(gathered, tile, count, sums, 6);
  else if (width == 5) Tile.add(gathered, tile, count, sums, 5);
  else if (width == 4) Tile.add(gathered, tile, count, sums, 4);
  else if (width == 3) Tile.add(gathered, tile, count, sums, 3);
  else if (width == 2) Tile.add(gathered, tile, count, sums, 2);
  else Tile.add(gathered, tile, count, sums, 1);
}

/**
 * Adds to one slot wait for each other, and with few bins most rows share a slot. So in a node of this many rows,
 * a feature of up to 64 or 128 slots has four or two copies of them, which the rows take in turn.
 */
export const LEAST_SPREAD_ROWS: usize = 512;

/** The high bits of a bin that are free to name a copy. */
function copyBits(feature: Feature): u32 {
  return feature.slotCount <= 64 ? 0xc0 : feature.slotCount <= 128 ? 0x80 : 0;
}

export function spreadTile(space: Workspace, tile: usize, count: usize, list: usize, width: usize): void {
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

/** Moves the sums of a feature's copies into the first. */
export function foldCopies(feature: Feature, sums: usize): void {
  const step = 256 - copyBits(feature);
  for (let copy = step; copy < 256; copy += step) {
    for (let at = sums, end = sums + (feature.slotCount << 4); at < end; at += 16) {
      v128.store(at, i64x2.add(v128.load(at), v128.load(at + (copy << 4))));
      v128.store(at + (copy << 4), i64x2.splat(0));
    }
  }
}

/** Ranking takes rows² steps, and spares a search of empty slots. */
export const MOST_RANKED_ROWS: usize = 80;

/** How many of the tile's rows lie below each of sixteen bins, two for each feature. */
function ranksOf(bins: v128, tile: usize, end: usize): v128 {
  let notBelow = i8x16.splat(0);
  for (let at = tile; at < end; at += 8)
    notBelow = i8x16.add(notBelow, i8x16.ge_u(v128.load64_splat(at), bins));
  return i8x16.add(notBelow, i8x16.splat(<i8>((end - tile) >> 3)));
}

/**
 * Copies a tile with the bins of the `chosen` bytes replaced by their ranks, which keep their order and their
 * ties, but need only as many slots as there are rows. The row after the last gets ranks, and is not counted.
 */
export function rankTile(tile: usize, count: usize, chosen: u64, ranked: usize): void {
  const end = tile + (count << 3);
  for (let at = tile; at <= end; at += 16, ranked += 16) {
    const bins = v128.load(at);
    v128.store(ranked, v128.bitselect(ranksOf(bins, tile, end), bins, i64x2.splat(chosen)));
  }
}
