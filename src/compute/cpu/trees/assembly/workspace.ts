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
  monotone: i32;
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
  /** 0 when a node's totals are [value, weight, count], and its slots are packed (./mean-search). */
  classCount: u32;
  totalsBytes: usize;
  slotBytes: usize;
  /** For packed slots: a group of features' sums, all zero between calls, and a block of gathered rows. */
  groupSums: usize;
  gathered: usize;
  /** For the search: one feature's slots (by class, all zero between calls), the sums left of a cut, and more. */
  slots: usize;
  running: usize;
  lists: usize;
  bounds: usize;
  /** Of the node that is being searched: its totals, and its best `Split`. */
  totals: usize;
  best: usize;

  valueShift: u32;
  weightShift: u32;
  countMask: i64;

  minRows: i64;
  /** These three are in the units of the quantised weights. */
  minWeight: f64;
  l2: f64;
  smoothing: f64;
  entropy: bool;
  /** 1 where a node's value rises with its mean G / (H + l2), and −1 where it falls. */
  sense: i32;
  /** Of the means below the node that is being searched. */
  isBounded: bool;
  low: f64;
  high: f64;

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
  space.totalsBytes = classCount ? (<usize>classCount + 1) << 3 : 24;
  space.slotBytes = classCount ? space.totalsBytes : 16;
}

export function setScratch(
  space: Workspace,
  groupSums: usize,
  gathered: usize,
  slots: usize,
  running: usize,
  lists: usize,
  bounds: usize,
): void {
  space.groupSums = groupSums;
  space.gathered = gathered;
  space.slots = slots;
  space.running = running;
  space.lists = lists;
  space.bounds = bounds;
}

export function setRules(
  space: Workspace,
  minRows: f64,
  minWeight: f64,
  l2: f64,
  smoothing: f64,
  entropy: bool,
  sense: i32,
): void {
  space.minRows = <i64>Math.max(1, minRows);
  space.minWeight = minWeight;
  space.l2 = l2;
  space.smoothing = smoothing;
  space.entropy = entropy;
  space.sense = sense;
}

export function setBounds(space: Workspace, low: f64, high: f64): void {
  space.isBounded = isFinite(low) || isFinite(high);
  space.low = low;
  space.high = high;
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
