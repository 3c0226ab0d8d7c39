/** A search over trees, as data: which fits are made, which cells each one answers, and which matrix it reads. */
import { groupBy } from "../../base/arrays.ts";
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
  cells: number[];
  /** Cells of data read, about. */
  work: number;
}

/** What a search may spend on matrices and on its running fits' copies of them. */
const MEMORY_BUDGET = 2 ** 30;

/** A matrix with its labels and weights. */
function matrixBytes({ data }: FitRequest): number {
  return data.rowCount * (data.features.length + 16);
}

export function fitsAtOnce(request: FitRequest, concurrency: number): number {
  return Math.max(1, Math.min(concurrency, Math.floor(MEMORY_BUDGET / (4 * matrixBytes(request)))));
}

export function planFits(method: TreeMethod, request: FitRequest): PlannedFit[] {
  const { data, folds, cells, keepModels } = request;
  // A model that is kept has trees of its own, not cuts of deeper ones.
  const familyOf = (cell: number) => (keepModels ? String(cell) : method.family(cells[cell].params, data));
  const layoutOf = (cell: number) => method.layout(cells[cell].params);
  // A cell is finished when all its folds are. Going cell by cell shows results sooner, but holds every fold's matrix.
  const cellByCell = folds.length * matrixBytes(request) < MEMORY_BUDGET / 4;

  return groupBy([...cells.keys()], (cell) => JSON.stringify(layoutOf(cell))).flatMap((sameLayout) => {
    const families = groupBy(sameLayout, familyOf);
    const matrices = folds.map((_, fold) => ({
      fold,
      layout: layoutOf(sameLayout[0]),
      readers: families.length,
    }));
    const fits = families.flatMap((family) => {
      const passes = Math.max(1, ...family.map((cell) => method.passes(cells[cell].params, data)));
      const workOn = (fold: number) => passes * folds[fold].train.length * data.features.length;
      return matrices.map((matrix) => ({ matrix, cells: family, work: workOn(matrix.fold) }));
    });
    return cellByCell ? fits : fits.sort((a, b) => a.matrix.fold - b.matrix.fold);
  });
}
