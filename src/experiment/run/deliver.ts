/** The model that is saved and used: a tested one, fitted again with the same settings on the test rows too. */
import { concatenate, gather, indicesWhere } from "../../base/arrays.ts";
import { GpuError } from "../../base/errors.ts";
import { lossMetricOf } from "../../metrics/names.ts";
import type { Backend } from "../../compute/backend.ts";
import { score } from "../../metrics/score.ts";
import { isBlend } from "../../models/catalogue.ts";
import { learnerOf } from "../../models/learners.ts";
import { widenedFor } from "../../pipeline/intervals.ts";
import { rangesOf } from "../../pipeline/odd-rows.ts";
import {
  blendOf,
  membersOf,
  type Member,
  type Pipeline,
  type SinglePipeline,
} from "../../pipeline/pipeline.ts";
import { forDelivery } from "../../pipeline/trim.ts";
import { blendWeights } from "../../tuning/blend-weights.ts";
import { fitOnce, UNHEARD } from "../../tuning/fit-once.ts";
import { outcomesOf } from "../../tuning/outcomes.ts";
import { intervalsOf } from "./decisions.ts";
import { isForLater } from "../plan/dependence.ts";
import { knowingEntities } from "./known-entities.ts";
import type { Plan } from "../plan/plan.ts";
import { provenanceOf } from "./provenance.ts";
import type { Run, RunOptions } from "./run.ts";
import { labelledRowsOf, predictedAt, type Predicted, type Trained } from "./trained.ts";

type Control = Pick<RunOptions, "hardware" | "signal" | "cache"> & { onProgress?(fraction: number): void };

/** Undefined where the fit fails, as one that diverges does. */
async function refitMember(
  { plan, report }: Pick<Run, "plan" | "report">,
  tested: SinglePipeline,
  train: Int32Array,
  { hardware, signal = new AbortController().signal, cache, onProgress }: Control,
): Promise<SinglePipeline | undefined> {
  const { best, backend } = report.models.find(({ name }) => name === tested.name)!;
  const planned = plan.models.find(({ name }) => name === tested.name);
  if (!planned) return undefined;
  const { params, encoding } = planned.trialOf(best);
  const trial = { params: learnerOf(tested.kind).refitParams?.(params, tested.model) ?? params, encoding };
  const job = { data: plan.data, seed: plan.seed, trial, fold: { train, holdout: new Int32Array() } };
  const fitOn = (on: Backend) =>
    fitOnce(tested.kind, job, { ...UNHEARD, ...(onProgress && { onProgress }), backend: on, signal, cache });
  // A saved run may be opened where there is no GPU.
  const request = { ...job, folds: [job.fold], trials: [trial], keepModels: true };
  const gpu =
    backend === "webgpu"
      ? await hardware.choose(backend, tested.kind, request, signal).catch(() => undefined)
      : undefined;
  const fit = await fitOn(gpu?.backend ?? hardware.cpu).catch((error: unknown) => {
    if (error instanceof GpuError) return fitOn(hardware.cpu);
    throw error;
  });
  return "error" in fit ? undefined : { ...tested, params: trial.params, ...fit.model! };
}

/** The validation rows, and then the test rows. */
function heldOutPredictions(validation: Predicted, predicted: Predicted): Predicted {
  return {
    source: "validation",
    rows: concatenate([validation.rows, predicted.rows]),
    predictions: concatenate([validation.predictions, predicted.predictions]),
  };
}

/** Later rows and new groups differ from fold to fold, so the test rows' errors are worth adding. */
function intervalsFor(plan: Plan, { pipeline, validation, predicted }: Trained) {
  if (!pipeline.intervals || !validation || plan.use.answer === "similar") return pipeline.intervals;
  const pooled = intervalsOf(plan, heldOutPredictions(validation, predicted));
  // Errors grow with a growing target, and the test rows are the latest.
  return pooled && isForLater(plan)
    ? widenedFor(pooled, gather(plan.target.labels, predicted.rows), predicted.predictions)
    : pooled;
}

/** Times the least error. A model so far off could only offset the others' bias by luck. */
const FAR_BEHIND = 3;

/** What suits later rows changes with time, so a blend for them takes its weights from the latest that were held out. */
async function membersFor(
  { plan, trained }: Pick<Run, "plan" | "trained">,
  tested: Pipeline,
): Promise<Member[]> {
  const { target, folds, metric } = plan;
  if (!isBlend(tested) || !isForLater(plan)) return membersOf(tested);
  const { threshold } = tested;
  const lastFold = new Set(folds.at(-1)!.holdout);
  const all = [...trained.values()].flatMap(({ pipeline, validation, predicted }) => {
    if (isBlend(pipeline)) return [];
    const latest = indicesWhere(validation!.rows.length, (place) => lastFold.has(validation!.rows[place]));
    const { rows, predictions } = heldOutPredictions(predictedAt(validation!, latest), predicted);
    const outcomes = outcomesOf(target, rows, predictions);
    return { pipeline, outcomes, error: score(lossMetricOf(target.task, metric), outcomes)! };
  });
  const least = Math.min(...all.map(({ error }) => error));
  const singles = all.filter(({ error }) => error <= FAR_BEHIND * least);
  const predictions = singles.map(({ outcomes }) => outcomes.predictions);
  const weights = await blendWeights(singles[0].outcomes, predictions, metric);
  return singles
    .map(({ pipeline }, at) => ({ weight: weights[at], pipeline: { ...pipeline, threshold } }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);
}

async function refitted(
  run: Pick<Run, "plan" | "report" | "trained">,
  name: string,
  control: Control,
): Promise<Pipeline> {
  const { plan } = run;
  const trained = run.trained.get(name)!;
  const tested = trained.pipeline;
  if (!plan.refits) return tested;
  const rows = labelledRowsOf(plan);
  const wanted = await membersFor(run, tested);
  const members: Member[] = [];
  for (const [done, { weight, pipeline }] of wanted.entries()) {
    const onProgress = (fraction: number) => control.onProgress?.((done + fraction) / wanted.length);
    const refit = await refitMember(run, pipeline, rows, { ...control, onProgress });
    if (!refit) return tested;
    members.push({ weight, pipeline: await knowingEntities(plan, refit, rows, control.signal) });
  }
  const pipeline = isBlend(tested) ? blendOf(name, members) : members[0].pipeline;
  return {
    ...pipeline,
    ranges: rangesOf(plan.data.features, rows),
    intervals: intervalsFor(plan, trained),
    provenance: provenanceOf(plan, rows, trained.predicted, { ...pipeline, threshold: tested.threshold }),
  };
}

/** It keeps the tested model's settings, calibration and threshold. Without a refit it predicts as the tested model does. */
export const deliver = (...job: Parameters<typeof refitted>) => refitted(...job).then(forDelivery);
