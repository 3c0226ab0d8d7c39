/** How large trees can get. The host queues work by these bounds, and never asks the device how far it has got. */
import { total } from "../../../base/arrays.ts";
import type { Shape } from "./fit.ts";

export const mostRepeats = ({ thresholds }: Shape) => thresholds?.length || 1;

/**
 * A root's rows, with their repeats. Their number is Poisson or binomial, so by Bernstein's inequality fewer than one
 * tree in e⁵⁰ draws more. Such a tree would end in an error, and not be cut short.
 */
function mostDrawn(shape: Shape): number {
  const { thresholds, fitCount } = shape;
  if (!thresholds) return fitCount;
  const mean = fitCount * (thresholds.length - total(thresholds) / 2 ** 32);
  return Math.min(mostRepeats(shape) * fitCount, mean + 10 * Math.sqrt(mean) + 34);
}

/** The most nodes of one tree that are ever searched. Below the root, each has the rows for two leaves. */
export function searchedBound(shape: Shape): number {
  const { fitCount, maxDepth, minRows } = shape;
  return Math.max(1, Math.floor(Math.min(2 ** maxDepth - 1, 2 * fitCount, mostDrawn(shape) / minRows)));
}

/** Few deep trees are full. */
export const likelyNodes = (shape: Shape) => Math.min(searchedBound(shape), 3 * 1.6 ** shape.maxDepth);

/** The bound for one level below the root. */
function widthBound(shape: Shape, level: number): number {
  if (level >= Math.min(shape.maxDepth, searchedBound(shape))) return 0;
  return Math.floor(Math.min(2 ** level, shape.fitCount, mostDrawn(shape) / (2 * shape.minRows)));
}

/** For a tree batch with these trees, the most nodes in each of the node batches that it can take. */
export function nodeBatchBounds(
  growing: readonly { shape: Shape; batchTrees: number }[],
  rootCount: number,
  batchNodes: number,
): number[] {
  const sumOf = (each: (shape: Shape) => number) =>
    total(growing.map(({ shape, batchTrees }) => batchTrees * each(shape)));
  const widths = [rootCount];
  for (let width; (width = sumOf((shape) => widthBound(shape, widths.length))) > 0;) widths.push(width);
  // A batch is full, or it finishes a level.
  const count = Math.min(
    total(widths.map((width) => Math.ceil(width / batchNodes))),
    widths.length + Math.floor((rootCount + sumOf(searchedBound)) / batchNodes),
  );
  const firstSpread = widths.findIndex((width) => width > batchNodes);
  if (firstSpread < 0) return widths;
  return Array.from({ length: count }, (_, batch) => (batch < firstSpread ? widths[batch] : batchNodes));
}
