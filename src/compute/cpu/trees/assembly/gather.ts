/** Copies a block of a node's scattered rows to where they can be summed in order. */
import { RECORD_SHIFT, WEIGHT_MASK, Workspace } from "./workspace";

/**
 * Rows are gathered a block at a time, then added to a tile of up to eight features, whose slots fit the L1
 * cache. A block holds each row's addend, the address of its bins, and its bins in four tiles.
 */
export const BLOCK_ROWS: usize = 4096;
const ADDRESSES: usize = BLOCK_ROWS * 16;
export const TILES: usize = BLOCK_ROWS * 20 + 256;
export const TILE_BYTES: usize = BLOCK_ROWS * 8 + 256;
export const TILE_COUNT: usize = 4;
export const GATHERED_BYTES: usize = TILES + TILE_COUNT * TILE_BYTES;

const RECORD_BYTES: usize = 1 << RECORD_SHIFT;

/** Two rows side by side, eight bytes of each. */
class Rows {
  @inline static load(base: usize, stride: usize, at: usize): v128 {
    const first = v128.load64_zero(base + load<usize>(at) * stride);
    return v128.load64_lane(base + load<usize>(at, 4) * stride, first, 1);
  }

  @inline static storeAddends(addend: usize, records: v128, valueShift: u32, weightShift: u32): void {
    const repeats = i64x2.shr_u(records, 56);
    const products = i64x2.extmul_low_i32x4_s(
      v128.shuffle<u32>(records, records, 0, 2, 0, 2),
      v128.shuffle<u32>(repeats, repeats, 0, 2, 0, 2),
    );
    const values = i64x2.shl(products, valueShift);
    const weights = i32x4.mul(v128.and(i64x2.shr_u(records, 32), i64x2.splat(WEIGHT_MASK)), repeats);
    const counts = v128.or(i64x2.shl(weights, weightShift), repeats);
    v128.store(addend, v128.shuffle<u64>(values, counts, 0, 2));
    v128.store(addend, v128.shuffle<u64>(values, counts, 1, 3), 16);
  }

  /** Fills eight rows of a tile. `picks` says which of the eight bins at `bins` go in each place. */
  @inline static fillTile(tile: usize, bins: usize, stride: usize, at: usize, picks: v128): void {
    const a = Rows.load(bins, stride, at);
    const b = Rows.load(bins, stride, at + 8);
    const c = Rows.load(bins, stride, at + 16);
    const d = Rows.load(bins, stride, at + 24);
    v128.store(tile, i8x16.swizzle(a, picks));
    v128.store(tile, i8x16.swizzle(b, picks), 16);
    v128.store(tile, i8x16.swizzle(c, picks), 32);
    v128.store(tile, i8x16.swizzle(d, picks), 48);
  }
}

/**
 * Gathers the addends, and `span` bins from `bins` on. Eight rows are loaded before any is stored, so that their
 * cache misses overlap.
 */
function gatherRows(space: Workspace, begin: usize, end: usize, bins: usize, span: usize, picks: v128): void {
  const records = space.records;
  const stride = space.stride;
  const valueShift = space.valueShift;
  const weightShift = space.weightShift;
  let addend = space.gathered;
  let firstTile = addend + TILES;
  let at = begin;
  for (; end - at >= 32; at += 32, addend += 128, firstTile += 64) {
    const a = Rows.load(records, RECORD_BYTES, at);
    const b = Rows.load(records, RECORD_BYTES, at + 8);
    const c = Rows.load(records, RECORD_BYTES, at + 16);
    const d = Rows.load(records, RECORD_BYTES, at + 24);
    for (let place: usize = 0, tile = firstTile; place < span; place += 8, tile += TILE_BYTES)
      Rows.fillTile(tile, bins + place, stride, at, picks);
    Rows.storeAddends(addend, a, valueShift, weightShift);
    Rows.storeAddends(addend + 32, b, valueShift, weightShift);
    Rows.storeAddends(addend + 64, c, valueShift, weightShift);
    Rows.storeAddends(addend + 96, d, valueShift, weightShift);
  }
  // Each store here spills into the next row's place, which a block that is not full always has.
  for (; at < end; at += 4, addend += 16, firstTile += 8) {
    const row = load<usize>(at);
    for (let place: usize = 0, tile = firstTile; place < span; place += 8, tile += TILE_BYTES)
      v128.store(tile, i8x16.swizzle(v128.load64_zero(bins + place + row * stride), picks));
    Rows.storeAddends(addend, v128.load64_zero(records + (row << RECORD_SHIFT)), valueShift, weightShift);
  }
}

/** How many bins of a row lie between the first listed feature's and the last's, both included. */
function spanOf(list: usize, width: usize): usize {
  return load<usize>(list + ((width - 1) << 2)) - load<usize>(list) + 1;
}

/** The swizzle that moves the first eight listed features of two rows to the front of each. */
function picksOf(list: usize, width: usize): v128 {
  let picks: u64 = 0;
  for (let place: usize = 0; place < min<usize>(width, 8); place++)
    picks |= (<u64>(load<usize>(list + (place << 2)) - load<usize>(list))) << (place << 3);
  return i64x2(picks, picks + 0x0808080808080808);
}

/**
 * Gathers the rows' addends. Where the listed features lie within eight bins, or are neighbours that fit the
 * tiles, it fills those in the same pass and returns true. Otherwise it leaves addresses for `gatherTiles`.
 */
export function gather(
  space: Workspace,
  begin: usize,
  end: usize,
  list: usize,
  listed: usize,
  isOneBlock: bool,
): bool {
  const bins = space.bins;
  const width = min<usize>(listed, TILE_COUNT * 8);
  const span = spanOf(list, width);
  if ((span <= 8 || span == width) && (listed == width || !isOneBlock)) {
    gatherRows(space, begin, end, bins + load<usize>(list), span, picksOf(list, width));
    return true;
  }
  gatherRows(space, begin, end, bins, 0, i8x16.splat(0));
  const stride = space.stride;
  for (let at = begin, address = space.gathered + ADDRESSES; at < end; at += 4, address += 4)
    store<usize>(address, bins + load<usize>(at) * stride);
  return false;
}

class Windows {
  /** Fills a tile whose features lie within `count` runs of sixteen bins. A swizzle gives 0 for an index outside its run. */
  @inline static fill(tile: usize, at: usize, end: usize, list: usize, width: usize, count: usize): void {
    const first = load<usize>(list);
    const picks = picksOf(list, width);
    const secondPicks = i8x16.sub(picks, i8x16.splat(16));
    const thirdPicks = i8x16.sub(picks, i8x16.splat(32));
    for (; at < end; at += 4, tile += 8) {
      const cells = load<usize>(at) + first;
      let bins = i8x16.swizzle(v128.load(cells), picks);
      if (count > 1) bins = v128.or(bins, i8x16.swizzle(v128.load(cells, 16), secondPicks));
      if (count > 2) bins = v128.or(bins, i8x16.swizzle(v128.load(cells, 32), thirdPicks));
      v128.store64_lane(tile, bins, 0);
    }
  }
}

/** Fills a tile whose features lie far apart. */
function pickBins(tile: usize, addresses: usize, end: usize, list: usize, width: usize): void {
  for (let place: usize = 0; place < width; place += 4) {
    const a = load<usize>(list + (place << 2));
    const b = load<usize>(list + (min(place + 1, width - 1) << 2));
    const c = load<usize>(list + (min(place + 2, width - 1) << 2));
    const d = load<usize>(list + (min(place + 3, width - 1) << 2));
    for (let at = addresses, half = tile + place; at < end; at += 4, half += 8) {
      const cells = load<usize>(at);
      const low = (<u32>load<u8>(cells + a)) | ((<u32>load<u8>(cells + b)) << 8);
      store<u32>(half, low | ((<u32>load<u8>(cells + c)) << 16) | ((<u32>load<u8>(cells + d)) << 24));
    }
  }
}

/** Puts the bins of `width` listed features in the tiles, eight to each. */
export function gatherTiles(gathered: usize, count: usize, list: usize, width: usize): void {
  const first = load<usize>(list);
  const end = gathered + ADDRESSES + (count << 2);
  let tile = gathered + TILES;
  if (spanOf(list, width) == width) {
    for (let at = gathered + ADDRESSES; at < end; at += 4, tile += 8) {
      const cells = load<usize>(at) + first;
      store<u64>(tile, load<u64>(cells));
      if (width > 8) store<u64>(tile, load<u64>(cells, 8), TILE_BYTES);
      if (width > 16) store<u64>(tile, load<u64>(cells, 16), 2 * TILE_BYTES);
      if (width > 24) store<u64>(tile, load<u64>(cells, 24), 3 * TILE_BYTES);
    }
    return;
  }
  for (let place: usize = 0; place < width; place += 8, tile += TILE_BYTES) {
    const features = list + (place << 2);
    const tileWidth = min<usize>(width - place, 8);
    const span = spanOf(features, tileWidth);
    if (span > 48) pickBins(tile, gathered + ADDRESSES, end, features, tileWidth);
    else if (span > 32) Windows.fill(tile, gathered + ADDRESSES, end, features, tileWidth, 3);
    else if (span > 16) Windows.fill(tile, gathered + ADDRESSES, end, features, tileWidth, 2);
    else Windows.fill(tile, gathered + ADDRESSES, end, features, tileWidth, 1);
  }
}
