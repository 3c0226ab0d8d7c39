/** Turns a whole search into one job for a back end. */
import { groupBy, indicesWhere } from "../../base/arrays.ts";
import { pause } from "../../base/pause.ts";
import { predictionWidth, type Task } from "../../base/task.ts";
import type { Basis, LinearJob, Loss, Problem } from "../../compute/linear/jobs.ts";
import { packSlots } from "../../features/slots.ts";
import type { Cell, FitRequest } from "../learner.ts";
import { Design, type DesignSettings } from "./design.ts";
import { summariseFold } from "./fold-summary.ts";

export interface PlannedFit {
  cell: number;
  fold: number;
  design: Design;
  problem: Problem;
}

const LOSSES: Record<Task, Loss> = { regression: "squared", binary: "logistic", multiclass: "softmax" };

function settingsOf({ params, encoding }: Cell): DesignSettings {
  return {
    encoding,
    fitIntercept: params.fitIntercept === true,
    standardization: params.standardization === true,
    isStepped: params.solver === "sgd",
  };
}

/** The rows that any fold trains on, and each fold's places among them. Test rows never reach the table. */
async function trainingRows({ data, folds }: FitRequest, signal: AbortSignal) {
  const placeOf = new Int32Array(data.rowCount);
  for (const { train } of folds) {
    for (let index = 0; index < train.length; index++) placeOf[train[index]] = 1;
    await pause(signal);
  }
  const rows = indicesWhere(data.rowCount, (row) => placeOf[row] === 1);
  for (let place = 0; place < rows.length; place++) placeOf[rows[place]] = place;
  const places: Int32Array[] = [];
  for (const { train } of folds) {
    places.push(train.map((row) => placeOf[row]));
    await pause(signal);
  }
  return { rows, places };
}

/** `fits[i]` is what `job.problems[i]` stands for. */
export async function planSearch(
  request: FitRequest,
  signal: AbortSignal,
): Promise<{ job: LinearJob; fits: PlannedFit[] }> {
  const { data, folds, cells, seed } = request;
  const { rows, places } = await trainingRows(request, signal);
  const { table, layout } = await packSlots(data, rows, signal);
  const alike = groupBy([...cells.keys()], (cell) => JSON.stringify(settingsOf(cells[cell])));
  const bases: Basis[] = [];
  const fits: PlannedFit[] = [];
  for (const [fold, { train }] of folds.entries()) {
    const summary = {
      ...(await summariseFold(data, layout, train, signal)),
      fold,
      slotCount: table.slotCount,
    };
    for (const group of alike) {
      const design = new Design(summary, settingsOf(cells[group[0]]));
      for (const cell of group) {
        fits.push({ cell, fold, design, problem: design.problem(bases.length, cells[cell].params, seed) });
      }
      bases.push(design.basis);
      await pause(signal);
    }
  }
  const problems = fits.map(({ problem }) => problem);
  const { task, classes } = data.target;
  const outputs = predictionWidth(task, classes.length);
  return { job: { table, loss: LOSSES[task], outputs, folds: places, bases, problems }, fits };
}
