/** Cuts the table into runs of rows that fit the GPU's bindings, and lays each out for the kernels. */
import { GpuError } from "../../../base/errors.ts";
import { countBelow } from "../../../base/sort.ts";
import { count } from "../../../base/words.ts";
import { TILE_ROWS, type DesignMatrix } from "../../../features/design-matrix.ts";
import type { LinearJob } from "../../linear/jobs.ts";
import type { Gpu } from "../gpu.ts";
import { submissionWork } from "../session.ts";

export interface Chunk {
  /** Tile × dense slot × row. */
  dense: Float32Array;
  /** What float32 rounds off `dense`. Only Gram matrices need it; without them it is a single 0. */
  remainders: Float32Array;
  /** Columns of: the label's and the weight's float32 bits, the row's id, each category's slot, and a bit for each fold. */
  facts: Int32Array;
  /** The rows of each indicator slot, one slot after another. */
  members: Int32Array;
  /**
   * (slot, first, end, step), over rows or, for an indicator, over `members`. `TALLIES` follow the last slot.
   * A slot's pieces take its rows in turn, so that neighbouring threads read neighbouring rows.
   */
  pieces: Int32Array;
  /** Where each slot's pieces start. */
  firstPieces: Int32Array;
}

export interface Capacity {
  /** Fours of fits in one pass. */
  quads: number;
  /** In one chunk. */
  tiles: number;
}

/** The columns of `facts` before the categories. */
export const ROW_FACTS = 3;
/** Sums that are found as if they were further slots: the loss, then the rows' weight. */
export const TALLIES = 2;

const QUAD_BYTES = 16;
/** These keep a chunk's working memory small. */
const MOST_WORKING_BYTES = 64 * 2 ** 20;
const MOST_VALUES = 2 ** 22;
/** Of a submission's work, for each stored value and quad. Margins and gradients visit it once each; pairs of floats cost more. */
const VISITS = { perOutput: 2, forGrams: 4 };

function factCount({ table, folds }: LinearJob): number {
  return ROW_FACTS + table.categoryCount + Math.ceil(folds.length / 32);
}

/** What the solvers would like of the table: how many queries in one pass, and Gram matrices or not. */
export interface Needs {
  queries: number;
  grams?: boolean;
}

/** A chunk's part of a pass is one submission. */
export function capacityFor(job: LinearJob, needs: Needs, gpu: Gpu): Capacity {
  const { bindingBytes } = gpu;
  const { table, outputs } = job;
  const { slotCount, denseCount, categoryCount } = table;
  const stored = denseCount + categoryCount + TALLIES;
  // A chunk has a row of results for each of its rows, and for each of at most slots + stored × tiles pieces.
  const resultRows = (quads: number, bytes: number) =>
    Math.floor(bytes / (quads * (outputs + 1) * QUAD_BYTES));
  // The totals have two for each slot.
  const leastRows = Math.max(TILE_ROWS, slotCount + Math.max(stored, slotCount + 2 * TALLIES));
  const tileBytes = Math.max(denseCount, factCount(job)) * TILE_ROWS * 4;
  if (resultRows(1, bindingBytes) < leastRows || tileBytes > bindingBytes) {
    throw new GpuError(
      `The GPU cannot hold a linear model of ${count(slotCount * outputs, "coefficient")}. ` +
        "Use the CPU, or leave out the columns with the most levels.",
    );
  }
  const roomy = Math.floor(resultRows(1, Math.min(bindingBytes, MOST_WORKING_BYTES)) / (2 * leastRows));
  const visits = Math.max(VISITS.perOutput * outputs, needs.grams ? VISITS.forGrams : 0);
  const tileQuads = Math.floor(submissionWork(gpu) / (TILE_ROWS * stored * visits));
  const quads = Math.max(1, Math.min(Math.ceil(needs.queries / 4), roomy, tileQuads));
  const rows = resultRows(quads, Math.min(bindingBytes, MOST_WORKING_BYTES));
  const tiles = Math.min(
    rows / TILE_ROWS,
    (rows - slotCount) / stored,
    bindingBytes / tileBytes,
    MOST_VALUES / (TILE_ROWS * stored),
    tileQuads / quads,
  );
  return { quads, tiles: Math.max(1, Math.floor(tiles)) };
}

function factsOf(job: LinearJob, firstTile: number, tiles: number): Int32Array {
  const { labels, weights, rowIds, indicators, categoryCount } = job.table;
  const [first, rows] = [firstTile * TILE_ROWS, tiles * TILE_ROWS];
  const facts = new Int32Array(factCount(job) * rows);
  new Float32Array(facts.buffer).set(labels.subarray(first, first + rows));
  new Float32Array(facts.buffer).set(weights.subarray(first, first + rows), rows);
  facts.set(rowIds.subarray(first, first + rows), 2 * rows);
  for (let tile = 0; tile < tiles; tile++) {
    for (let category = 0; category < categoryCount; category++) {
      const start = ((firstTile + tile) * categoryCount + category) * TILE_ROWS;
      facts.set(
        indicators.subarray(start, start + TILE_ROWS),
        (ROW_FACTS + category) * rows + tile * TILE_ROWS,
      );
    }
  }
  job.folds.forEach((train, fold) => {
    const column = (ROW_FACTS + categoryCount + (fold >> 5)) * rows - first;
    const end = countBelow(train, first + rows, false);
    for (let place = countBelow(train, first, false); place < end; place++)
      facts[column + train[place]] |= 1 << (fold & 31);
  });
  return facts;
}

/** A counting sort of the rows by slot. */
function piecesOf({ slotCount, denseCount }: DesignMatrix, slots: Int32Array, rows: number) {
  const starts = new Int32Array(slotCount + 1);
  for (let at = 0; at < slots.length; at++) starts[slots[at] + 1]++;
  for (let slot = 0; slot < slotCount; slot++) starts[slot + 1] += starts[slot];
  const members = new Int32Array(Math.max(slots.length, 1));
  const next = starts.slice();
  for (let at = 0; at < slots.length; at++) members[next[slots[at]]++] = at % rows;

  const pieces: number[] = [];
  const firstPieces = new Int32Array(slotCount + TALLIES + 1);
  for (let slot = 0; slot < slotCount + TALLIES; slot++) {
    const [first, end] =
      slot >= denseCount && slot < slotCount ? [starts[slot], starts[slot + 1]] : [0, rows];
    const step = Math.ceil((end - first) / TILE_ROWS);
    for (let piece = 0; piece < step; piece++) pieces.push(slot, first + piece, end, step);
    firstPieces[slot + 1] = pieces.length / 4;
  }
  return { members, pieces: Int32Array.from(pieces), firstPieces };
}

export function* chunksOf(job: LinearJob, mostTiles: number, forGrams: boolean): Generator<Chunk> {
  const { table } = job;
  const tileValues = table.denseCount * TILE_ROWS;
  for (let first = 0; first < table.tileCount; first += mostTiles) {
    const tiles = Math.min(mostTiles, table.tileCount - first);
    const rows = tiles * TILE_ROWS;
    const facts = factsOf(job, first, tiles);
    const values = table.dense.subarray(first * tileValues, (first + tiles) * tileValues);
    const dense = new Float32Array(values);
    const remainders = new Float32Array(forGrams ? dense.length : 1);
    for (let at = 0; forGrams && at < dense.length; at++) remainders[at] = values[at] - dense[at];
    yield {
      dense,
      remainders,
      facts,
      ...piecesOf(table, facts.subarray(ROW_FACTS * rows, (ROW_FACTS + table.categoryCount) * rows), rows),
    };
  }
}
