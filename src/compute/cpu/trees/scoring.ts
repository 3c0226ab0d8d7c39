import type { PoolTask } from "../../../platform/pool.ts";
import { SCORE_TASK, type ScoreJob, type WalkedTree } from "../../trees/jobs.ts";
import { emptyArena, type Arena } from "./arena.ts";

/** Rows are scored in chunks of about this size, which bounds memory while a tree is still packed only rarely. */
const CHUNK_BYTES = 8 * 2 ** 20;

function packTree(arena: Arena, tree: WalkedTree, valueBins: number): number {
  const count = tree.feature.length;
  const nodes = arena.allocate(count * arena.kernels.WALK_NODE_BYTES.value);
  const parts = [tree.feature, tree.left, tree.split, tree.missingLeft, tree.leftSets];
  arena.kernels.packTree(nodes, count, ...parts.map((part) => arena.copyOf(part)), valueBins);
  return nodes;
}

/** Each tree is walked once, pausing at every depth that a checkpoint asks for. */
function scoreChunk(job: ScoreJob, first: number, count: number, results: Float64Array[]): void {
  const { rows, trees, outputs, checkpoints } = job;
  const arena = emptyArena();
  const { kernels } = arena;
  const bins = arena.copyOf(rows.bins.subarray(first * rows.stride, (first + count) * rows.stride));
  const valueBins = arena.copyOf(
    Int32Array.from(rows.features, (one) => (one.categorical ? 0 : one.valueBins)),
  );
  const places = arena.allocate(4 * count);
  const cuts = [...new Set(checkpoints.map(({ maxDepth }) => maxDepth))]
    .sort((a, b) => a - b)
    .map((depth) => ({
      depth,
      sums: arena.zeros(8 * count * outputs),
      stops: checkpoints.flatMap(({ treeCount, maxDepth }, index) =>
        maxDepth === depth ? [{ treeCount: Math.min(treeCount, trees.length), result: results[index] }] : [],
      ),
    }));
  const { top } = arena;
  for (const [index, tree] of trees.entries()) {
    const open = cuts.filter(({ stops }) => stops.some(({ treeCount }) => treeCount > index));
    if (open.length === 0) break;
    arena.top = top;
    const nodes = packTree(arena, tree, valueBins);
    const values = arena.copyOf(tree.value);
    const output = tree.width === outputs ? 0 : index % outputs;
    arena.bytes(places, 4 * count).fill(0);
    let reached = 0;
    for (const { depth, sums, stops } of open) {
      kernels.descend(
        nodes,
        bins,
        rows.stride,
        places,
        count,
        Math.min(depth, tree.feature.length) - reached,
      );
      reached = Math.min(depth, tree.feature.length);
      kernels.addValues(places, count, values, tree.width, sums + 8 * output, outputs);
      for (const { treeCount, result } of stops) {
        if (treeCount !== index + 1) continue;
        result.set(
          new Float64Array(arena.floats.buffer, sums, count * outputs),
          (first - job.firstRow) * outputs,
        );
      }
    }
  }
}

/** Its progress is the number of rows scored since the last report. */
export const scoreTask: PoolTask<ScoreJob, Float64Array[], number> = {
  name: SCORE_TASK.name,
  handsOver: (results) => results.map(({ buffer }) => buffer as ArrayBuffer),
  run(job, report) {
    const { rows, firstRow, outputs, checkpoints } = job;
    const results = checkpoints.map(() => new Float64Array((rows.rowCount - firstRow) * outputs));
    const chunkRows = Math.ceil(CHUNK_BYTES / (rows.stride + 8 * outputs));
    for (let first = firstRow; first < rows.rowCount; first += chunkRows) {
      const count = Math.min(chunkRows, rows.rowCount - first);
      scoreChunk(job, first, count, results);
      report(count);
    }
    return results;
  },
};
