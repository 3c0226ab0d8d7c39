import { indices } from "../../../base/arrays.ts";
import { pause } from "../../../base/pause.ts";
import { CONSTANT_SLOT } from "../../../features/design-matrix.ts";
import { descend, type Query } from "../../linear/descent.ts";
import type { Evaluation, LinearJob, Update } from "../../linear/jobs.ts";
import { REMEMBERED_STEPS } from "../../linear/lbfgs.ts";
import { solveFromGram, solvesFromGram } from "../../linear/least-squares.ts";
import { QUASI_NEWTON_LIMIT } from "../../linear/quasi-newton.ts";
import type { Needs } from "./chunks.ts";
import type { DeviceTable, Reader } from "./device-table.ts";

const MOST_OPTIMISER_BYTES = 256 * 2 ** 20;
/** In one pass. More would make the chunks small, and every later pass many dispatches. */
const MOST_GRAM_COLUMNS = 128;

function usesGrams(job: LinearJob): boolean {
  const isNarrow = solvesFromGram(job) || job.table.slotCount * job.outputs <= QUASI_NEWTON_LIMIT;
  return isNarrow && job.problems.some(({ stepping }) => !stepping);
}

function mostRunning({ problems, table, outputs }: LinearJob): number {
  const size = table.slotCount * outputs;
  const vectors = size <= QUASI_NEWTON_LIMIT ? size : 2 * REMEMBERED_STEPS;
  return Math.min(problems.length, Math.ceil(MOST_OPTIMISER_BYTES / (vectors * size * 8)));
}

/** Half of the fits, in whole quads where there are enough. */
const groupSize = (fits: number) => (fits > 4 ? 4 * Math.ceil(fits / 8) : Math.ceil(fits / 2));

export function needsOf(job: LinearJob): Needs {
  const grams = usesGrams(job);
  const columns = grams ? Math.min(MOST_GRAM_COLUMNS, job.folds.length * job.table.slotCount) : 0;
  return { grams, queries: Math.max(columns, groupSize(mostRunning(job))) };
}

/** Each fold's weighted mean of slot × slot, in turn. */
export async function* gramsOf(job: LinearJob, table: DeviceTable, signal: AbortSignal) {
  const { slotCount } = job.table;
  const total = job.folds.length * slotCount;
  const sums = new Float64Array(slotCount * slotCount);
  function startFrom(first: number) {
    if (first >= total) return undefined;
    const queries = Array.from({ length: Math.min(table.capacity, total - first) }, (_, index) => ({
      fold: Math.floor((first + index) / slotCount),
      slot: (first + index) % slotCount,
    }));
    return { queries, read: table.gramColumns(queries) };
  }
  for (let first = 0, next = startFrom(0); next;) {
    await pause(signal);
    const { queries, read } = next;
    next = startFrom((first += table.capacity));
    for (const [index, column] of (await read()).entries()) {
      const { fold, slot } = queries[index];
      for (let other = slot; other < slotCount; other++) {
        sums[slot * slotCount + other] = sums[other * slotCount + slot] = column[other];
      }
      const totalWeight = sums[CONSTANT_SLOT * slotCount + CONSTANT_SLOT];
      if (slot === slotCount - 1) yield { fold, gram: sums.map((sum) => sum / totalWeight) };
    }
  }
}

function startFit(job: LinearJob, problem: number, grams: Float64Array[]) {
  const losses: number[] = [];
  const gram = grams.at(job.bases[job.problems[problem].basis].fold);
  const descent = descend(job, problem, (loss) => losses.push(loss), gram);
  return { problem, losses, descent, state: descent.next() };
}

type Fit = ReturnType<typeof startFit>;

/**
 * The fits go in two groups: while the host reads one's pass and steps its optimisers, the device has the other's.
 * A finished fit gives its place to a waiting one.
 */
export async function* updatesOf(
  job: LinearJob,
  table: DeviceTable,
  signal: AbortSignal,
): AsyncGenerator<Update> {
  const isDirect = solvesFromGram(job);
  const grams: Float64Array[] = [];
  for await (const { fold, gram } of usesGrams(job) ? gramsOf(job, table, signal) : []) {
    if (isDirect) yield* solveFromGram(job, fold, gram);
    else grams.push(gram);
  }

  const iterative = indices(job.problems.length).filter((index) => !isDirect || job.problems[index].stepping);
  const places = Math.min(2 * table.capacity, mostRunning(job));
  const ready: Fit[] = [];
  const passes: { fits: Fit[]; read: Reader<Evaluation[]> }[] = [];
  const updates: Update[] = [];
  for (let started = 0, running = 0; ;) {
    for (; running < places && started < iterative.length; running++) {
      await pause(signal);
      ready.push(startFit(job, iterative[started++], grams));
    }
    while (passes.length < 2 && ready.length > 0) {
      const fits = ready.splice(0, groupSize(running));
      passes.push({ fits, read: table.evaluate(fits.map(({ state }) => state.value as Query)) });
    }
    // Only now, as a finished fit has its held-out rows scored.
    yield* updates.splice(0);
    const pass = passes.shift();
    if (!pass) return;
    const evaluations = await pass.read();
    for (const [index, fit] of pass.fits.entries()) {
      await pause(signal);
      fit.state = fit.descent.next(evaluations[index]);
      const solution = fit.state.done ? fit.state.value : undefined;
      if (solution || fit.losses.length > 0)
        updates.push({ problem: fit.problem, losses: fit.losses.splice(0), solution });
      if (solution) running--;
      else ready.push(fit);
    }
  }
}
