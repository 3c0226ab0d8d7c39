/** The best cut of an ordered list of bins, by class. Scores are symmetric, so mirrored cuts tie exactly. */
import { addSums } from "./sums";
import { Pair } from "./pair";
import { Split } from "./split";
import { Workspace } from "./workspace";

/** An entropy gain per unit of weight that rounding cannot reach. */
const ENTROPY_NOISE = 1e-13;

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

/** How many of the ordered bins go left, or 0 when no cut beats `best`, whose score it raises. */
export function bestClassCut(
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
