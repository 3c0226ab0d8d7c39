/**
 * Sums and searches packed slots: [value sum, weight sum and count], so that a cell costs one 128-bit add. The
 * sums are shifted up as far as the tree's totals allow, which leaves their leading digits in the high words.
 */
import { BLOCK_ROWS, gather, gatherTiles, TILE_BYTES, TILE_COUNT, TILES } from "./gather";
import { bestMeanCut } from "./mean-cuts";
import { KEYS, listSlots, ORDER, sortByKeys } from "./order";
import { sendLevelsLeft, Split } from "./split";
import {
  addTile,
  FEATURE_BYTES,
  foldCopies,
  LEAST_SPREAD_ROWS,
  MOST_RANKED_ROWS,
  rankTile,
  spreadTile,
} from "./tiles";
import { Workspace } from "./workspace";

/** The features that are summed in one pass over the rows. */
const GROUP: usize = TILE_COUNT * 8;
export const GROUP_BYTES: usize = GROUP * FEATURE_BYTES;

/** Sets the shifts from the totals of a tree's rows. `weightLimit` in trees/quantise.ts leaves the count its room. */
export function setPacking(space: Workspace, totals: usize): void {
  const countBits = 64 - clz(load<i64>(totals, 16));
  space.countMask = ((<i64>1) << countBits) - 1;
  space.valueShift = <u32>clz(load<i64>(totals, 24) | 1) - 2;
  space.weightShift = <u32>clz(load<i64>(totals, 8) | 1) - 1;
  if (space.weightShift < <u32>countBits) unreachable();
}

function leftIsLarger(space: Workspace): bool {
  return 2 * load<i64>(changetype<Split>(space.best).leftSums, 16) >= load<i64>(space.totals, 16);
}

/** The missing values' slot follows the `valueBins` others. Returns whether the best split is now this feature's. */
function searchNumber(space: Workspace, index: u32, slots: usize, valueBins: u32): bool {
  const best = changetype<Split>(space.best);
  const direction = space.sense * space.feature(index).monotone;
  const onRight = bestMeanCut(space, slots, valueBins, i64x2.splat(0), direction);
  const missing = slots + (valueBins << 4);
  const hasMissing = valueBins < 256 && load<i64>(missing, 8) != 0;
  const onLeft = hasMissing ? bestMeanCut(space, slots, valueBins, v128.load(missing), direction) : -1;
  if (onRight < 0 && onLeft < 0) return false;
  best.feature = index;
  best.threshold = onLeft < 0 ? onRight : onLeft;
  best.missingLeft = u32(hasMissing ? onLeft >= 0 : leftIsLarger(space));
  return true;
}

function searchCategory(space: Workspace, index: u32, slots: usize): void {
  const feature = space.feature(index);
  const order = space.lists + ORDER;
  const length = listSlots(space, slots, feature.slotCount);
  if (length < 2) return;
  for (let place: u32 = 0; place < length; place++) {
    const bin = <usize>load<u8>(order + place);
    const value = load<i64>(slots + (bin << 4)) >> space.valueShift;
    const weight = load<i64>(slots + (bin << 4), 8) >> space.weightShift;
    store<f64>(space.lists + KEYS + (bin << 3), <f64>value / (<f64>weight + space.smoothing));
  }
  sortByKeys(space, length);
  for (let place: u32 = 0; place < length; place++)
    v128.store(space.slots + (place << 4), v128.load(slots + ((<usize>load<u8>(order + place)) << 4)));
  const last = bestMeanCut(space, space.slots, length, i64x2.splat(0), 0);
  if (last < 0) return;
  const best = changetype<Split>(space.best);
  best.feature = index;
  sendLevelsLeft(best, feature, order, length, last + 1, leftIsLarger(space));
}

export function searchMeans(space: Workspace, index: u32, slots: usize): void {
  const feature = space.feature(index);
  if (feature.categorical) searchCategory(space, index, slots);
  else searchNumber(space, index, slots, feature.valueBins);
}

/** In fours. */
function clearSlots(slots: usize, count: u32): void {
  const zero = i64x2.splat(0);
  for (const end = slots + (count << 4); slots < end; slots += 64) {
    v128.store(slots, zero);
    v128.store(slots, zero, 16);
    v128.store(slots, zero, 32);
    v128.store(slots, zero, 48);
  }
}

/** Searches a tile's finished sums, or else moves them to the histogram. */
function takeSums(
  space: Workspace,
  sums: usize,
  list: usize,
  width: usize,
  spreads: bool,
  histogram: usize,
): void {
  for (const listEnd = list + (width << 2); list < listEnd; list += 4, sums += FEATURE_BYTES) {
    const feature = space.feature(load<u32>(list));
    if (spreads) foldCopies(feature, sums);
    if (histogram) {
      const slots = space.slotsOf(histogram, feature);
      for (let at: usize = 0, bytes = feature.slotCount << 4; at < bytes; at += 32) {
        v128.store(slots + at, v128.load(sums + at));
        v128.store(slots + at, v128.load(sums + at, 16), 16);
      }
    } else searchMeans(space, load<u32>(list), sums);
    clearSlots(sums, feature.slotCount);
  }
}

/** Sums and searches a tile of few rows, in which a number with more bins than that goes by its ranks. */
function searchRanked(space: Workspace, tile: usize, count: usize, list: usize, width: usize): void {
  const missingBins = count << 3;
  let chosen: u64 = 0;
  let missing: u64 = 0;
  for (let place: usize = 0; place < width; place++) {
    const feature = space.feature(load<u32>(list + (place << 2)));
    if (!feature.categorical && feature.valueBins > count) chosen |= (<u64>255) << (place << 3);
    missing |= (<u64>(feature.valueBins & 255)) << (place << 3);
  }
  store<u64>(tile + missingBins, missing);
  const ranked = tile + (TILE_BYTES >> 1);
  if (chosen) rankTile(tile, count, chosen, ranked);
  addTile(space.gathered, chosen ? ranked : tile, count, space.groupSums, width);
  const best = changetype<Split>(space.best);
  for (let place: usize = 0, sums = space.groupSums; place < width; place++, sums += FEATURE_BYTES) {
    const index = load<u32>(list + (place << 2));
    const feature = space.feature(index);
    if (!((chosen >> (place << 3)) & 1)) {
      searchMeans(space, index, sums);
      clearSlots(sums, feature.slotCount);
      continue;
    }
    const present = feature.valueBins < 256 ? <u32>load<u8>(ranked + missingBins + place) : count;
    if (searchNumber(space, index, sums, present)) {
      let cell = place;
      while (<u32>load<u8>(ranked + cell) != best.threshold) cell += 8;
      best.threshold = load<u8>(tile + cell);
    }
    clearSlots(sums, count);
  }
}

/**
 * Sums the listed features, which must rise. With no `histogram` to keep the sums in, each tile's are searched
 * while they are in the cache.
 */
export function sumMeans(
  space: Workspace,
  begin: usize,
  end: usize,
  list: usize,
  listEnd: usize,
  histogram: usize,
): void {
  const gathered = space.gathered;
  const rowCount = (end - begin) >> 2;
  const isOneBlock = rowCount <= BLOCK_ROWS;
  const spreads = rowCount >= LEAST_SPREAD_ROWS;
  const ranks = !histogram && rowCount <= MOST_RANKED_ROWS;
  for (let group = list; group < listEnd; group += GROUP << 2) {
    const width = min<usize>((listEnd - group) >> 2, GROUP);
    let at = begin;
    do {
      const count = min<usize>((end - at) >> 2, BLOCK_ROWS);
      const isGathered = isOneBlock && group > list;
      if (isGathered || !gather(space, at, at + (count << 2), group, (listEnd - group) >> 2, isOneBlock))
        gatherTiles(gathered, count, group, width);
      at += count << 2;
      for (let place: usize = 0; place < width; place += 8) {
        const tile = gathered + TILES + (place >> 3) * TILE_BYTES;
        const features = group + (place << 2);
        const tileWidth = min<usize>(width - place, 8);
        if (ranks) {
          searchRanked(space, tile, count, features, tileWidth);
          continue;
        }
        const sums = space.groupSums + (isOneBlock ? 0 : place * FEATURE_BYTES);
        if (spreads) spreadTile(space, tile, count, features, tileWidth);
        addTile(gathered, tile, count, sums, tileWidth);
        if (at == end) takeSums(space, sums, features, tileWidth, spreads, histogram);
      }
    } while (at < end);
  }
}
