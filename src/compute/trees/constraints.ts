/** Monotone constraints, and the cap on a step. A node's value stays within bounds that its ancestors hand down. */
import { clamp } from "../../base/numbers.ts";
import type { BinnedFeature } from "../../features/binned-rows.ts";
import { LEAF, type Tree } from "./tree.ts";

export type Bounds = readonly [low: number, high: number];

export const UNBOUNDED: Bounds = [-Infinity, Infinity];

export const within = (value: number, bounds: Bounds) =>
  bounds === UNBOUNDED ? value : clamp(value, bounds[0], bounds[1]);

/** One side's bounds, where values must rise (1) or fall (−1) from left to right, past `middle`. */
export function sideBounds(bounds: Bounds, direction: number, middle: number, isLeft: boolean): Bounds {
  if (direction === 0) return bounds;
  const edge = within(middle, bounds);
  return isLeft === direction > 0 ? [bounds[0], edge] : [edge, bounds[1]];
}

/** Where a split parts the bounds: half way between its children's values. */
export const middleOf = (left: number, right: number, bounds: Bounds) =>
  (within(left, bounds) + within(right, bounds)) / 2;

/**
 * For a tree whose leaves got new values after it grew. Those out of order at a monotone split move towards 0, which
 * cannot make their loss worse than it was before the tree. Inner nodes then get the means of their leaves.
 */
export function settleLeaves(tree: Tree, size: number, features: readonly BinnedFeature[]): void {
  const { feature, left, value, cover } = tree;
  const [least, most] = [value.slice(0, size), value.slice(0, size)];
  for (let node = size - 1; node >= 0; node--) {
    if (feature[node] === LEAF) continue;
    least[node] = Math.min(least[left[node]], least[left[node] + 1]);
    most[node] = Math.max(most[left[node]], most[left[node] + 1]);
  }
  const bounds = new Array<Bounds>(size).fill(UNBOUNDED);
  for (let node = 0; node < size; node++) {
    value[node] = within(value[node], bounds[node]);
    if (feature[node] === LEAF) continue;
    const first = left[node];
    const direction = features[feature[node]].monotone ?? 0;
    const middle =
      direction > 0 ? between(0, most[first], least[first + 1]) : between(0, least[first], most[first + 1]);
    bounds[first] = sideBounds(bounds[node], direction, middle, true);
    bounds[first + 1] = sideBounds(bounds[node], direction, middle, false);
  }
  for (let node = size - 1; node >= 0; node--) {
    if (feature[node] === LEAF) continue;
    const [a, b] = [left[node], left[node] + 1];
    value[node] = between((value[a] * cover[a] + value[b] * cover[b]) / cover[node], value[a], value[b]);
  }
}

const between = (value: number, a: number, b: number) => clamp(value, Math.min(a, b), Math.max(a, b));
