import { forEachAtOnce } from "../../base/concurrency.ts";
import { predictionWidth } from "../../base/task.ts";
import { prepared } from "../../compute/trees/jobs.ts";
import type { FitControl, FitRequest, Fitter } from "../learner.ts";
import { foldRows, type FoldRows } from "./fold-rows.ts";
import { gainImportances } from "./importance.ts";
import type { Grown, TreeMethod } from "./method.ts";
import { predictionsFromSums, type TreeModel } from "./model.ts";
import { fitsAtOnce, fitsGathered, planFits, type PlannedFit, type PlannedMatrix } from "./plan.ts";

const totalWork = (fits: readonly PlannedFit[]) => fits.reduce((sum, { work }) => sum + work, 0);

function modelOf({ trees, link, baseScores }: Grown, treeCount: number, { binning }: FoldRows): TreeModel {
  const kept = trees.slice(0, treeCount);
  return {
    link,
    baseScores,
    binning,
    importances: gainImportances(kept, binning.length, link === "mean"),
    // In the order of the schema, so that a model gives the same text whatever grew or loaded it.
    trees: kept.map(({ feature, left, split, missingLeft, leftSets, value, cover }) => ({
      feature,
      left,
      split,
      missingLeft,
      leftSets,
      value,
      cover,
    })),
  };
}

/** Predicts the holdout with every trial's part of the fit. */
async function deliver(
  { matrix, trials }: PlannedFit,
  fold: FoldRows,
  grown: Grown,
  { data, keepModels }: FitRequest,
  { backend, signal, onFit }: FitControl<TreeModel>,
): Promise<void> {
  const { trees, parts, baseScores } = grown;
  const checkpoints = parts.map(({ treeCount, maxDepth }) => ({ treeCount, maxDepth }));
  const { rows, firstHoldout: firstRow } = fold;
  const job = { rows, firstRow, trees, outputs: baseScores.length, checkpoints };
  const sums =
    grown.sums ?? (firstRow < rows.rowCount ? await backend.trees.scoreTrees(job, { signal }) : []);
  const width = predictionWidth(data.target.task, data.target.classes.length);
  for (const [place, { treeCount, history, rounds }] of parts.entries()) {
    await onFit(trials[place], matrix.fold, {
      predictions: predictionsFromSums(sums[place] ?? new Float64Array(), grown, treeCount, width),
      model: keepModels ? modelOf(grown, treeCount, fold) : undefined,
      history,
      rounds,
    });
  }
}

export function treeFitter(method: TreeMethod): Fitter<TreeModel> {
  return {
    work: (request) => totalWork(planFits(method, request)),

    gatheringOf: ({ trees }) => trees.gathering,

    async fit(request, control) {
      const { data, folds, trials, seed, keepModels } = request;
      const { backend, signal } = control;
      const fits = planFits(method, request);
      const { gathering } = backend.trees;
      const lanes = gathering
        ? fitsGathered(request, fits, gathering.mostJobs)
        : fitsAtOnce(data, backend.concurrency);
      const alone = lanes === 1 || 2 * fits.length <= backend.concurrency;

      const matrices = new Map<PlannedMatrix, Promise<FoldRows>>();
      const read = (matrix: PlannedMatrix) => {
        const rows = matrices.get(matrix) ?? foldRows(data, folds[matrix.fold], matrix.layout, seed, control);
        if (--matrix.readers > 0) matrices.set(matrix, rows);
        else matrices.delete(matrix);
        return rows;
      };

      const total = totalWork(fits);
      let workDone = 0;
      await forEachAtOnce(fits, lanes, async (fit) => {
        let reached = 0;
        const onProgress = (fraction: number) => {
          workDone += (fraction - reached) * fit.work;
          reached = fraction;
          control.onProgress(workDone / total);
        };
        const fold = await prepared(gathering, read(fit.matrix));
        const grown = await method.grow({
          data,
          fold,
          trials: fit.trials.map((trial) => trials[trial].params),
          seed,
          mayEvaluateHoldout: !keepModels,
          patience: request.patience,
          grower: backend.trees,
          control: { signal, onProgress, alone: alone && !control.isCrowded },
          onLoss: (points) => control.onLoss(fit.trials.at(-1)!, fit.matrix.fold, points),
        });
        await prepared(gathering, deliver(fit, fold, grown, request, control));
        onProgress(1);
      });
    },
  };
}
