/** What is settled on a model's validation predictions, and then measured on its test rows. */
import { gather, indicesWhere, thinned } from "../../base/arrays.ts";
import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { Stream, streamKey, uniform } from "../../base/random.ts";
import { TASKS } from "../../base/task.ts";
import { bestThreshold, countsAt, type ThresholdRule } from "../../explain/threshold.ts";
import { DEFAULT_THRESHOLD } from "../../metrics/classification.ts";
import { rank, rocArea } from "../../metrics/ranking.ts";
import type { Calibration } from "../../pipeline/calibration.ts";
import { fitIntervals, measuredLevels, type Intervals } from "../../pipeline/intervals.ts";
import { fitCalibration } from "../../tuning/fit-calibration.ts";
import { outcomesOf } from "../../tuning/outcomes.ts";
import type { ModelReport, ThresholdReport } from "../results/report.ts";
import { isAutomatic } from "../spec/effort.ts";
import type { Plan, Supervision } from "../plan/plan.ts";
import { provenanceOf } from "./provenance.ts";
import { outOfFold, type Predicted, type Trained } from "./trained.ts";
import type { SinglePipeline } from "../../pipeline/pipeline.ts";
import { predictPrepared } from "../../pipeline/predict.ts";
import { fitScaling } from "../../tuning/fit-response.ts";

type Decisions = Pick<ModelReport, "threshold" | "intervals">;

const INTERVAL_ROWS = 30_000;
const SCALING_ROWS = 20_000;

const rankingOf = ({ target }: Supervision, { rows, predictions }: Predicted) =>
  rank(gather(target.labels, rows), predictions, 1);

export const countsOf = (plan: Plan, predicted: Predicted, threshold: number) =>
  countsAt(threshold, rankingOf(plan, predicted));

/** A number is taken as it is. */
export function chooseThreshold(
  plan: Plan,
  { validation, predicted }: Trained,
  wanted: ThresholdRule | number,
): ThresholdReport {
  if (!TASKS[plan.target.task].hasThreshold)
    throw new InputError("Only a model of two classes has a threshold.");
  const ranking = validation && rankingOf(plan, validation);
  const measured = (value: number) => ({
    value,
    validation: ranking && countsAt(value, ranking),
    test: predicted.source === "test" ? countsOf(plan, predicted, value) : undefined,
  });
  if (typeof wanted === "number") return measured(wanted);
  if (!ranking) {
    throw new InputError(
      "A threshold is picked on validation predictions, and this run has none. Train again with validation.",
    );
  }
  return { ...measured(bestThreshold(ranking, wanted)), rule: wanted };
}

/** Says why the experiment's `threshold` cannot be followed. */
export function thresholdNotices({ experiment: { threshold }, target, folds }: Plan): Notice[] {
  const unused = (why: string) => [{ code: "threshold-unused", message: `threshold is ignored: ${why}.` }];
  if (threshold === undefined) return [];
  if (!TASKS[target.task].hasThreshold) return unused("only a target with two classes has one");
  return folds.length === 0 && typeof threshold !== "number"
    ? unused("it is picked on validation predictions, and there is no validation")
    : [];
}

function endsFor({
  data,
  choices: { amounts: shape },
  target: { judging },
}: Plan): Pick<Intervals, "low" | "isCount"> {
  if (!data.response?.isNonNegative) return {};
  if (!shape?.isMostlyZero) return { low: "nonNegative" };
  return { low: "zero", ...(shape.loss === "poisson" && !judging?.quantile && { isCount: true }) };
}

export function intervalsOf(plan: Plan, { rows, predictions }: Predicted) {
  const { target, seed } = plan;
  const key = streamKey(seed, Stream.intervalRows);
  const places = indicesWhere(rows.length, (place) => uniform(key, place) * rows.length < INTERVAL_ROWS);
  return fitIntervals(
    gather(target.labels, gather(rows, places)),
    gather(predictions, places),
    endsFor(plan),
  );
}

/** Of the positive rows: finding fewer than this at 0.5 is no use. */
const FEW_FOUND = 1 / 3;

/** How many standard errors an AUC must be above 0.5. A model with no skill has its best F1 where it flags everyone. */
const SKILL_ERRORS = 2;

function defaultThreshold(plan: Plan, trained: Trained): ThresholdReport | undefined {
  if (!TASKS[plan.target.task].hasThreshold || !trained.validation) return undefined;
  const ranking = rankingOf(plan, trained.validation);
  const [positives, negatives] = [ranking.positives.length, ranking.negatives.length];
  const byChance = Math.sqrt((1 / positives + 1 / negatives) / 12);
  const hasSkill = (rocArea(ranking) ?? 0) > 0.5 + SKILL_ERRORS * byChance;
  if (!hasSkill || countsAt(DEFAULT_THRESHOLD, ranking).truePositives >= FEW_FOUND * positives)
    return undefined;
  // Among few positives the best F1 may be a lucky handful at the top, so at least as many are flagged as there are.
  const share = Number((positives / (positives + negatives)).toPrecision(2));
  const [best, asMany] = (["f1", { share }] as const).map((rule) => chooseThreshold(plan, trained, rule));
  const picked = asMany.value < best.value ? asMany : best;
  return picked.value < DEFAULT_THRESHOLD ? { ...picked, isDefault: true } : undefined;
}

export const isCalibrated = ({ experiment, target }: Plan) =>
  TASKS[target.task].hasClasses && (experiment.calibrate ?? isAutomatic(experiment));

/** From the best trial's predictions of each fold. */
export function calibrationOf(plan: Plan, byFold: Float64Array[]): Calibration | undefined {
  const { target, data } = plan;
  const pooled = isCalibrated(plan) && outOfFold(plan, byFold);
  if (!pooled) return undefined;
  const weights = data.weights && gather(data.weights, pooled.rows);
  return fitCalibration(outcomesOf(target, pooled.rows, pooled.predictions), weights);
}

/** From the best trial's predictions of each fold or, without validation, from the model's own of its training rows. */
export function scalingOf(
  { data, folds, split, table }: Plan,
  fitted: SinglePipeline,
  byFold: Float64Array[],
) {
  if (!fitted.response || folds.length > 0) return fitScaling(data, fitted.params, folds, byFold);
  const holdout = thinned(split.train, SCALING_ROWS);
  const unbounded = { ...fitted, response: { ...fitted.response, isNonNegative: false } };
  const { predictions } = predictPrepared(unbounded, table.take(holdout));
  return fitScaling(data, fitted.params, [{ holdout }], [predictions]);
}

/** Gives a finished model its threshold or its intervals. */
export function decide(plan: Plan, trained: Trained): { trained: Trained; decisions: Decisions } {
  const { predicted, validation } = trained;
  const wanted = plan.experiment.threshold;
  const isFollowed = wanted !== undefined && thresholdNotices(plan).length === 0;
  const threshold = isFollowed ? chooseThreshold(plan, trained, wanted) : defaultThreshold(plan, trained);
  const decided = { ...trained.pipeline, ...(threshold && { threshold: threshold.value }) };
  const pipeline = { ...decided, provenance: provenanceOf(plan, plan.split.train, predicted, decided) };
  if (threshold) return { trained: { ...trained, pipeline }, decisions: { threshold } };
  const intervals = TASKS[pipeline.task].isAmount && validation && intervalsOf(plan, validation);
  if (!intervals) return { trained: { ...trained, pipeline }, decisions: {} };
  const { source, rows, predictions } = predicted;
  const levels = measuredLevels(
    intervals,
    source === "test" ? outcomesOf(plan.target, rows, predictions) : undefined,
  );
  return { trained: { ...trained, pipeline: { ...pipeline, intervals } }, decisions: { intervals: levels } };
}
