/** Lists of row numbers: drawing them, splitting them and adding to their scores, all without branches. */
import { Split } from "./split";
import { RECORD_SHIFT, REPEATS_BYTE, Workspace } from "./workspace";

export class Bits {
  @inline static has(set: usize, bin: u32): u32 {
    return (load<u32>(set + ((bin >> 5) << 2)) >> bin) & 1;
  }
}

/** `draw` of src/base/random.ts. */
class Random {
  @inline static mix(word: u32): u32 {
    word = (word ^ (word >> 16)) * 0x7feb352d;
    word = (word ^ (word >> 15)) * 0x846ca68b;
    return word ^ (word >> 16);
  }

  @inline static draw(key: u32, counter: u32): u32 {
    return Random.mix(key ^ Random.mix(counter + 0x9e3779b9));
  }

  @inline static mixFour(words: v128): v128 {
    words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), i32x4.splat(0x7feb352d));
    words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 15)), i32x4.splat(0x846ca68b));
    return v128.xor(words, i32x4.shr_u(words, 16));
  }

  /** For `counter` and the next three. */
  @inline static drawFour(key: u32, counter: u32): v128 {
    const counters = i32x4.add(i32x4.splat(counter + 0x9e3779b9), i32x4(0, 1, 2, 3));
    return Random.mixFour(v128.xor(i32x4.splat(key), Random.mixFour(counters)));
  }
}

export function listRows(list: usize, first: u32, count: u32): void {
  for (let place: u32 = 0; place < count; place++) store<u32>(list + (place << 2), first + place);
}

/**
 * How many thresholds each of four words reaches. There are sixteen, rising, lowered by one and padded with the
 * largest word, so that `>` counts those reached; then comes the number that every word reaches.
 */
function repeatsOf(words: v128, thresholds: usize): v128 {
  let repeats = v128.load32_splat(thresholds, 64);
  for (const end = thresholds + 64; thresholds < end; thresholds += 16) {
    const last = i32x4.gt_u(words, v128.load32_splat(thresholds, 12));
    repeats = i32x4.sub(repeats, i32x4.gt_u(words, v128.load32_splat(thresholds)));
    repeats = i32x4.sub(repeats, i32x4.gt_u(words, v128.load32_splat(thresholds, 4)));
    repeats = i32x4.sub(repeats, i32x4.gt_u(words, v128.load32_splat(thresholds, 8)));
    repeats = i32x4.sub(repeats, last);
    if (!v128.any_true(last)) break;
  }
  return repeats;
}

/**
 * Sets the repeats of `count` rows from `first`, which the job knows as `firstInJob`. Lists the drawn rows and
 * the others, and returns how many were drawn. Each list needs room for three more.
 */
export function drawRows(
  space: Workspace,
  first: u32,
  count: u32,
  firstInJob: u32,
  key: u32,
  thresholds: usize,
  drawn: usize,
  others: usize,
): u32 {
  const records = space.records + REPEATS_BYTE;
  // Repeats come first and lists second, so that no load waits for a store whose address depends on a draw.
  for (let place: u32 = 0; place < count; place += 4) {
    const repeats = repeatsOf(Random.drawFour(key, firstInJob + place), thresholds);
    v128.store(others + (place << 2), repeats);
  }
  let drawnCount: u32 = 0;
  for (let place: u32 = 0; place < count; place += 4) {
    const four = v128.load(others + (place << 2));
    let lanes = i32x4.extract_lane(i8x16.swizzle(four, i32x4.splat(0x0c080400)), 0);
    for (let at = place, end = min(place + 4, count); at < end; at++, lanes >>= 8) {
      const row = first + at;
      store<u8>(records + ((<usize>row) << RECORD_SHIFT), lanes);
      store<u32>(drawn + (drawnCount << 2), row);
      store<u32>(others + ((at - drawnCount) << 2), row);
      drawnCount += u32((lanes & 255) != 0);
    }
  }
  return drawnCount;
}

/** `drawFeatures` of src/compute/trees/sampling.ts. */
export function drawFeatures(key: u32, candidates: usize, count: u32, wanted: u32, drawn: usize): void {
  for (let place: u32 = 0; wanted > 0; place++) {
    const taken = u32(Random.draw(key, 2 + place) % (count - place) < wanted);
    store<u32>(drawn, load<u32>(candidates + (place << 2)));
    drawn += taken << 2;
    wanted -= taken;
  }
}

/** Rows whose sides are looked up together, before any store whose address depends on them. */
const RUN_ROWS: usize = 64;

class Sides {
  /** Of eight rows, in the low lanes. */
  @inline static bins(column: usize, at: usize): v128 {
    let bins = v128.load8_splat(column + load<usize>(at));
    bins = v128.load8_lane(column + load<usize>(at, 4), bins, 1);
    bins = v128.load8_lane(column + load<usize>(at, 8), bins, 2);
    bins = v128.load8_lane(column + load<usize>(at, 12), bins, 3);
    bins = v128.load8_lane(column + load<usize>(at, 16), bins, 4);
    bins = v128.load8_lane(column + load<usize>(at, 20), bins, 5);
    bins = v128.load8_lane(column + load<usize>(at, 24), bins, 6);
    return v128.load8_lane(column + load<usize>(at, 28), bins, 7);
  }
}

/** Bit i is set where the run's row i goes left. */
function sidesOf(begin: usize, end: usize, column: usize, set: usize): u64 {
  let sides: u64 = 0;
  let at = end;
  for (; (at - begin) & 63; at -= 4)
    sides = (sides << 1) | Bits.has(set, load<u8>(column + load<usize>(at - 4)));
  const powers = i64x2.splat(0x8040201008040201);
  while (at > begin) {
    at -= 64;
    const bins = v128.shuffle<u64>(Sides.bins(column, at), Sides.bins(column, at + 32), 0, 2);
    // A swizzle gives 0 for an index above 15, so each half of the set answers for its own bins.
    const byte = v128.and(i16x8.shr_u(bins, 3), i8x16.splat(31));
    const low = i8x16.swizzle(v128.load(set), byte);
    const high = i8x16.swizzle(v128.load(set, 16), v128.xor(byte, i8x16.splat(16)));
    const bit = i8x16.swizzle(powers, v128.and(bins, i8x16.splat(7)));
    sides = (sides << 16) | i8x16.bitmask(i8x16.eq(v128.and(v128.or(low, high), bit), bit));
  }
  return sides;
}

/** For each mask of four rows, the byte shuffle that moves the chosen ones to the front. */
export const SHUFFLE_BYTES: usize = 256;

export function fillShuffles(shuffles: usize): void {
  for (let mask: usize = 0; mask < 16; mask++) {
    let lane = shuffles + (mask << 4);
    for (let bits = mask; bits; bits &= bits - 1, lane += 4)
      store<u32>(lane, 0x03020100 + 0x04040404 * <u32>ctz(bits));
  }
}

/** Moves the rows that go left to the front, keeping each side in order. Returns the left side's bytes. */
export function partition(
  space: Workspace,
  begin: usize,
  end: usize,
  split: Split,
  spare: usize,
  shuffles: usize,
): usize {
  const column = space.column(split.feature);
  let left = begin;
  let right = spare;
  for (let at = begin; at < end;) {
    const runEnd = at + min(end - at, RUN_ROWS << 2);
    let sides = sidesOf(at, runEnd, column, split.leftSet);
    for (; at + 16 <= runEnd; at += 16, sides >>= 4) {
      const rows = v128.load(at);
      const mask = (<usize>sides) & 15;
      v128.store(left, i8x16.swizzle(rows, v128.load(shuffles + (mask << 4))));
      v128.store(right, i8x16.swizzle(rows, v128.load(shuffles + ((mask ^ 15) << 4))));
      left += popcnt(mask) << 2;
      right += 16 - (popcnt(mask) << 2);
    }
    for (; at < runEnd; at += 4, sides >>= 1) {
      const row = load<u32>(at);
      store<u32>(left, row);
      store<u32>(right, row);
      left += ((<usize>sides) & 1) << 2;
      right += ((<usize>~sides) & 1) << 2;
    }
  }
  memory.copy(left, spare, right - spare);
  return left - begin;
}

/** Notes which leaf the rows are in. Four bytes a row miss the cache less than adding to scores here would. */
export function markLeaf(begin: usize, end: usize, leaves: usize, leaf: u32): void {
  for (let at = begin; at < end; at += 4) store<u32>(leaves + (load<usize>(at) << 2), leaf);
}

/** For a split into two leaves, whose rows need no partition. */
export function markLeaves(
  space: Workspace,
  begin: usize,
  end: usize,
  split: Split,
  leaves: usize,
  left: u32,
): void {
  const column = space.column(split.feature);
  for (let at = begin; at < end;) {
    const runEnd = at + min(end - at, RUN_ROWS << 2);
    let sides = sidesOf(at, runEnd, column, split.leftSet);
    for (; at < runEnd; at += 4, sides >>= 1)
      store<u32>(leaves + (load<usize>(at) << 2), left + ((<u32>~sides) & 1));
  }
}
