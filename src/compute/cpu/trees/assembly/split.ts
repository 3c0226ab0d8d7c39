/** The result of a search, and the set of bins that it sends left. */
import { Feature } from "./workspace";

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

function setBit(set: usize, bin: u32, on: u32): void {
  const byte = set + (bin >> 3);
  store<u8>(byte, ((<u32>load<u8>(byte)) & ~(1 << (bin & 7))) | (on << (bin & 7)));
}

/** Sets the first `count` of the 256 bits, and clears the others. */
export function setLeadingBits(set: usize, count: i32): void {
  for (let word = 0; word < 4; word++) {
    const bits = count - (word << 6);
    store<u64>(set + (word << 3), bits >= 64 ? <u64>-1 : bits > 0 ? ((<u64>1) << bits) - 1 : 0);
  }
}

export function setMissingBit(set: usize, valueBins: u32, missingLeft: u32): void {
  if (valueBins < 256) setBit(set, valueBins, missingLeft);
}

/** Fills the set of a number's split from its threshold. */
export function sendBinsLeft(split: Split, feature: Feature): void {
  setLeadingBits(split.leftSet, split.threshold + 1);
  setMissingBit(split.leftSet, feature.valueBins, split.missingLeft);
}

/** Sends the first `cut` of the ordered bins left. Those with no rows in the node go as missing values do. */
export function sendLevelsLeft(
  split: Split,
  feature: Feature,
  order: usize,
  length: u32,
  cut: u32,
  leftIsLarger: bool,
): void {
  split.missingLeft = u32(leftIsLarger);
  for (let place: u32 = 0; place < length; place++)
    if (<u32>load<u8>(order + place) == feature.valueBins) split.missingLeft = u32(place < cut);
  setLeadingBits(split.leftSet, split.missingLeft ? feature.slotCount : 0);
  for (let place: u32 = 0; place < length; place++)
    setBit(split.leftSet, load<u8>(order + place), u32(place < cut));
}
