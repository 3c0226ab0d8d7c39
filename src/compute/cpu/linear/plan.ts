/** Which optimiser runs, and which problems share a task. The plan never depends on the number of threads. */
import { groupBy } from "../../../base/arrays.ts";
import { lossNamed } from "../../../losses/catalogue.ts";
import type { LinearJob, Problem } from "../../linear/jobs.ts";
import { DENSE_LIMIT, solvesFromGram } from "../../linear/least-squares.ts";
import { gramTask, descentTask, newtonTask, pathTask, type LinearTask } from "./tasks.ts";

export interface Batch {
  task: LinearTask;
  /** Indices into the job's problems, all of one fold, in the order to solve them. */
  problems: number[];
}

/** Longer runs of warm starts save passes; shorter ones keep more threads busy. */
const WARM_RUN = 14;
const DESCENT_RUN = 4;
/** A Hessian costs about stored columns × (outputs + 1) / 8 gradients. Above this product L-BFGS is faster. */
const NEWTON_LIMIT = 200;

function suitsNewton({ table, outputs, loss }: LinearJob): boolean {
  const cost = (table.denseCount + table.categoryCount) * (outputs + 1);
  return (
    lossNamed(loss).linear!.leaves !== undefined &&
    table.slotCount * outputs <= DENSE_LIMIT &&
    cost <= NEWTON_LIMIT
  );
}

/** Only a fit that will reach its one optimum may start from a neighbour's. */
function canStartWarm({ l1, l2, maxIter, tol }: Problem): boolean {
  return l1 + l2 > 0 && maxIter >= 50 && tol <= 1e-4;
}

function split(problems: number[], most: number): number[][] {
  const size = Math.ceil(problems.length / Math.ceil(problems.length / most));
  const length = Math.ceil(problems.length / size);
  return Array.from({ length }, (_, run) => problems.slice(run * size, (run + 1) * size));
}

export function planBatches(job: LinearJob): Batch[] {
  const { problems, bases } = job;
  const strength = (index: number) => problems[index].l1 + problems[index].l2;
  // Fits of text are long, so each is a task. The slowest penalty goes first, on every fold, for an early result.
  if (job.table.sparse.length > 0)
    return [...problems.keys()]
      .sort((a, b) => strength(a) - strength(b))
      .map((index) => ({ task: descentTask, problems: [index] }));
  const byFold = (some: number[]) => groupBy(some, (index) => `${bases[problems[index].basis].fold}`);
  const batches = (task: LinearTask, runs: number[][]) => runs.map((run) => ({ task, problems: run }));
  const descents = (some: number[]) =>
    byFold(some).flatMap((fold) => batches(descentTask, split(fold, DESCENT_RUN)));
  const stepped = descents([...problems.keys()].filter((index) => problems[index].stepping));
  const exact = [...problems.keys()].filter((index) => !problems[index].stepping);
  if (solvesFromGram(job)) return [...batches(gramTask, byFold(exact)), ...stepped];

  // From the strongest penalty down, where each optimum is near the one before.
  const paths = (some: number[]) =>
    groupBy(some, (index) => (canStartWarm(problems[index]) ? `${problems[index].basis}` : `alone ${index}`))
      .map((group) => group.sort((a, b) => strength(b) - strength(a)))
      .flatMap((group) => split(group, WARM_RUN));
  if (suitsNewton(job)) return [...batches(newtonTask, paths(exact)), ...stepped];
  // From a cold start OWL-QN frees most coefficients, and takes hundreds of steps to put them back at 0.
  const sparse = exact.filter((index) => problems[index].l1 > 0);
  const smooth = exact.filter((index) => problems[index].l1 === 0);
  return [...batches(pathTask, paths(sparse)), ...descents(smooth), ...stepped];
}

/** The part of the job that a batch needs, so that no more is copied to its thread. */
export function jobOf(job: LinearJob, batch: Batch): LinearJob {
  const problems = batch.problems.map((index) => job.problems[index]);
  const bases = [...new Set(problems.map(({ basis }) => basis))];
  return {
    ...job,
    folds: [job.folds[job.bases[bases[0]].fold]],
    bases: bases.map((index) => ({ ...job.bases[index], fold: 0 })),
    problems: problems.map((problem) => ({ ...problem, basis: bases.indexOf(problem.basis) })),
  };
}
