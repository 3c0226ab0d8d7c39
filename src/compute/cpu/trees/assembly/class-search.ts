/** Sums and searches slots of [weight of each class…, count], visiting only the bins that have rows in the node. */
import { bestClassCut, classWeight } from "./class-cuts";
import { KEYS, listBins, listSlots, ORDER, sortByKeys } from "./order";
import { sendLevelsLeft, Split } from "./split";
import { addSums } from "./sums";
import { RECORD_SHIFT, WEIGHT_MASK, Workspace } from "./workspace";

const ORDERS_FOR_MANY_CLASSES: u32 = 3;

/** Adds rows to one feature's slots, loading a row ahead as `Tile.add` in ./tiles does. */
export function addClasses(space: Workspace, begin: usize, end: usize, feature: u32, slots: usize): void {
  const column = space.column(feature);
  const records = space.records;
  const slotBytes = space.slotBytes;
  if (begin == end) return;
  let bin = <usize>load<u8>(column + load<usize>(begin));
  let record = load<u64>(records + (load<usize>(begin) << RECORD_SHIFT));
  for (let at = begin; at < end; at += 4) {
    const slot = slots + bin * slotBytes;
    const weight = slot + ((<i32>record) << 3);
    const word = <u32>(record >> 32);
    const nextRow = load<usize>(min(at + 4, end - 4));
    bin = load<u8>(column + nextRow);
    record = load<u64>(records + (nextRow << RECORD_SHIFT));
    const repeats = <i64>(word >> 24);
    store<i64>(weight, load<i64>(weight) + <i64>(word & WEIGHT_MASK) * repeats);
    const count = slot + slotBytes - 8;
    store<i64>(count, load<i64>(count) + repeats);
  }
}

/** Tries one order of the bins, and records its best cut if that is the best so far. */
function tryOrder(space: Workspace, index: u32, slots: usize, order: usize, length: u32): void {
  const best = changetype<Split>(space.best);
  const cut = bestClassCut(space, slots, order, length, space.totals, best);
  if (!cut) return;
  const feature = space.feature(index);
  const slotBytes = space.slotBytes;
  for (let at: usize = 0; at < slotBytes; at += 8) store<i64>(best.leftSums + at, 0);
  for (let place: u32 = 0; place < cut; place++)
    addSums(best.leftSums, slots + <usize>load<u8>(order + place) * slotBytes, slotBytes);
  const leftIsLarger = 2 * space.countOf(best.leftSums) >= space.countOf(space.totals);
  best.feature = index;
  if (feature.categorical) return sendLevelsLeft(best, feature, order, length, cut, leftIsLarger);
  const missingLeads = <u32>load<u8>(order) == feature.valueBins;
  const missingTrails = <u32>load<u8>(order + length - 1) == feature.valueBins;
  best.missingLeft = u32(missingLeads || (!missingTrails && leftIsLarger));
  best.threshold = load<u8>(order + cut - 1);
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
export function searchClasses(space: Workspace, index: u32, slots: usize, length: u32): void {
  if (length < 2) return;
  const feature = space.feature(index);
  const order = space.lists + ORDER;
  if (!feature.categorical) {
    tryOrder(space, index, slots, order, length);
    if (<u32>load<u8>(order + length - 1) != feature.valueBins) return;
    // Missing values alone on the left mirror a cut that was just tried: they tie with it, and so lose.
    store<u8>(order - 1, feature.valueBins);
    return tryOrder(space, index, slots, order - 1, length);
  }
  const many = space.classCount > 2;
  let label = many ? -1 : 1;
  for (let untried = many ? ORDERS_FOR_MANY_CLASSES : 1; untried > 0; untried--) {
    if (many) label = nextHeaviest(space.totals, space.classCount, label);
    for (let place: u32 = 0; place < length; place++) {
      const bin = <usize>load<u8>(order + place);
      const slot = slots + bin * space.slotBytes;
      store<f64>(
        space.lists + KEYS + (bin << 3),
        <f64>load<i64>(slot + (label << 3)) / classWeight(space, slot),
      );
    }
    sortByKeys(space, length);
    tryOrder(space, index, slots, order, length);
  }
}

/** With no histogram: the feature is summed, and afterwards only its used slots are cleared. */
export function searchClassRows(space: Workspace, begin: usize, end: usize, index: u32): void {
  const slots = space.slots;
  const slotBytes = space.slotBytes;
  const slotCount = space.feature(index).slotCount;
  addClasses(space, begin, end, index, slots);
  const length =
    (end - begin) >> 1 < slotCount
      ? listBins(space, begin, end, space.column(index))
      : listSlots(space, slots, slotCount);
  const order = space.lists + ORDER;
  searchClasses(space, index, slots, length);
  for (let place: u32 = 0; place < length; place++) {
    const slot = slots + <usize>load<u8>(order + place) * slotBytes;
    for (let at: usize = 0; at < slotBytes; at += 8) store<i64>(slot + at, 0);
  }
}
