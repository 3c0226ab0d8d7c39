/** What is settled on a model's validation predictions, and then measured on its test rows. */
import { gather, indicesWhere } from "../base/arrays.ts";
import { InputError } from "../base/errors.ts";
import type { Notice } from "../base/notice.ts";
import { Stream, streamKey, uniform } from "../base/random.ts";
import { bestThreshold, countsAt, type ThresholdCounts, type ThresholdRule } from "../explain/threshold.ts";
import { rank } from "../metrics/ranking.ts";
import { coverageOf, fitIntervals, usualLevels } from "../pipeline/intervals.ts";
import type { Plan } from "./plan.ts";
import { provenanceOf } from "./provenance.ts";
import type { Predicted, Trained } from "./trained.ts";

export interface ThresholdReport {
  value: number;
  /** Absent when the experiment gave the value itself. */
  rule?: ThresholdRule;
  /** The experiment asked for none, but 0.5 would find few of the positives. */
  isDefault?: true;
  validation?: ThresholdCounts;
  test?: ThresholdCounts;
}

export interface IntervalReport {
  level: number;
  /** Absent without test rows. */
  test?: { coverage: number; meanWidth: number };
}

export interface Decisions {
  /** Where the experiment has the key `threshold`. */
  threshold?: ThresholdReport;
  /** Of a regression that had validation. */
  intervals?: IntervalReport[];
}

const INTERVAL_ROWS = 30_000;

const rankingOf = ({ target }: Plan, { rows, predictions }: Predicted) =>
  rank(gather(target.labels, rows), predictions, 1);

export const countsOf = (plan: Plan, predicted: Predicted, threshold: number) =>
  countsAt(threshold, rankingOf(plan, predicted));

/** A number is taken as it is. */
export function chooseThreshold(
  plan: Plan,
  { validation, predicted }: Trained,
  wanted: ThresholdRule | number,
): ThresholdReport {
  if (plan.target.task !== "binary") throw new InputError("Only a model of two classes has a threshold.");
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
  if (target.task !== "binary") return unused("only a target with two classes has one");
  return folds.length === 0 && typeof threshold !== "number"
    ? unused("it is picked on validation predictions, and there is no validation")
    : [];
}

function intervalsOf({ target, seed }: Plan, { rows, predictions }: Predicted) {
  const key = streamKey(seed, Stream.intervalRows);
  const places = indicesWhere(rows.length, (place) => uniform(key, place) * rows.length < INTERVAL_ROWS);
  return fitIntervals(gather(target.labels, gather(rows, places)), gather(predictions, places));
}

/** Gives a finished model its threshold or its intervals. */
export function decide(plan: Plan, trained: Trained): { trained: Trained; decisions: Decisions } {
  const { predicted, validation } = trained;
  const pipeline = { ...trained.pipeline, provenance: provenanceOf(plan, plan.split.train, predicted) };
  const wanted = plan.experiment.threshold;
  if (wanted !== undefined && thresholdNotices(plan).length === 0) {
    const threshold = chooseThreshold(plan, trained, wanted);
    return {
      trained: { ...trained, pipeline: { ...pipeline, threshold: threshold.value } },
      decisions: { threshold },
    };
  }
  const intervals = pipeline.task === "regression" && validation && intervalsOf(plan, validation);
  if (!intervals) return { trained: { ...trained, pipeline }, decisions: {} };
  const labels = predicted.source === "test" ? gather(plan.target.labels, predicted.rows) : undefined;
  const measured = usualLevels(intervals).map((level) => ({
    level,
    test: labels && coverageOf(intervals, level, labels, predicted.predictions),
  }));
  return {
    trained: { ...trained, pipeline: { ...pipeline, intervals } },
    decisions: { intervals: measured },
  };
}
