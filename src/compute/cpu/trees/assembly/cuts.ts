/** Finds the best place to cut an ordered list of bins. Scores are symmetric, so mirrored cuts tie exactly. */
import { addSums } from "./histogram";
import { Pair } from "./pair";
import { Workspace } from "./workspace";

/** The best split so far. The left child's sums follow it in memory. */
@unmanaged
export class Split {
  /** Rises with the gain; 0 until a split is found. */
  score: f64;
  feature: i32;
  threshold: u32;
  missingLeft: u32;

  /** Eight words: bit b is set where bin b goes left. */
  @inline get leftSet(): usize {
    return changetype<usize>(this) + 24;
  }

  @inline get leftSums(): usize {
    return changetype<usize>(this) + 56;
  }
}

/** An entropy gain per unit of weight that rounding cannot reach. */
const ENTROPY_NOISE = 1e-13;

/** With a = H_L + λ and b = H_R + λ the score is (G_L b − G_R a)² / ab, in which nothing large cancels. */
function bestMeanCut(
  space: Workspace,
  slots: usize,
  order: usize,
  length: u32,
  totals: usize,
  best: Split,
): u32 {
  const allValues = load<i64>(totals);
  const allWeight = <f64>load<i64>(totals, 8);
  const minRows = space.minRows;
  const maxRows = load<i64>(totals, 16) - minRows;
  const minWeight = space.minWeight;
  const l2 = space.l2;
  let bestScore = best.score;
  let cut: u32 = 0;
  let values: i64 = 0;
  let weight: i64 = 0;
  let count: i64 = 0;
  for (let place: u32 = 0; place < length; place++) {
    const slot = slots + <usize>load<u8>(order + place) * 24;
    values += load<i64>(slot);
    weight += load<i64>(slot, 8);
    count += load<i64>(slot, 16);
    const leftWeight = <f64>weight;
    const rightWeight = allWeight - leftWeight;
    const a = leftWeight + l2;
    const b = rightWeight + l2;
    const contrast = <f64>values * b - <f64>(allValues - values) * a;
    const score = (contrast * contrast) / (a * b);
    if (!(score > bestScore)) continue;
    if (count < minRows || count > maxRows || leftWeight < minWeight || rightWeight < minWeight) continue;
    bestScore = score;
    cut = place + 1;
  }
  best.score = bestScore;
  return cut;
}

class Classes {
  /** The weights of two classes, or of the last and 0. */
  @inline static pair(slot: usize, at: usize, bytes: usize): v128 {
    return Pair.ofIntegers(at + 8 < bytes ? v128.load(slot + at) : v128.load64_zero(slot + at));
  }

  /** part × ln(part × weight / (whole × side)), which is 0 for an empty part. */
  @inline static information(part: v128, whole: v128, side: f64, weight: f64): v128 {
    const ratio = f64x2.div(Pair.times(part, weight), Pair.times(whole, side));
    const one = f64x2.splat(1);
    return f64x2.mul(part, Pair.log(v128.bitselect(ratio, one, f64x2.ge(part, one))));
  }
}

/** The fall in Gini impurity × weight². */
function giniScore(left: usize, totals: usize, bytes: usize, a: f64, b: f64): f64 {
  let squares = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const own = Classes.pair(left, at, bytes);
    const other = f64x2.sub(Classes.pair(totals, at, bytes), own);
    const contrast = f64x2.sub(Pair.times(own, b), Pair.times(other, a));
    squares = Pair.join(contrast, squares, contrast);
  }
  return Pair.sum(squares) / (a * b);
}

/** The fall in entropy × weight², as the mutual information of side and class. */
function entropyScore(left: usize, totals: usize, bytes: usize, a: f64, b: f64): f64 {
  const weight = a + b;
  let information = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += 16) {
    const whole = Classes.pair(totals, at, bytes);
    if (!v128.any_true(whole)) continue;
    const own = Classes.pair(left, at, bytes);
    const fromRight = Classes.information(f64x2.sub(whole, own), whole, b, weight);
    information = f64x2.add(information, f64x2.add(Classes.information(own, whole, a, weight), fromRight));
  }
  return Pair.sum(information) * Math.LOG2E * weight;
}

export function classWeight(space: Workspace, slot: usize): f64 {
  let weights = i64x2.splat(0);
  const end = slot + space.slotBytes - 8;
  for (; slot + 8 < end; slot += 16) weights = i64x2.add(weights, v128.load(slot));
  if (slot < end) weights = i64x2.add(weights, v128.load64_zero(slot));
  return <f64>(i64x2.extract_lane(weights, 0) + i64x2.extract_lane(weights, 1));
}

function bestClassCut(
  space: Workspace,
  slots: usize,
  order: usize,
  length: u32,
  totals: usize,
  best: Split,
): u32 {
  const left = space.running;
  const slotBytes = space.slotBytes;
  const weight = classWeight(space, totals);
  const margin = space.entropy ? ENTROPY_NOISE * weight * weight : 0;
  const maxRows = space.countOf(totals) - space.minRows;
  let cut: u32 = 0;
  memory.fill(left, 0, slotBytes);
  for (let place: u32 = 0; place < length; place++) {
    addSums(left, slots + <usize>load<u8>(order + place) * slotBytes, slotBytes);
    if (space.countOf(left) < space.minRows) continue;
    if (space.countOf(left) > maxRows) break;
    const a = classWeight(space, left);
    const score = space.entropy
      ? entropyScore(left, totals, slotBytes - 8, a, weight - a)
      : giniScore(left, totals, slotBytes - 8, a, weight - a);
    if (score <= best.score + margin) continue;
    best.score = score;
    cut = place + 1;
  }
  return cut;
}

/** How many of the ordered bins go left, or 0 when no cut beats `best`, whose score it raises. */
export function bestCut(
  space: Workspace,
  slots: usize,
  order: usize,
  length: u32,
  totals: usize,
  best: Split,
): u32 {
  return space.classCount
    ? bestClassCut(space, slots, order, length, totals, best)
    : bestMeanCut(space, slots, order, length, totals, best);
}
