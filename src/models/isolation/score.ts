/** Scores and explains rows in plain TypeScript, so that a bundle that only scores loads no WebAssembly. */
import { total } from "../../base/arrays.ts";
import type { Points } from "../../compute/clusters/jobs.ts";
import { LEAF } from "../../compute/trees/tree.ts";
import { depthLimit } from "./depth.ts";
import type { IsolationForest, IsolationTree } from "./model.ts";

/** A tree filled out to the depth limit, so that a walk has no branch. Node n has children 2n and 2n + 1, and the root is 1. */
interface FullTree {
  feature: Int32Array;
  threshold: Float32Array;
  /** The expected path length of a row that reaches the node. */
  path: Float64Array;
}

/** Rows that stay in the cache while every tree walks them. */
const BLOCK_VALUES = 2 ** 13;
const EULER = 0.5772156649015329;

/** The mean depth at which random splits isolate one of so many rows. */
function usualPath(rows: number): number {
  return rows <= 2 ? rows - 1 : 2 * (Math.log(rows - 1) + EULER - (rows - 1) / rows);
}

function fillOut({ feature, value }: IsolationTree, levels: number): FullTree {
  const full = {
    feature: new Int32Array(2 ** levels),
    threshold: new Float32Array(2 ** levels).fill(Infinity),
    path: new Float64Array(2 ** (levels + 1)),
  };
  let next = 0;
  function place(node: number, depth: number): number {
    const stored = next++;
    if (feature[stored] === LEAF) {
      for (let below = node; below < full.path.length; below *= 2)
        full.path[below] = depth + usualPath(value[stored]);
      return value[stored];
    }
    full.feature[node] = feature[stored];
    full.threshold[node] = value[stored];
    const rows = place(2 * node, depth + 1) + place(2 * node + 1, depth + 1);
    full.path[node] = depth + usualPath(rows);
    return rows;
  }
  place(1, 0);
  return full;
}

const filled = new WeakMap<IsolationForest, FullTree[]>();

function fullTrees(model: IsolationForest): FullTree[] {
  const trees = filled.get(model) ?? model.trees.map((tree) => fillOut(tree, depthLimit(model.sampleSize)));
  filled.set(model, trees);
  return trees;
}

/** Four rows walk together, as each step of one must wait for the step before. `values` has room for a multiple of four. */
function addPaths(
  tree: FullTree,
  values: Float32Array,
  width: number,
  count: number,
  paths: Float64Array,
): void {
  const { feature, threshold, path } = tree;
  for (let row = 0; row < count; row += 4) {
    const first = row * width;
    const second = first + width;
    const third = second + width;
    const fourth = third + width;
    let a = 1;
    let b = 1;
    let c = 1;
    let d = 1;
    while (a < feature.length) {
      a = (a << 1) | +(values[(first + feature[a]) | 0] > threshold[a]);
      b = (b << 1) | +(values[(second + feature[b]) | 0] > threshold[b]);
      c = (c << 1) | +(values[(third + feature[c]) | 0] > threshold[c]);
      d = (d << 1) | +(values[(fourth + feature[d]) | 0] > threshold[d]);
    }
    paths[row] += path[a];
    paths[row + 1] += path[b];
    paths[row + 2] += path[c];
    paths[row + 3] += path[d];
  }
}

/** How far a value lies outside the training range, in widths of that range. */
function excessOf(value: number, range: [number, number]): number {
  return Math.max(0, range[0] - value, value - range[1]) / (range[1] - range[0] || 1);
}

/** No split lies outside the training range, so to the trees a row far beyond it is just one on its edge. */
const shortened = (path: number, excess: number) => path / (1 + excess) ** 2;

/** In [0, 1], and higher for odder rows. A path of the usual length scores 0.5. */
export function isolationScores(model: IsolationForest, { rowCount, width, values }: Points): Float64Array {
  const trees = fullTrees(model);
  const usual = usualPath(model.sampleSize);
  const scores = new Float64Array(rowCount);
  // One training row tells nothing of what is odd.
  if (usual === 0) return scores.fill(0.5);
  const blockRows = 4 * Math.ceil(Math.min(rowCount, BLOCK_VALUES / width) / 4);
  const [block, paths] = [new Float32Array(blockRows * width), new Float64Array(blockRows)];
  for (let first = 0; first < rowCount; first += blockRows) {
    const count = Math.min(blockRows, rowCount - first);
    block.set(values.subarray(first * width, (first + count) * width));
    paths.fill(0);
    for (const tree of trees) addPaths(tree, block, width, count, paths);
    for (let row = 0; row < count; row++) {
      let excess = 0;
      for (let column = 0; column < width; column++)
        excess += excessOf(block[row * width + column], model.ranges[column]);
      scores[first + row] = 2 ** (-shortened(paths[row] / trees.length, excess) / usual);
    }
  }
  return scores;
}

/**
 * For each dimension, the steps by which its splits shortened the row's mean path; negative where they lengthened it.
 * They add up to the usual path less the row's.
 */
export function isolationContributions(model: IsolationForest, row: Float32Array): Float64Array {
  const trees = fullTrees(model);
  const steps = new Float64Array(row.length);
  for (const { feature, threshold, path } of trees) {
    for (let node = 1; node < feature.length;) {
      const child = 2 * node + Number(row[feature[node]] > threshold[node]);
      steps[feature[node]] += (path[node] - path[child]) / trees.length;
      node = child;
    }
  }
  const excesses = model.ranges.map((range, column) => excessOf(row[column], range));
  const [path, excess] = [usualPath(model.sampleSize) - total(steps), total(excesses)];
  if (excess === 0) return steps;
  return steps.map((own, column) => own + ((path - shortened(path, excess)) * excesses[column]) / excess);
}
