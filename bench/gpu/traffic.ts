/** The bytes of device memory that growing a tree reads and writes. See docs/performance.md. */
import { total } from "../../src/base/arrays.ts";
import { LEAF, type Tree } from "../../src/compute/trees/tree.ts";
import type { Shape } from "../../src/compute/webgpu/trees/fit.ts";
import { channelCount } from "../../src/compute/webgpu/trees/kernels.ts";
import { slotCount } from "../../src/features/binned-rows.ts";

/** What growing one tree comes to, whoever grows it. A row that is drawn twice counts twice. */
export interface TreeWork {
  rows: number;
  /** The root, and the nodes above the last level that have rows enough to split. */
  searchedNodes: number;
  /** Those of them that subtraction does not give, and their rows. */
  summedNodes: number;
  summedRows: number;
  /** Rows in the splits that have a searched child. */
  movedRows: number;
  /** Rows in any split. */
  routedRows: number;
}

const ENTRY = 4;
const GRADIENTS = 8;
const SCORE = 4;
const TARGET = 8;
const WORD = 4;
const SUM = 8;

export function treeWork({ feature, left, cover }: Tree, shape: Shape): TreeWork {
  const [rows] = cover;
  const work = { rows, searchedNodes: 1, summedNodes: 1, summedRows: rows, movedRows: 0, routedRows: 0 };
  const depths = new Uint8Array(feature.length);
  feature.forEach((splitOn, node) => {
    if (splitOn === LEAF) return;
    depths.fill(depths[node] + 1, left[node], left[node] + 2);
    work.routedRows += cover[node];
    const searched = [cover[left[node]], cover[left[node] + 1]].filter((count) => count >= 2 * shape.minRows);
    if (depths[node] + 1 >= shape.maxDepth || searched.length === 0) return;
    const summed = shape.featuresPerNode === shape.featuresPerTree ? [Math.min(...searched)] : searched;
    work.searchedNodes += searched.length;
    work.summedNodes += summed.length;
    work.summedRows += total(summed);
    work.movedRows += cover[node];
  });
  return work;
}

/** What any grower with a row index and histogram subtraction needs. A count is not strictly among the sums. */
export function leastBytes(work: TreeWork, { rows: { features }, ...shape }: Shape): number {
  const { rows, summedRows, movedRows, routedRows, searchedNodes } = work;
  const bins = (total(features.map(slotCount)) * shape.featuresPerNode) / features.length;
  const histogram = SUM * (channelCount(shape.classCount) - 1) * bins;
  const summing = summedRows * (shape.featuresPerNode + GRADIENTS) + (summedRows - rows) * ENTRY;
  const splitting = routedRows + 2 * ENTRY * movedRows;
  const scoring = shape.loss ? rows * (2 * SCORE + 1 + GRADIENTS) : 0;
  return summing + splitting + scoring + 2 * searchedNodes * histogram;
}

/** Every load and store of the kernels, as if no cache helped. */
export function movedBytes(
  work: TreeWork,
  { rows: { features, stride }, ...shape }: Shape,
  { tileCount, histogramRows }: { tileCount: number; histogramRows: number },
): number {
  const { rows, summedRows, movedRows, routedRows, searchedNodes, summedNodes } = work;
  const slots = Math.max(...features.map(slotCount));
  const histogram = SUM * channelCount(shape.classCount) * shape.featuresPerNode * slots;
  const chunks = summedNodes + Math.floor(summedRows / histogramRows);
  const rowBytes = Math.min(stride, WORD * shape.featuresPerNode) + tileCount * (ENTRY + GRADIENTS);
  const summing = summedRows * rowBytes + 2 * chunks * histogram;
  // A histogram is emptied or subtracted (two reads and a write), and then read twice by the search.
  const searching = histogram * (summedNodes + 3 * (searchedNodes - summedNodes) + 2 * searchedNodes);
  const splitting = rows * ENTRY + movedRows * (3 * ENTRY + WORD);
  // The gradients are written, and then quantised in place.
  const scoring = shape.loss ? routedRows * WORD + rows * (2 * SCORE + TARGET + 3 * GRADIENTS) : 0;
  return summing + searching + splitting + scoring;
}

/** At most: a weight and a count, and for a value two words more. */
export const atomicAdds = ({ summedRows }: TreeWork, { featuresPerNode, classCount }: Shape) =>
  summedRows * featuresPerNode * (classCount > 0 ? 2 : 4);
