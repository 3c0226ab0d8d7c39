import type { Outcomes } from "../metrics/score.ts";

/** The rows whose probability of a class is from `from` up to `to`. */
export interface CalibrationBin {
  from: number;
  to: number;
  rows: number;
  /** Their mean probability. */
  predicted: number;
  /** The share of them that have the class. */
  observed: number;
}

const BINS = 10;

/** Empty bins are left out. A binary target's `label` is 1. */
export function calibrationOf({ labels, predictions }: Outcomes, label: number): CalibrationBin[] {
  const width = predictions.length / labels.length;
  const [rows, sums, hits] = [0, 1, 2].map(() => new Float64Array(BINS));
  for (let row = 0, at = width === 1 ? 0 : label; row < labels.length; row++, at += width) {
    const bin = Math.min(BINS - 1, Math.floor(predictions[at] * BINS));
    rows[bin]++;
    sums[bin] += predictions[at];
    hits[bin] += Number(labels[row] === label);
  }
  return Array.from(rows, (size, bin) => ({
    from: bin / BINS,
    to: (bin + 1) / BINS,
    rows: size,
    predicted: sums[bin] / size,
    observed: hits[bin] / size,
  })).filter((bin) => bin.rows > 0);
}
