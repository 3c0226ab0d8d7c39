/** The split search. It visits only the bins that have rows in the node. */
import { bestCut, classWeight, Split } from "./cuts";
import { addSums, addToSlots } from "./histogram";
import { Feature, Workspace } from "./workspace";

/** Places in `Workspace.lists`. A spare byte lies before the order, so that the missing bin can lead it. */
const ORDER: usize = 8;
const PRESENT: usize = 272;
const KEYS: usize = 304;
export const LIST_BYTES: usize = KEYS + 256 * 8;

const ORDERS_FOR_MANY_CLASSES: u32 = 3;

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

/** Tries one order of the bins, and records its best cut if that is the best so far. */
function tryOrder(
  space: Workspace,
  index: u32,
  slots: usize,
  order: usize,
  length: u32,
  totals: usize,
  best: Split,
): void {
  const cut = bestCut(space, slots, order, length, totals, best);
  if (!cut) return;
  const feature = space.feature(index);
  const slotBytes = space.slotBytes;
  let missingPlace = length;
  for (let at: usize = 0; at < slotBytes; at += 8) store<i64>(best.leftSums + at, 0);
  for (let place: u32 = 0; place < length; place++) {
    const bin = <u32>load<u8>(order + place);
    if (bin == feature.valueBins) missingPlace = place;
    if (place < cut) addSums(best.leftSums, slots + <usize>bin * slotBytes, slotBytes);
  }
  const leftIsLarger = 2 * space.countOf(best.leftSums) >= space.countOf(totals);
  best.feature = index;
  best.missingLeft = u32(missingPlace < length ? missingPlace < cut : leftIsLarger);
  if (feature.categorical) {
    setLeadingBits(best.leftSet, best.missingLeft ? feature.slotCount : 0);
    for (let place: u32 = 0; place < length; place++)
      setBit(best.leftSet, load<u8>(order + place), u32(place < cut));
  } else {
    best.threshold = load<u8>(order + cut - 1);
    setLeadingBits(best.leftSet, best.threshold + 1);
    setMissingBit(best.leftSet, feature.valueBins, best.missingLeft);
  }
}

/** Shell sort by mean, or by the rate of one class; ties go by bin. */
function sortLevels(space: Workspace, slots: usize, length: u32, label: u32): void {
  const order = space.lists + ORDER;
  const keys = space.lists + KEYS;
  for (let place: u32 = 0; place < length; place++) {
    const bin = <usize>load<u8>(order + place);
    const slot = slots + bin * space.slotBytes;
    const weight = space.classCount ? classWeight(space, slot) : <f64>load<i64>(slot, 8) + space.smoothing;
    store<f64>(keys + (bin << 3), <f64>load<i64>(slot + (label << 3)) / weight);
  }
  for (let gap: u32 = length > 40 ? 40 : length > 13 ? 4 : 1; gap > 0; gap /= 3) {
    for (let next = gap; next < length; next++) {
      const bin = <usize>load<u8>(order + next);
      const key = load<f64>(keys + (bin << 3));
      let place = next;
      for (; place >= gap; place -= gap) {
        const other = <usize>load<u8>(order + place - gap);
        const otherKey = load<f64>(keys + (other << 3));
        if (otherKey < key || (otherKey == key && other < bin)) break;
        store<u8>(order + place, other);
      }
      store<u8>(order + place, bin);
    }
  }
}

/** The class that follows `previous` (−1 at first) in order of falling weight, then rising index. */
function nextHeaviest(totals: usize, classCount: i32, previous: i32): i32 {
  const ceiling = previous < 0 ? i64.MAX_VALUE : load<i64>(totals + (previous << 3));
  let heaviest = 0;
  let most: i64 = -1;
  for (let label = 0; label < classCount; label++) {
    const weight = load<i64>(totals + (label << 3));
    if (weight > most && (weight < ceiling || (weight == ceiling && label > previous))) {
      most = weight;
      heaviest = label;
    }
  }
  return heaviest;
}

/** The order list holds the `length` bins that have rows, rising. */
function searchFeature(
  space: Workspace,
  index: u32,
  slots: usize,
  length: u32,
  totals: usize,
  best: Split,
): void {
  if (length < 2) return;
  const feature: Feature = space.feature(index);
  const order = space.lists + ORDER;
  if (!feature.categorical) {
    tryOrder(space, index, slots, order, length, totals, best);
    if (<u32>load<u8>(order + length - 1) != feature.valueBins) return;
    // Missing values alone on the left mirror a cut that was just tried: they tie with it, and so lose.
    store<u8>(order - 1, feature.valueBins);
    tryOrder(space, index, slots, order - 1, length, totals, best);
    return;
  }
  const many = space.classCount > 2;
  let label = many ? -1 : i32(space.classCount == 2);
  for (let untried = many ? ORDERS_FOR_MANY_CLASSES : 1; untried > 0; untried--) {
    if (many) label = nextHeaviest(totals, space.classCount, label);
    sortLevels(space, slots, length, label);
    tryOrder(space, index, slots, order, length, totals, best);
  }
}

export function searchHistogram(
  space: Workspace,
  histogram: usize,
  list: usize,
  listEnd: usize,
  totals: usize,
  best: Split,
): void {
  const order = space.lists + ORDER;
  const slotBytes = space.slotBytes;
  best.score = 0;
  for (; list < listEnd; list += 4) {
    const feature = space.feature(load<u32>(list));
    const slots = space.slotsOf(histogram, feature);
    let length: u32 = 0;
    let count = slots + slotBytes - 8;
    for (let bin: u32 = 0, bins = feature.slotCount; bin < bins; bin++, count += slotBytes) {
      store<u8>(order + length, bin);
      length += u32(load<i64>(count) != 0);
    }
    searchFeature(space, load<u32>(list), slots, length, totals, best);
  }
}

/** Lists the bins that the rows fall in, rising, at a cost in proportion to the rows. */
function listBins(space: Workspace, begin: usize, end: usize, column: usize): u32 {
  const present = space.lists + PRESENT;
  const order = space.lists + ORDER;
  for (let at = begin; at < end; at += 4) {
    const bin = <u32>load<u8>(column + load<usize>(at));
    const word = present + ((bin >> 6) << 3);
    store<u64>(word, load<u64>(word) | ((<u64>1) << bin));
  }
  let length: u32 = 0;
  for (let word: u32 = 0; word < 4; word++) {
    for (let bits = load<u64>(present + (word << 3)); bits; bits &= bits - 1)
      store<u8>(order + length++, (word << 6) + <u32>ctz(bits));
    store<u64>(present + (word << 3), 0);
  }
  return length;
}

/** The same search with no histogram: each feature is summed in turn, and only its used slots are cleared. */
export function searchRows(
  space: Workspace,
  begin: usize,
  end: usize,
  list: usize,
  listEnd: usize,
  totals: usize,
  best: Split,
): void {
  const slots = space.slots;
  const slotBytes = space.slotBytes;
  best.score = 0;
  for (; list < listEnd; list += 4) {
    const index = load<u32>(list);
    const length = listBins(space, begin, end, space.column(index));
    if (length < 2) continue;
    addToSlots(space, begin, end, index, slots);
    searchFeature(space, index, slots, length, totals, best);
    for (let place: u32 = 0; place < length; place++) {
      const slot = slots + <usize>load<u8>(space.lists + ORDER + place) * slotBytes;
      for (let at: usize = 0; at < slotBytes; at += 8) store<i64>(slot + at, 0);
    }
  }
}
