/** The structures that the growing kernels share. The caller owns all memory; sizes are in ../workspace.ts. */

/** A fitted row's part in a histogram, in 8 bytes: its value or class, its weight (24 bits) and its repeats. */
export const RECORD_SHIFT: usize = 3;
export const REPEATS_BYTE: usize = 7;
export const WEIGHT_MASK: u32 = 0xffffff;

@unmanaged
export class Feature {
  valueBins: u32;
  categorical: u32;
  firstSlot: u32;
  slotCount: u32;
}

@unmanaged
export class Workspace {
  /** Row by row, and the same column by column. */
  bins: usize;
  stride: usize;
  columns: usize;
  rowCount: usize;
  features: usize;
  records: usize;
  /** 0 when a slot sums [value, weight, count]. */
  classCount: u32;
  /** A slot is one i64 a channel, and its last channel is the row count. */
  slotBytes: usize;
  /** For `sumRows`: packed sums, all zero between calls, and a block of gathered rows. */
  packed: usize;
  gathered: usize;
  /** For the search: one feature's slots, all zero between calls, then the sums left of a cut, and its lists. */
  slots: usize;
  running: usize;
  lists: usize;

  minRows: i64;
  /** These three are in the units of the quantised weights. */
  minWeight: f64;
  l2: f64;
  smoothing: f64;
  entropy: bool;

  @inline feature(index: u32): Feature {
    return changetype<Feature>(this.features + <usize>index * offsetof<Feature>());
  }

  @inline column(index: u32): usize {
    return this.columns + <usize>index * this.rowCount;
  }

  @inline slotsOf(histogram: usize, feature: Feature): usize {
    return histogram + <usize>feature.firstSlot * this.slotBytes;
  }

  @inline countOf(slot: usize): i64 {
    return load<i64>(slot + this.slotBytes - 8);
  }
}

export function setRows(
  space: Workspace,
  bins: usize,
  stride: usize,
  columns: usize,
  rowCount: usize,
  features: usize,
  records: usize,
  classCount: u32,
): void {
  space.bins = bins;
  space.stride = stride;
  space.columns = columns;
  space.rowCount = rowCount;
  space.features = features;
  space.records = records;
  space.classCount = classCount;
  space.slotBytes = classCount ? (<usize>classCount + 1) << 3 : 24;
}

export function setScratch(
  space: Workspace,
  packed: usize,
  gathered: usize,
  slots: usize,
  running: usize,
  lists: usize,
): void {
  space.packed = packed;
  space.gathered = gathered;
  space.slots = slots;
  space.running = running;
  space.lists = lists;
}

export function setRules(
  space: Workspace,
  minRows: f64,
  minWeight: f64,
  l2: f64,
  smoothing: f64,
  entropy: bool,
): void {
  space.minRows = <i64>Math.max(1, minRows);
  space.minWeight = minWeight;
  space.l2 = l2;
  space.smoothing = smoothing;
  space.entropy = entropy;
}

/** Fills `columns` from `bins`, in blocks that stay in the cache. */
export function transpose(space: Workspace, featureCount: u32): void {
  const stride = space.stride;
  for (let first: usize = 0; first < space.rowCount; first += 256) {
    const last = min(first + 256, space.rowCount);
    for (let feature: u32 = 0; feature < featureCount; feature++) {
      const column = space.column(feature);
      let cell = space.bins + first * stride + feature;
      for (let row = first; row < last; row++, cell += stride) store<u8>(column + row, load<u8>(cell));
    }
  }
}

export function packRecords(space: Workspace, values: usize, weights: usize, count: usize): void {
  for (let row: usize = 0; row < count; row++) {
    const record = space.records + (row << RECORD_SHIFT);
    store<i32>(record, load<i32>(values + (row << 2)));
    store<u32>(record, load<u32>(weights + (row << 2)) + (1 << 24), 4);
  }
}
