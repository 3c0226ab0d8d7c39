/** Turns rows into bytes with fitted bins. */
import { countBelow } from "../base/sort.ts";
import { shareableBuffer } from "../platform/memory.ts";
import type { BinnedRows } from "./binned-rows.ts";
import { describeBins, MOST_BINS, type Bins } from "./binning.ts";
import type { CategoryFeature, Feature } from "./feature.ts";
import { levelLookup } from "./levels.ts";

/** Writes the bins of `rows` at `out[at]`, `out[at + stride]` and so on. */
type ColumnWriter = (rows: Int32Array, out: Uint8Array, at: number, stride: number) => void;

/** Never more than the rows, which must repay the grid's making. */
const MOST_GRID_CELLS = 2048;

/** Small enough that a block's bytes stay in the cache while every column writes to them. */
const BLOCK_ROWS = 4096;

/** An even grid over the edges leaves most values no edge, or one, to be compared with. */
interface EdgeGrid {
  /** They end with Infinity. */
  edges: Float64Array;
  lowest: number;
  cells: number;
  cellsPerUnit: number;
  /** For each cell. */
  edgesBefore: Uint16Array;
}

function cellOf(value: number, lowest: number, cells: number, cellsPerUnit: number): number {
  const place = (value - lowest) * cellsPerUnit;
  return place >= cells ? cells : place > 0 ? place | 0 : 0;
}

function gridOver(edges: readonly number[], cells: number): EdgeGrid {
  const lowest = edges[0] ?? 0;
  const density = cells / (edges[edges.length - 1] - lowest);
  const cellsPerUnit = Number.isFinite(density) ? density : 0;
  const edgesBefore = new Uint16Array(cells + 2);
  for (const edge of edges) edgesBefore[cellOf(edge, lowest, cells, cellsPerUnit) + 1]++;
  for (let cell = 1; cell < edgesBefore.length; cell++) edgesBefore[cell] += edgesBefore[cell - 1];
  const ended = new Float64Array(edges.length + 1).fill(Infinity);
  ended.set(edges);
  return { edges: ended, lowest, cells, cellsPerUnit, edgesBefore };
}

function writeNumbers(
  values: Float64Array,
  grid: EdgeGrid,
  ...[rows, out, at, stride]: Parameters<ColumnWriter>
) {
  const { edges, lowest, cells, cellsPerUnit, edgesBefore } = grid;
  // With all 256 bins in use training saw no missing value; one met later counts as the median.
  const missingBin = edges.length < MOST_BINS ? edges.length : MOST_BINS / 2;
  for (let index = 0; index < rows.length; index++, at += stride) {
    const value = values[rows[index]];
    const cell = cellOf(value, lowest, cells, cellsPerUnit);
    const low = edgesBefore[cell];
    const high = edgesBefore[cell + 1];
    // Nearly every cell has no edge or one, which needs no branch that could be mispredicted.
    const bin =
      high - low > 1 ? countBelow(edges, value, false, low, high) : low + Number(edges[low] < value);
    out[at] = Number.isNaN(value) ? missingBin : bin;
  }
}

function numberWriter(values: Float64Array, edges: readonly number[]): ColumnWriter {
  const grid = gridOver(edges, Math.min(MOST_GRID_CELLS, values.length));
  return (...block) => writeNumbers(values, grid, ...block);
}

function categoryWriter(feature: CategoryFeature, levels: readonly string[], binCount: number): ColumnWriter {
  const { codes } = feature;
  const binOfCode = levelLookup(feature, levels).map((index) =>
    index < 0 ? binCount : Math.min(index, binCount - 1),
  );
  return (rows, out, at, stride) => {
    for (let index = 0; index < rows.length; index++, at += stride) {
      const code = codes[rows[index]];
      out[at] = code < 0 ? binCount : binOfCode[code];
    }
  };
}

function writerFor(feature: Feature, bins: Bins): ColumnWriter {
  if (feature.kind === "number" && "edges" in bins) return numberWriter(feature.values, bins.edges);
  if (feature.kind === "category" && "levels" in bins)
    return categoryWriter(feature, bins.levels, bins.binCount);
  throw new TypeError(`The bins of ${feature.name} are of the wrong kind.`);
}

/** The matrix is whole once `filling` has been run to its end; it yields after each block, so a caller can pause. */
export function startBinning(
  features: readonly Feature[],
  binning: readonly Bins[],
  rows: Int32Array,
): { binned: BinnedRows; filling: Iterable<void> } {
  const stride = Math.ceil(features.length / 4) * 4;
  const bins = new Uint8Array(shareableBuffer(rows.length * stride));
  const writers = features.map((feature, index) => writerFor(feature, binning[index]));
  function* fill() {
    for (let first = 0; first < rows.length; first += BLOCK_ROWS) {
      const block = rows.subarray(first, first + BLOCK_ROWS);
      writers.forEach((write, index) => write(block, bins, first * stride + index, stride));
      yield;
    }
  }
  return {
    binned: { rowCount: rows.length, features: binning.map(describeBins), stride, bins },
    filling: fill(),
  };
}
