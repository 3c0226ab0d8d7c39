export interface BinnedFeature {
  /**
   * Values fall in bins 0 to valueBins − 1, and missing ones in bin `valueBins`. From 1 to 256; with 256 there
   * is no missing bin. A categorical feature has at most 255.
   */
  valueBins: number;
  categorical: boolean;
  /** Of a number: values must never fall (1), or never rise (−1), from one value bin to the next. */
  monotone?: 1 | -1;
}

/** One byte a cell, row by row. Its buffer may be shared between threads. */
export interface BinnedRows {
  rowCount: number;
  features: readonly BinnedFeature[];
  /** Bytes from one row to the next: the feature count, padded with zeros to a multiple of 4. */
  stride: number;
  bins: Uint8Array;
}

/** The bins that a histogram of the feature needs, the missing one included. */
export function slotCount({ valueBins }: BinnedFeature): number {
  return Math.min(valueBins + 1, 256);
}
