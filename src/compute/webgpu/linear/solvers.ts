import { pause } from "../../../base/pause.ts";
import { project, slotWeights } from "../../linear/basis.ts";
import type { LinearJob, Update } from "../../linear/jobs.ts";
import { lbfgs, REMEMBERED_STEPS } from "../../linear/lbfgs.ts";
import { solveFromGram } from "../../linear/least-squares.ts";
import type { DeviceTable } from "./device-table.ts";

export interface Solver {
  /** How many queries it would like in one pass. */
  queries(job: LinearJob): number;
  updates(job: LinearJob, table: DeviceTable, signal: AbortSignal): AsyncGenerator<Update>;
}

/** Above float32's rounding in a Gram matrix of unit scale. */
const FLOAT32_RIDGE = 1e-6;
const MOST_OPTIMISER_BYTES = 256 * 2 ** 20;

/** A Gram matrix's column is the squared loss's gradient where one slot has weight 1 and the others 0. */
export const gramSolver: Solver = {
  queries: ({ folds, table }) => folds.length * table.slotCount,

  async *updates(job, table, signal) {
    const { slotCount } = job.table;
    const total = this.queries(job);
    const gram = new Float64Array(slotCount * slotCount);
    for (let first = 0; first < total; first += table.capacity) {
      await pause(signal);
      const queries = Array.from({ length: Math.min(table.capacity, total - first) }, (_, index) => {
        const slot = (first + index) % slotCount;
        const weights = new Float64Array(slotCount).fill(1, slot, slot + 1);
        return { fold: Math.floor((first + index) / slotCount), slot, weights };
      });
      for (const [index, { gradient }] of (await table.evaluate(queries)).entries()) {
        const { fold, slot } = queries[index];
        for (let other = slot; other < slotCount; other++) {
          gram[slot * slotCount + other] = gram[other * slotCount + slot] = gradient[other];
        }
        if (slot === slotCount - 1) yield* solveFromGram(job, fold, gram, FLOAT32_RIDGE);
      }
    }
  },
};

function startFit({ problems, bases }: LinearJob, problem: number) {
  const basis = bases[problems[problem].basis];
  const losses: number[] = [];
  const descent = lbfgs(basis, problems[problem], (loss) => losses.push(loss));
  return { problem, basis, losses, descent, state: descent.next() };
}

/** Every fit takes one step of its own optimiser with each pass. A finished fit gives its place to a waiting one. */
export const descentSolver: Solver = {
  queries({ problems, table, outputs }) {
    const bytesEach = 2 * REMEMBERED_STEPS * table.slotCount * outputs * 8;
    return Math.min(problems.length, Math.ceil(MOST_OPTIMISER_BYTES / bytesEach));
  },

  async *updates(job, table, signal) {
    let running: ReturnType<typeof startFit>[] = [];
    let started = 0;
    while (running.length > 0 || started < job.problems.length) {
      while (running.length < table.capacity && started < job.problems.length)
        running.push(startFit(job, started++));
      const evaluations = await table.evaluate(
        running.map(({ basis, state }) => ({
          fold: basis.fold,
          weights: slotWeights(basis, state.value as Float64Array, job.outputs),
        })),
      );
      for (const [index, fit] of running.entries()) {
        await pause(signal);
        const { loss, gradient } = evaluations[index];
        fit.state = fit.descent.next({ loss, gradient: project(fit.basis, gradient) });
        const solution = fit.state.done ? fit.state.value : undefined;
        if (solution || fit.losses.length > 0)
          yield { problem: fit.problem, losses: fit.losses.splice(0), solution };
      }
      running = running.filter(({ state }) => !state.done);
    }
  },
};
