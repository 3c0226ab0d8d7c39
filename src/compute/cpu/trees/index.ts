/** Trees on the CPU: shares each job among the pool's threads. */
import type { BinnedRows } from "../../../features/binned-rows.ts";
import { canShareMemory, isShared, shared } from "../../../platform/memory.ts";
import { outliveThreads, type Pool, type PoolTask } from "../../../platform/pool.ts";
import type { BoostJob, ForestJob, JobControl, TreeCompute } from "../../trees/jobs.ts";
import { Unheard } from "../unheard.ts";
import { boostTask } from "./boosting.ts";
import { forestTask } from "./forest.ts";
import { scoreTask } from "./scoring.ts";
import { teamFor } from "./team-choice.ts";

/** Rows × trees that repay the start of another task. */
const LEAST_TASK_WORK = 50_000;

/** Even ranges of `count` items, as many as the pool and the work allow. */
function rangesOf(pool: Pool, count: number, work: number): { first: number; end: number }[] {
  const parts = Math.max(1, Math.min(pool.size, count, Math.floor(work / LEAST_TASK_WORK)));
  const edge = (part: number) => Math.floor((count * part) / parts);
  return Array.from({ length: parts }, (_, part) => ({ first: edge(part), end: edge(part + 1) }));
}

/** Starts the tasks together. When one fails the others are ended, since they may be waiting for it. */
async function runTogether<Input, Output, Progress>(
  pool: Pool,
  task: PoolTask<Input, Output, Progress>,
  inputs: Input[],
  signal: AbortSignal,
  onProgress: (progress: Progress) => void,
): Promise<Output[]> {
  signal.throwIfAborted();
  const failure = new AbortController();
  const options = { signal: AbortSignal.any([signal, failure.signal]), onProgress };
  try {
    return await Promise.all(inputs.map((input) => pool.run(task, input, options)));
  } catch (error) {
    failure.abort(error);
    throw error;
  }
}

function progressCounter({ onProgress }: JobControl, total: number): (more: number) => void {
  let done = 0;
  return (more) => onProgress?.((done += more) / total);
}

/** One copy of the job's arrays for all the threads, where the alternative is one for each. */
function sharedAmong<Job extends ForestJob | BoostJob>(threads: number, job: Job): Job {
  if (threads === 1 || !canShareMemory) return job;
  const { rows, labels, weights } = job;
  return {
    ...job,
    rows: { ...rows, bins: shared(rows.bins) },
    labels: shared(labels),
    weights: weights && shared(weights),
  };
}

function sliceRows(rows: BinnedRows, first: number, end: number): BinnedRows {
  const bins = rows.bins.subarray(first * rows.stride, end * rows.stride);
  // Posting a view clones the whole of its buffer, unless that is shared.
  return { ...rows, rowCount: end - first, bins: isShared(bins) ? bins : bins.slice() };
}

export function cpuTrees(pool: Pool): TreeCompute {
  return {
    async growForest(whole, control) {
      const ranges = rangesOf(pool, whole.treeCount, whole.treeCount * whole.fitCount);
      const job = sharedAmong(ranges.length, whole);
      const inputs = ranges.map((range) => ({ job, ...range }));
      const parts = await outliveThreads(() =>
        runTogether(pool, forestTask, inputs, control.signal, progressCounter(control, job.treeCount)),
      );
      return parts.flat();
    },

    async boost(whole, control) {
      const progress = progressCounter(control, whole.rounds);
      const unheard = new Unheard();
      const parts = await outliveThreads(() => {
        // A team that has lost a member is out of step, so each try has a new plan.
        const plan = control.alone ? teamFor(whole, pool.size) : undefined;
        const size = plan?.size ?? 1;
        const job = sharedAmong(size, whole);
        const inputs = Array.from({ length: size }, (_, member) => ({ job, plan, member }));
        unheard.rewind();
        return runTogether(pool, boostTask, inputs, control.signal, (sent) => {
          const losses = unheard.of(sent);
          if (losses.length === 0) return;
          control.onRounds?.(losses);
          progress(losses.length);
        });
      });
      const [boosted] = parts;
      // Members that divide the outputs each leave gaps for the others' trees.
      for (const { trees } of parts.slice(1)) trees.forEach((tree, place) => (boosted.trees[place] = tree));
      if (boosted.losses.length < whole.rounds) progress(whole.rounds - boosted.losses.length);
      return boosted;
    },

    async scoreTrees(job, control) {
      const { rows, firstRow, outputs } = job;
      const count = rows.rowCount - firstRow;
      const ranges = rangesOf(pool, count, count * job.trees.length);
      const inputs = ranges.map(({ first, end }) => ({
        ...job,
        rows: sliceRows(rows, firstRow + first, firstRow + end),
        firstRow: 0,
      }));
      const parts = await outliveThreads(() =>
        runTogether(pool, scoreTask, inputs, control.signal, progressCounter(control, count)),
      );
      if (parts.length === 1) return parts[0];
      return job.checkpoints.map((_, checkpoint) => {
        const sums = new Float64Array(count * outputs);
        ranges.forEach(({ first }, part) => sums.set(parts[part][checkpoint], first * outputs));
        return sums;
      });
    },
  };
}
