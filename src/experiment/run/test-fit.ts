/** Makes a model of a fit on the training rows: calibrates or scales it, picks its threshold or intervals, and tests it. */
import { predictionWidth } from "../../base/task.ts";
import { wordsOf } from "../../explain/words.ts";
import type { Resources, Trial } from "../../models/learner.ts";
import { calibrated } from "../../pipeline/calibration.ts";
import { detailsOf } from "../../pipeline/pipeline.ts";
import { fitOnce, UNHEARD } from "../../tuning/fit-once.ts";
import { scaled } from "../../tuning/fit-response.ts";
import { scoreFolds } from "../../tuning/validation.ts";
import type { PlannedModel } from "../plan/models.ts";
import type { Plan } from "../plan/plan.ts";
import { calibrationOf, decide, scalingOf } from "./decisions.ts";
import { forKnownEntities, knowingEntities } from "./known-entities.ts";
import { randomSplitMetrics, randomSplitOf } from "./random-split.ts";
import { pipelineOf, testMetrics, trainedOf } from "./trained.ts";

interface BestTrial {
  trial: Trial;
  refit: Exclude<Awaited<ReturnType<typeof fitOnce>>, { error: string }>;
  /** Of each fold's holdout, as the learner gave them. */
  searched: Float64Array[];
  /** The search scored it as if it were calibrated on each fold. */
  forgivesConfidence: boolean;
}

export async function testFit(plan: Plan, model: PlannedModel, best: BestTrial, on: Resources) {
  const { trial, refit, searched, forgivesConfidence } = best;
  const randomSplit = randomSplitOf(plan);
  const job = randomSplit && { data: plan.data, seed: plan.seed, trial, fold: randomSplit };
  const random = job && (await fitOnce(model.kind, job, { ...on, ...UNHEARD }));

  const calibration = calibrationOf(plan, searched);
  const fitted = pipelineOf(plan, model.name, trial.params, refit.model!);
  const scaling = scalingOf(plan, fitted, searched);
  const finished = (predictions: Float64Array) =>
    calibration
      ? calibrated(calibration, predictions, predictionWidth(plan.target.task, plan.target.classes.length))
      : scaled(scaling, predictions);
  const foldPredictions = searched.map(finished);
  const predictions = finished(refit.predictions);
  if (calibration) fitted.calibration = calibration;
  if (scaling) fitted.response = { ...fitted.response, ...scaling };
  const pipeline = await knowingEntities(plan, fitted, plan.split.train, on.signal);
  const { trained, decisions } = decide(plan, trainedOf(plan, pipeline, predictions, foldPredictions));
  let randomPredictions: Float64Array | undefined;
  if (random && !("error" in random)) {
    const own = await knowingEntities(plan, { ...fitted, ...random.model }, randomSplit.train, on.signal);
    randomPredictions = forKnownEntities(plan, own, randomSplit.holdout, finished(random.predictions));
  }
  const report = {
    ...((calibration || (scaling && plan.folds.length > 0) || forgivesConfidence) && {
      validation: scoreFolds(plan.metric, plan.target, plan.folds, foldPredictions),
    }),
    test: testMetrics(plan, predictions),
    ...randomSplitMetrics(plan, randomPredictions),
    history: refit.history,
    ...detailsOf(pipeline),
    ...wordsOf(pipeline),
    ...decisions,
  };
  return { trained, pipeline, foldPredictions, randomPredictions, report };
}
