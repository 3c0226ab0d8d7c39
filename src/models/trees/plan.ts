/** A search over trees, as data: which fits are made, which trials each one answers, and which matrix it reads. */
import { groupBy } from "../../base/arrays.ts";
import { clamp } from "../../base/numbers.ts";
import type { Dataset } from "../../features/feature.ts";
import type { FitRequest } from "../learner.ts";
import type { Layout } from "./fold-rows.ts";
import type { TreeMethod } from "./method.ts";

export interface PlannedMatrix {
  fold: number;
  layout: Layout;
  /** How many fits read it. */
  readers: number;
}

export interface PlannedFit {
  matrix: PlannedMatrix;
  trials: number[];
  /** Values read, about. */
  work: number;
}

/** What a search may spend on matrices and on its running fits' copies of them. */
const MEMORY_BUDGET = 2 ** 30;

/** A matrix with its labels and weights. */
export const matrixBytes = ({ rowCount, features }: Dataset) => rowCount * (features.length + 16);

export function fitsAtOnce(data: Dataset, concurrency: number): number {
  return Math.max(1, Math.min(concurrency, Math.floor(MEMORY_BUDGET / (4 * matrixBytes(data)))));
}

/** For a back end that gathers its jobs. It makes no copies on the host, so only the matrices count. */
export function fitsGathered(
  { data, folds }: FitRequest,
  fits: readonly PlannedFit[],
  mostJobs: number,
): number {
  const rowCount = folds.reduce(
    (most, { train, holdout }) => Math.max(most, train.length + holdout.length),
    0,
  );
  const room = Math.floor(MEMORY_BUDGET / (2 * matrixBytes({ ...data, rowCount })));
  return new Set(fits.map(({ matrix }) => matrix)).size <= room ? mostJobs : clamp(room, 1, mostJobs);
}

export function planFits(method: TreeMethod, request: FitRequest): PlannedFit[] {
  const { data, folds, trials, keepModels } = request;
  // A model that is kept has trees of its own, not cuts of deeper ones.
  const fitKeyOf = (trial: number) =>
    keepModels ? String(trial) : method.fitKey(trials[trial].params, data);
  const layoutOf = (trial: number) => method.layout(trials[trial].params);
  // A trial is finished when all its folds are. Going trial by trial shows results sooner, but holds every fold's matrix.
  const trialByTrial = folds.length * matrixBytes(data) < MEMORY_BUDGET / 4;

  return groupBy([...trials.keys()], (trial) => JSON.stringify(layoutOf(trial))).flatMap((sameLayout) => {
    const groups = groupBy(sameLayout, fitKeyOf);
    const matrices = folds.map((_, fold) => ({
      fold,
      layout: layoutOf(sameLayout[0]),
      readers: groups.length,
    }));
    const fits = groups.flatMap((group) => {
      const passes = Math.max(1, ...group.map((trial) => method.passes(trials[trial].params, data)));
      const workOn = (fold: number) => passes * folds[fold].train.length * data.features.length;
      return matrices.map((matrix) => ({ matrix, trials: group, work: workOn(matrix.fold) }));
    });
    return trialByTrial ? fits : fits.sort((a, b) => a.matrix.fold - b.matrix.fold);
  });
}
