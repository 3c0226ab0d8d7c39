import { allFinite, gather, groupBy, thinned } from "../../base/arrays.ts";
import type { Notice } from "../../base/notice.ts";
import { pause } from "../../base/pause.ts";
import { predictionWidth, TASKS } from "../../base/task.ts";
import { count } from "../../base/words.ts";
import type { Problem, Solution } from "../../compute/linear/jobs.ts";
import { TILE_ROWS } from "../../features/design-matrix.ts";
import { isText, type Dataset } from "../../features/feature.ts";
import { textCells } from "../../features/text/size.ts";
import { lossNamed } from "../../losses/catalogue.ts";
import { deviationOfDefined } from "../../metrics/score.ts";
import { canShareMemory } from "../../platform/memory.ts";
import { predictInSlices } from "../in-slices.ts";
import type { Fit, FitControl, FitRequest, Learner, LossPoint } from "../learner.ts";
import { lossOf } from "../loss.ts";
import type { Params } from "../parameters.ts";
import type { LinearModel } from "./model.ts";
import { penaltyUnit } from "./frame.ts";
import { hasSmallTable, planSearch, type PlannedFit } from "./plan.ts";
import { predictRows, textMargins } from "./predictor.ts";
import { recipe, starter } from "./recipes.ts";

/** Products of a value and a weight between two chances to stop. */
const SCORING_SLICE = 4_000_000;
/** About how many passes over the rows an iterative fit makes. */
const USUAL_PASSES = 20;
/** Of a loss with a corner, each about as long as another loss's whole fit. */
const USUAL_STAGES = 3;
/** A thread does about so many in the time that a tree reads one value, which is the unit of `work`. */
const PRODUCTS_PER_VALUE = 4;
/** L-BFGS's history and working vectors. */
const COEFFICIENT_COPIES = 25;
const MOST_ITERATIONS = 1_000_000;

function predictHoldout(model: LinearModel, data: Dataset, rows: Int32Array, signal: AbortSignal) {
  const width = model.base.length;
  const slice = Math.ceil(
    SCORING_SLICE / (width * (data.features.length + 4 + textCells(data) / data.rowCount)),
  );
  return predictInSlices(rows, slice, signal, (part) => predictRows(model, data.features, part));
}

function isFiniteModel({ base, columns }: LinearModel): boolean {
  // Every weight has been multiplied into the base, so one that is not finite shows there. A text's have not.
  const deviations = columns.map((column) => (column.kind === "number" ? column.deviation : 0));
  const ofTexts = columns.flatMap((column) => (column.kind === "text" ? column.weights : []));
  return [base, deviations, ...ofTexts].every((values) => values.every(Number.isFinite));
}

const MOST_MEASURED_ROWS = 1000;

/** How far each text moves the margins, which is its importance. */
function measureTexts({ columns }: LinearModel, { features }: Dataset, rows: Int32Array): void {
  for (const [index, column] of columns.entries()) {
    if (column.kind !== "text") continue;
    const margins = textMargins(column, features[index], thinned(rows, MOST_MEASURED_ROWS));
    column.deviation = Math.hypot(...margins.map((scores) => deviationOfDefined([...scores])));
  }
}

function notConverged({ maxIter, stepping }: Problem): Notice {
  const iterations = count(maxIter, "iteration");
  const message = stepping
    ? `SGD was still moving after ${iterations}. Raise maxIter or tol, or set solver to auto for the best fit.`
    : `A linear model was still improving after ${iterations}. Raise maxIter or regParam.`;
  return { code: "not-converged", message };
}

function explainFailure(failure: Solution["failure"], params: Params): string {
  if (failure === "no-rows") {
    return `SGD drew no rows with miniBatchFraction ${params.miniBatchFraction}. Raise it.`;
  }
  const standardise = params.standardization ? "" : "turn standardization on, ";
  return `SGD diverged with stepSize ${params.stepSize}: its loss grew far past where it began. Lower stepSize tenfold or more, ${standardise}or set solver to auto.`;
}

async function outcomeOf(
  { data, folds, trials, keepModels }: FitRequest,
  { trial, fold, design, problem }: PlannedFit,
  { coefficients, converged, failure }: Solution,
  history: LossPoint[],
  signal: AbortSignal,
): Promise<Fit<LinearModel> | { error: string }> {
  if (failure) return { error: explainFailure(failure, trials[trial].params) };
  const model = design.model(coefficients, problem);
  const predictions = await predictHoldout(model, data, folds[fold].holdout, signal);
  if (!isFiniteModel(model) || !allFinite(predictions)) {
    return { error: "The fit overflowed: some values are too large or too small. Rescale or filter them." };
  }
  if (keepModels) measureTexts(model, data, folds[fold].train);
  return {
    predictions,
    ...(keepModels && { model, history }),
    ...(!converged && { notices: [notConverged(problem)] }),
  };
}

/** The trials have one loss. */
async function fitAlike(request: FitRequest, control: FitControl<LinearModel>): Promise<void> {
  const { backend, signal, cache, onFit, onLoss, onProgress } = control;
  const { job, fits } = await planSearch(request, signal, cache);
  const histories = fits.map((): LossPoint[] => []);
  const shares = new Float64Array(fits.length);
  let progress = 0;

  await backend.linear.solve(job, signal, async ({ problem, losses, solution }) => {
    const fit = fits[problem];
    const history = histories[problem];
    const unit = fit.design.frame.lossUnit;
    const points = losses.map((loss, index) => ({ step: history.length + index + 1, train: loss * unit }));
    for (const point of points) history.push(point);
    if (points.length > 0) onLoss(fit.trial, fit.fold, points);
    if (solution) await onFit(fit.trial, fit.fold, await outcomeOf(request, fit, solution, history, signal));

    const share = solution ? 1 : history.length / (history.length + USUAL_PASSES);
    progress += share - shares[problem];
    shares[problem] = share;
    onProgress(Math.min(progress / fits.length, 1));
    await pause(signal);
  });
}

export const linearLearner: Learner<LinearModel> = {
  async fit(request, control) {
    const { data, trials } = request;
    const keyOf = (trial: number) => JSON.stringify(lossOf(trials[trial].params, data.target.task));
    let done = 0;
    for (const alike of groupBy([...trials.keys()], keyOf)) {
      await fitAlike(
        { ...request, trials: alike.map((trial) => trials[trial]) },
        {
          ...control,
          onFit: (trial, fold, outcome) => control.onFit(alike[trial], fold, outcome),
          onLoss: (trial, fold, points) => control.onLoss(alike[trial], fold, points),
          onProgress: (fraction) => control.onProgress((done + fraction * alike.length) / trials.length),
        },
      );
      done += alike.length;
    }
    control.onProgress(1);
  },

  takesText: true,

  work({ data, folds, trials }) {
    if (data.features.some(isText)) return 0;
    const { task, classes } = data.target;
    const valuesRead = folds.reduce((sum, { train }) => sum + train.length, 0) * data.features.length;
    const passes = trials.reduce((sum, { params }) => {
      if (params.solver === "sgd") return sum + Number(params.maxIter) * Number(params.miniBatchFraction);
      const { residualPower } = lossNamed(lossOf(params, task).loss);
      return residualPower === 2 ? sum : sum + USUAL_PASSES * (residualPower === 1 ? USUAL_STAGES : 1);
    }, 0);
    return (valuesRead * Math.max(passes, 1) * predictionWidth(task, classes.length)) / PRODUCTS_PER_VALUE;
  },

  memory({ data, trainingRows, foldCount, threads }) {
    let [rowBytes, slots] = [TASKS[data.target.task].isAmount ? 36 : 28, 1];
    for (const feature of data.features) {
      // A number with gaps takes a second column. Its first rows tell cheaply whether it has any.
      rowBytes += feature.kind === "number" ? (feature.values.subarray(0, 10_000).includes(NaN) ? 16 : 8) : 4;
      slots += feature.kind === "number" ? 1 : Math.min(feature.levels.length, trainingRows);
    }
    const outputs = predictionWidth(data.target.task, data.target.classes.length);
    const fits = Math.min(threads, Math.max(1, foldCount));
    const table = (trainingRows + TILE_ROWS) * (rowBytes + 4 * foldCount) * (canShareMemory ? 1 : 1 + fits);
    return { fitting: table + fits * slots * outputs * 8 * COEFFICIENT_COPIES, kept: 0 };
  },

  starter,
  recipes: (situation) => [recipe(situation)],
  isLight: hasSmallTable,
  soundGap: 0.25,

  simpler(params, { task, labels }, rows) {
    const unit = TASKS[task].isAmount ? penaltyUnit(lossOf(params, task), gather(labels, rows)) : 0.5;
    const regParam = Number(Math.max(0.1 * unit, 3 * Number(params.regParam)).toPrecision(1));
    return { label: "Regularise it more", params: { regParam, elasticNetParam: 1 } };
  },

  toConverge(tried) {
    const maxIter = Math.min(MOST_ITERATIONS, Math.max(1000, 10 * Math.max(...tried("maxIter").map(Number))));
    const exact = { solver: "auto", maxIter, stepSize: null, miniBatchFraction: null };
    return tried("solver").includes("sgd")
      ? { label: "Use the exact solver", params: exact }
      : { label: `Allow ${count(maxIter, "iteration")}`, params: { maxIter } };
  },
};
