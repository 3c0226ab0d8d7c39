/**
 * The best cut of a run of packed slots. A quick pass in float32 bounds every cut's score from above, and only the
 * cuts that could be the best are then scored exactly. So the result is that of scoring them all.
 *
 * With a = H_L + λ and b = H_R + λ the score is (G_L b − G_R a)² / ab, in which nothing large cancels, and mirrored
 * cuts tie exactly. The bound is on (G_L − G a / (a + b))² / ab, from the high words of the packed sums.
 */
import { Split } from "./split";
import { Workspace } from "./workspace";

/** Places in `Workspace.bounds`: a float32 for each cut, then the sums before each four cuts, then the `Limits`. */
const SUMS: usize = 1024;
const LIMITS: usize = 2048;
export const BOUNDS_BYTES: usize = LIMITS + offsetof<Limits>();

/** Well above the relative error of a few float32 operations. */
const SLACK = 1e-6;
const HIGH_WORD = 4294967296.0;

/** What a node's bounds have in common, in the units of the high words. */
@unmanaged
class Limits {
  l2: v128;
  /** Less H_L, it is at most b. */
  rest: v128;
  mean: v128;
  /** Of G_L − mean × a. */
  error: v128;
  /** The least ab that leaves both sides their least weight. */
  leastProduct: v128;
  countMask: v128;
  /** How many values the left side's count may take. */
  countRange: v128;
  /** From a score to the least bound that it can have. */
  unit: f64;
}

export function setLimits(space: Workspace): void {
  const limits = changetype<Limits>(space.bounds + LIMITS);
  const totals = space.totals;
  const valueUnit = <f64>((<i64>1) << space.valueShift) / HIGH_WORD;
  const weightUnit = <f64>((<u64>1) << space.weightShift) / HIGH_WORD;
  const value = <f64>load<i64>(totals) * valueUnit;
  const weight = <f64>load<i64>(totals, 8) * weightUnit;
  // A high word is up to 1 too low.
  const weightError = 2 + weight * SLACK;
  const l2 = space.l2 * weightUnit;
  const mean = value / (weight + 2 * l2);
  const least = space.minWeight * weightUnit + l2 - 2 * weightError;
  const most = weight + 2 * l2 - least - 4 * weightError;
  limits.l2 = f32x4.splat(<f32>l2);
  limits.rest = f32x4.splat(<f32>(weight + l2 - weightError));
  limits.mean = f32x4.splat(<f32>mean);
  limits.error = f32x4.splat(<f32>(2 + 2 * abs(mean) + abs(value) * SLACK));
  limits.leastProduct = f32x4.splat(least > 0 ? <f32>(least * most * (1 - SLACK)) : -Infinity);
  limits.countMask = i32x4.splat(<i32>space.countMask);
  limits.countRange = i32x4.splat(<i32>(load<i64>(totals, 16) - 2 * space.minRows + 1));
  const scale = valueUnit / (weight + 2 * l2);
  limits.unit = scale * scale * (1 - 4 * SLACK);
}

/**
 * Writes each cut's bound and returns the highest. They compare as unsigned words, so that one whose divisor
 * rounding has made negative is higher than any.
 */
function boundCuts(space: Workspace, slots: usize, count: u32, start: v128): u32 {
  const limits = changetype<Limits>(space.bounds + LIMITS);
  // A count that is too low then wraps round, and is too high.
  let fourth = i64x2.sub(start, i64x2(0, space.minRows));
  let highest = i32x4.splat(0);
  for (let at = space.bounds, end = slots + (count << 4); slots < end; slots += 64, at += 16) {
    v128.store(at, fourth, SUMS);
    const first = i64x2.add(fourth, v128.load(slots));
    const second = i64x2.add(first, v128.load(slots, 16));
    const third = i64x2.add(second, v128.load(slots, 32));
    fourth = i64x2.add(third, v128.load(slots, 48));
    const earlyValues = v128.shuffle<u32>(first, second, 0, 4, 1, 5);
    const earlyRest = v128.shuffle<u32>(first, second, 2, 6, 3, 7);
    const lateValues = v128.shuffle<u32>(third, fourth, 0, 4, 1, 5);
    const lateRest = v128.shuffle<u32>(third, fourth, 2, 6, 3, 7);
    const values = f32x4.convert_i32x4_s(v128.shuffle<u64>(earlyValues, lateValues, 1, 3));
    const weights = f32x4.convert_i32x4_s(v128.shuffle<u64>(earlyRest, lateRest, 1, 3));
    const counts = v128.and(v128.shuffle<u64>(earlyRest, lateRest, 0, 2), limits.countMask);
    const a = f32x4.add(weights, limits.l2);
    const product = f32x4.mul(a, f32x4.sub(limits.rest, weights));
    const contrast = f32x4.add(f32x4.abs(f32x4.sub(values, f32x4.mul(a, limits.mean))), limits.error);
    const allowed = v128.and(f32x4.ge(product, limits.leastProduct), i32x4.gt_s(limits.countRange, counts));
    const bounds = v128.and(f32x4.div(f32x4.mul(contrast, contrast), product), allowed);
    v128.store(at, bounds);
    highest = i32x4.max_u(highest, bounds);
  }
  highest = i32x4.max_u(highest, v128.shuffle<u64>(highest, highest, 1, 0));
  return max<u32>(i32x4.extract_lane(highest, 0), i32x4.extract_lane(highest, 1));
}

/**
 * The score of a cut whose means must rise or fall from left to right, and stay within the node's bounds. It is never
 * above the free `score`, so the quick pass bounds it too.
 */
function constrainedScore(space: Workspace, direction: i32, score: f64, value: f64, a: f64, b: f64): f64 {
  const total = <f64>load<i64>(space.totals);
  const left = value / a;
  const right = (total - value) / b;
  if (<f64>direction * (right - left) < 0) return 0;
  const heldLeft = min(max(left, space.low), space.high);
  const heldRight = min(max(right, space.low), space.high);
  if (heldLeft == left && heldRight == right) return score;
  if (heldLeft == heldRight) return 0;
  const held = min(max(total / (a + b), space.low), space.high);
  const leftGain = a * (heldLeft - held) * (2 * left - heldLeft - held);
  const rightGain = b * (heldRight - held) * (2 * right - heldRight - held);
  return min(score, (a + b) * (leftGain + rightGain));
}

/** Scores the cuts whose bounds reach `bar`. Returns the last slot on the left of the best, which was `last`. */
function scoreCuts(space: Workspace, slots: usize, count: u32, direction: i32, bar: u32, last: i32): i32 {
  const best = changetype<Split>(space.best);
  const totals = space.totals;
  const bounds = space.bounds;
  const bars = i32x4.splat(bar);
  for (let group: u32 = 0; group < count; group += 4) {
    let reached = i32x4.bitmask(i32x4.ge_u(v128.load(bounds + (group << 2)), bars));
    if (!reached) continue;
    let sums = i64x2.add(v128.load(bounds + (group << 2), SUMS), i64x2(0, space.minRows));
    for (let place = group; reached && place < count; place++, reached >>= 1) {
      sums = i64x2.add(sums, v128.load(slots + (place << 4)));
      if (!(reached & 1) || !load<i64>(slots + (place << 4), 8)) continue;
      const value = i64x2.extract_lane(sums, 0) >> space.valueShift;
      const weight = i64x2.extract_lane(sums, 1) >> space.weightShift;
      const rightWeight = <f64>load<i64>(totals, 8) - <f64>weight;
      const a = <f64>weight + space.l2;
      const b = rightWeight + space.l2;
      const contrast = <f64>value * b - <f64>(load<i64>(totals) - value) * a;
      let score = (contrast * contrast) / (a * b);
      if (direction || space.isBounded) score = constrainedScore(space, direction, score, <f64>value, a, b);
      if (!(score > best.score || (score == best.score && <i32>place < last))) continue;
      if (min(<f64>weight, rightWeight) < space.minWeight) continue;
      best.score = score;
      v128.store(best.leftSums, i64x2(value, weight));
      store<i64>(best.leftSums, i64x2.extract_lane(sums, 1) & space.countMask, 16);
      last = place;
    }
  }
  return last;
}

/** The least bound that a cut needs to match the best. It is above 0, the bound of a cut that is not allowed. */
function barOf(space: Workspace): u32 {
  const unit = changetype<Limits>(space.bounds + LIMITS).unit;
  return max<u32>(1, reinterpret<u32>(<f32>(changetype<Split>(space.best).score * unit)));
}

/**
 * The left side is `start` and the first slots. Returns the last of them, or −1 when no cut beats the best split,
 * whose score and left sums it sets. Up to three slots past `count` are read.
 */
export function bestMeanCut(space: Workspace, slots: usize, count: u32, start: v128, direction: i32): i32 {
  const highest = boundCuts(space, slots, count, start);
  if (highest < barOf(space)) return -1;
  const likeliest = scoreCuts(space, slots, count, direction, highest, -1);
  return scoreCuts(space, slots, count, direction, barOf(space), likeliest);
}
