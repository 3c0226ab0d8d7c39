import { clamp } from "../../base/numbers.ts";
import { pause } from "../../base/pause.ts";
import { uniform } from "../../base/random.ts";
import { shareableBuffer } from "../../platform/memory.ts";
import type { Points, WeightedPoints } from "./jobs.ts";

const PIECE_VALUES = 2 ** 20;

/** The restarts run on about so many rows. */
export const sampleRows = (width: number) => clamp(Math.floor(2 ** 20 / width), 2 ** 12, 2 ** 14);

/** From evenly spaced rows, as it only guides the draw. */
function roughMean({ rowCount, width, values }: Points): Float64Array {
  const mean = new Float64Array(width);
  const count = sampleRows(width);
  for (let place = 0; place < count; place++) {
    const first = Math.floor((place * rowCount) / count) * width;
    for (let column = 0; column < width; column++) mean[column] += values[first + column] / count;
  }
  return mean;
}

/** Writes the squared distances of the rows from `first` on, and returns their sum. */
function measure({ width, values }: Points, mean: Float64Array, first: number, distances: Float64Array) {
  let sum = 0;
  for (let row = 0, at = first * width; row < distances.length; row++) {
    let distance = 0;
    for (let column = 0; column < width; column++) {
      const gap = values[at++] - mean[column];
      distance += gap * gap;
    }
    sum += distances[row] = distance;
  }
  return sum;
}

/**
 * A lightweight coreset (Bachem, Lucic and Krause, 2018): half of a row's chance comes from its squared distance to the
 * mean, and its weight undoes that. A uniform sample would miss a few far rows that deserve a group.
 */
export async function weightedSample(
  points: Points,
  key: number,
  signal: AbortSignal,
): Promise<WeightedPoints> {
  const { rowCount, width } = points;
  const mean = roughMean(points);
  const distances = new Float64Array(rowCount);
  const pieceRows = Math.ceil(PIECE_VALUES / width);
  let spread = 0;
  for (let first = 0; first < rowCount; first += pieceRows) {
    await pause(signal);
    spread += measure(points, mean, first, distances.subarray(first, first + pieceRows));
  }

  const half = sampleRows(width) / 2;
  const [rows, weights]: number[][] = [[], []];
  for (let row = 0; row < rowCount; row++) {
    const chance = Math.min(1, half / rowCount + (half * distances[row]) / (spread || 1));
    if (uniform(key, row) >= chance) continue;
    rows.push(row);
    weights.push(1 / chance);
  }
  const values = new Float32Array(shareableBuffer(4 * rows.length * width));
  rows.forEach((row, at) => values.set(points.values.subarray(row * width, (row + 1) * width), at * width));
  return { rowCount: rows.length, width, values, weights: Float32Array.from(weights) };
}
