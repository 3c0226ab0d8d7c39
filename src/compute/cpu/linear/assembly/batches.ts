import { ROWS } from "./tile";

/** `mix` of src/base/random.ts, for four words at once. */
function mix(words: v128): v128 {
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 16)), i32x4.splat(0x7feb352d));
  words = i32x4.mul(v128.xor(words, i32x4.shr_u(words, 15)), i32x4.splat(0x846ca68b));
  return v128.xor(words, i32x4.shr_u(words, 16));
}

/** Lists the places from `first` to `end` whose ids draw at most `limit`, until they fill a tile. Returns how many. */
export function drawPlaces(ids: usize, first: usize, end: usize, key: u32, limit: u32, out: usize): usize {
  let count: usize = 0;
  for (let four = first; four < end; four += 4) {
    const counters = i32x4.add(v128.load(ids + (four << 2)), i32x4.splat(0x9e3779b9));
    const draws = mix(v128.xor(i32x4.splat(key), mix(counters)));
    for (let lanes = i32x4.bitmask(i32x4.le_u(draws, i32x4.splat(limit))); lanes != 0; lanes &= lanes - 1) {
      const place = four + (ctz(lanes) as usize);
      if (place >= end || count == ROWS) return count;
      store<u32>(out + (count++ << 2), place as u32);
    }
  }
  return count;
}
