import { forEachAtOnce } from "../../base/concurrency.ts";
import type { ClusterControl, Points } from "../../compute/clusters/jobs.ts";
import { outliveThreads, type Pool, type PoolTask } from "../../platform/pool.ts";
import type { IsolationForest } from "./model.ts";
import { isolationScores } from "./score.ts";

/** A piece's rows × trees repay sending the model, and its values bound the copy that a thread gets. */
const PIECE = { walks: 2 ** 23, values: 2 ** 23 };

export const isolationTask: PoolTask<{ model: IsolationForest; points: Points }, Float64Array> = {
  name: "isolation.score",
  run: ({ model, points }) => isolationScores(model, points),
};

/** `isolationScores`, shared among the pool's threads. */
export async function isolationScoresOn(
  pool: Pool,
  model: IsolationForest,
  { rowCount, width, values }: Points,
  { signal, onProgress }: ClusterControl,
): Promise<Float64Array> {
  const pieceRows = Math.ceil(Math.min(PIECE.walks / model.trees.length, PIECE.values / width));
  const firsts = Array.from({ length: Math.ceil(rowCount / pieceRows) }, (_, piece) => piece * pieceRows);
  const scores = new Float64Array(rowCount);
  let done = 0;
  await forEachAtOnce(firsts, pool.size, async (first) => {
    const found = await outliveThreads(() => {
      const own = values.slice(first * width, (first + pieceRows) * width);
      const points = { rowCount: own.length / width, width, values: own };
      return pool.run(isolationTask, { model, points }, { signal, transfer: [own.buffer] });
    });
    scores.set(found, first);
    onProgress?.(++done / firsts.length);
  });
  return scores;
}
