/** Lists of row numbers: drawing them, splitting them and adding to their scores, all without branches. */
import { Split } from "./cuts";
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
}

export function listRows(list: usize, first: u32, count: u32): void {
  for (let place: u32 = 0; place < count; place++) store<u32>(list + (place << 2), first + place);
}

/**
 * Sets the repeats of `count` rows from `first`, which the job knows as `firstInJob`. Lists the drawn rows and
 * the others, and returns how many were drawn. Each list needs room for one more.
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
  // Sixteen thresholds, lowered by one and padded with the largest word, so that `>` counts those reached.
  const low = v128.load(thresholds);
  const second = v128.load(thresholds, 16);
  const third = v128.load(thresholds, 32);
  const high = v128.load(thresholds, 48);
  const always = load<u32>(thresholds, 64);
  const records = space.records + REPEATS_BYTE;
  let drawnCount: u32 = 0;
  for (let place: u32 = 0; place < count; place++) {
    const word = i32x4.splat(Random.draw(key, firstInJob + place));
    const reached = i8x16.narrow_i16x8_s(
      i16x8.narrow_i32x4_s(i32x4.gt_u(word, low), i32x4.gt_u(word, second)),
      i16x8.narrow_i32x4_s(i32x4.gt_u(word, third), i32x4.gt_u(word, high)),
    );
    const repeats = always + <u32>popcnt(i8x16.bitmask(reached));
    const row = first + place;
    store<u8>(records + ((<usize>row) << RECORD_SHIFT), repeats);
    store<u32>(drawn + (drawnCount << 2), row);
    store<u32>(others + ((place - drawnCount) << 2), row);
    drawnCount += u32(repeats != 0);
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

/** Moves the rows that go left to the front, keeping each side in order. Returns the left side's bytes. */
export function partition(space: Workspace, begin: usize, end: usize, split: Split, spare: usize): usize {
  const column = space.column(split.feature);
  const set = split.leftSet;
  let left = begin;
  let right = spare;
  for (let at = begin; at < end; at += 4) {
    const row = load<u32>(at);
    const step = Bits.has(set, load<u8>(column + row)) << 2;
    store<u32>(left, row);
    store<u32>(right, row);
    left += step;
    right += 4 - step;
  }
  memory.copy(left, spare, right - spare);
  return left - begin;
}

export function addToScores(begin: usize, end: usize, scores: usize, amount: f64): void {
  for (let at = begin; at < end; at += 4) {
    const score = scores + (load<usize>(at) << 3);
    store<f64>(score, load<f64>(score) + amount);
  }
}

/** For a split into two leaves, whose rows need no partition. */
export function addToScoresBySide(
  space: Workspace,
  begin: usize,
  end: usize,
  split: Split,
  scores: usize,
  left: f64,
  right: f64,
): void {
  const column = space.column(split.feature);
  const set = split.leftSet;
  const amounts = space.running;
  v128.store(amounts, f64x2(right, left));
  for (let at = begin; at < end; at += 4) {
    const row = load<usize>(at);
    const amount = load<f64>(amounts + (Bits.has(set, load<u8>(column + row)) << 3));
    store<f64>(scores + (row << 3), load<f64>(scores + (row << 3)) + amount);
  }
}
