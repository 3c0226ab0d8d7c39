/** The list of a feature's bins that have rows in a node. */
import { Workspace } from "./workspace";

/** Places in `Workspace.lists`. A spare byte lies before the order, so that the missing bin can lead it. */
export const ORDER: usize = 8;
const PRESENT: usize = 272;
/** A float64 for each bin. */
export const KEYS: usize = 304;
export const LIST_BYTES: usize = KEYS + 256 * 8;

/** From the slots, rising. The last eight bytes of an empty slot are 0. */
export function listSlots(space: Workspace, slots: usize, slotCount: u32): u32 {
  const order = space.lists + ORDER;
  const slotBytes = space.slotBytes;
  let length: u32 = 0;
  for (let bin: u32 = 0, count = slots + slotBytes - 8; bin < slotCount; bin++, count += slotBytes) {
    store<u8>(order + length, bin);
    length += u32(load<i64>(count) != 0);
  }
  return length;
}

/** From the rows, rising, at a cost in proportion to them. */
export function listBins(space: Workspace, begin: usize, end: usize, column: usize): u32 {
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

/** Shell sort by the keys; ties go by bin. */
export function sortByKeys(space: Workspace, length: u32): void {
  const order = space.lists + ORDER;
  const keys = space.lists + KEYS;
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
