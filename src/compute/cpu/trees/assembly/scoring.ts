/** Walks many rows down a tree a level at a time, so that no step waits for the one before or branches. */
import { Bits } from "./rows";
import { setLeadingBits, setMissingBit } from "./split";

/** A node for walking: the bins that go left, its feature and its right child. A leaf is its own right child. */
export const WALK_NODE_BYTES: usize = 40;
const FEATURE: usize = 32;
const RIGHT: usize = 36;

/** Rows that stop together once all have reached leaves. */
const GROUP_ROWS: usize = 32;

/** Takes a `Tree`'s arrays, and each feature's value bins (0 for a category). */
export function packTree(
  nodes: usize,
  count: usize,
  features: usize,
  lefts: usize,
  splits: usize,
  missingLefts: usize,
  leftSets: usize,
  valueBins: usize,
): void {
  for (let index: usize = 0; index < count; index++) {
    const node = nodes + index * WALK_NODE_BYTES;
    const feature = load<i32>(features + (index << 2));
    store<u32>(node, max(feature, 0), FEATURE);
    store<u32>(node, feature < 0 ? index : load<usize>(lefts + (index << 2)) + 1, RIGHT);
    if (feature < 0) {
      setLeadingBits(node, 0);
      continue;
    }
    const split = load<u32>(splits + (index << 2));
    const bins = load<u32>(valueBins + (feature << 2));
    if (bins) {
      setLeadingBits(node, split + 1);
      setMissingBit(node, bins, load<u8>(missingLefts + index));
    } else memory.copy(node, leftSets + (split << 5), 32);
  }
}

/** Moves each row's node in `places` down by up to `levels`. */
export function descend(
  nodes: usize,
  bins: usize,
  stride: usize,
  places: usize,
  count: usize,
  levels: u32,
): void {
  for (let first: usize = 0; first < count; first += GROUP_ROWS) {
    const end = places + (min(first + GROUP_ROWS, count) << 2);
    let moved: usize = 1;
    for (let level: u32 = 0; level < levels && moved; level++) {
      moved = 0;
      let cells = bins + first * stride;
      for (let at = places + (first << 2); at < end; at += 4, cells += stride) {
        const index = load<usize>(at);
        const node = nodes + index * WALK_NODE_BYTES;
        const next = load<usize>(node, RIGHT) - Bits.has(node, load<u8>(cells + load<usize>(node, FEATURE)));
        store<u32>(at, next);
        moved |= next ^ index;
      }
    }
  }
}

/** Adds the `width` values of each row's node to its sums, which lie `outputs` apart. */
export function addValues(
  places: usize,
  count: usize,
  values: usize,
  width: usize,
  sums: usize,
  outputs: usize,
): void {
  const bytes = width << 3;
  if (width == 1) {
    for (const end = places + (count << 2); places < end; places += 4, sums += outputs << 3)
      store<f64>(sums, load<f64>(sums) + load<f64>(values + (load<usize>(places) << 3)));
    return;
  }
  for (const end = places + (count << 2); places < end; places += 4, sums += outputs << 3) {
    const value = values + load<usize>(places) * bytes;
    for (let at: usize = 0; at < bytes; at += 8)
      store<f64>(sums + at, load<f64>(sums + at) + load<f64>(value + at));
  }
}
