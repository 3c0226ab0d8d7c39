/** Turns a search with one loss into one job for a back end. */
import { gather, groupBy, indicesWhere } from "../../base/arrays.ts";
import { cached, type Cache } from "../../base/cache.ts";
import { fingerprint } from "../../base/fingerprint.ts";
import { pause } from "../../base/pause.ts";
import { predictionWidth, TASKS } from "../../base/task.ts";
import type { Basis, LinearJob, Problem } from "../../compute/linear/jobs.ts";
import type { Dataset } from "../../features/feature.ts";
import { fingerprintRows } from "../../features/fingerprint.ts";
import { packDesignMatrix } from "../../features/design-matrix.ts";
import { textCells } from "../../features/text/size.ts";
import { checkLabels } from "../../losses/catalogue.ts";
import type { Trial, FitRequest } from "../learner.ts";
import { lossOf } from "../loss.ts";
import { Design, isCentred, type DesignSettings } from "./design.ts";
import { summariseFold } from "./fold-summary.ts";
import { frameOf } from "./frame.ts";

export interface PlannedFit {
  trial: number;
  fold: number;
  design: Design;
  problem: Problem;
}

const MOST_KEPT_CELLS = 2 ** 23;

/** A larger table would crowd the cache, and be held while the next fit needs the memory. */
export const hasSmallTable = (data: Dataset) =>
  data.rowCount * (data.features.length + 4) + textCells(data) <= MOST_KEPT_CELLS;

function settingsOf({ params, encoding }: Trial): DesignSettings {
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
    places.push(gather(placeOf, train));
    await pause(signal);
  }
  return { rows, places };
}

/** Of more features, a fold's summary takes much memory, and is quick to make beside the fit. */
const MOST_KEPT_SUMMARIES = 10_000;

/** `fits[i]` is what `job.problems[i]` stands for. */
export async function planSearch(
  request: FitRequest,
  signal: AbortSignal,
  cache?: Cache,
): Promise<{ job: LinearJob; fits: PlannedFit[] }> {
  const { data, folds, trials, seed } = request;
  const { task, classes, labels } = data.target;
  const loss = lossOf(trials.at(0)?.params ?? {}, task);
  const { rows, places } = await trainingRows(request, signal);
  checkLabels(loss.loss, gather(labels, rows));
  // A search and its refit mostly train on the same rows, and so do the other linear models of a run.
  const kept = hasSmallTable(data) ? cache : undefined;
  const key = kept ? await fingerprint(["slots", await fingerprintRows(data, [], signal), rows]) : "";
  const { table, layout } = await cached(
    kept,
    () => key,
    () => packDesignMatrix(data, rows, signal),
  );
  const alike = groupBy([...trials.keys()], (trial) => JSON.stringify(settingsOf(trials[trial])));
  const signs = data.features.map((feature) =>
    feature.kind === "number" && !TASKS[task].isPerClass ? (feature.monotone ?? 0) : 0,
  );
  const bases: Basis[] = [];
  const fits: PlannedFit[] = [];
  for (const [fold, { train }] of folds.entries()) {
    const summary = await cached(
      data.features.length <= MOST_KEPT_SUMMARIES ? kept : undefined,
      () => fingerprint([key, train]),
      () => summariseFold(data, layout, train, signal),
    );
    for (const group of alike) {
      const settings = settingsOf(trials[group[0]]);
      const frame = frameOf(loss, { data, train, table, summary }, isCentred(settings));
      const design = new Design(summary, settings, frame, { fold, slotCount: table.slotCount, signs });
      for (const trial of group) {
        fits.push({ trial, fold, design, problem: design.problem(bases.length, trials[trial].params, seed) });
      }
      bases.push(design.basis);
      await pause(signal);
    }
  }
  const problems = fits.map(({ problem }) => problem);
  const outputs = predictionWidth(task, classes.length);
  return { job: { table, ...loss, outputs, folds: places, bases, problems }, fits };
}
