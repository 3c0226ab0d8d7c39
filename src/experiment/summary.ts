/** A model's results in a few sentences. */
import { gather } from "../base/arrays.ts";
import { formatScore } from "../base/digits.ts";
import { count, inSentence, quote, quoteList } from "../base/words.ts";
import { bootstrapMean, bootstrapRocArea, type Estimate } from "../explain/bootstrap.ts";
import { errorsOf } from "../explain/row-errors.ts";
import { LEAST_CHANCE } from "../metrics/classification.ts";
import { isBetter, METRICS, type MetricName } from "../metrics/names.ts";
import { rank } from "../metrics/ranking.ts";
import { mean } from "../metrics/regression.ts";
import { score, type Outcomes } from "../metrics/score.ts";
import { constantPrediction } from "../models/baseline.ts";
import { detailsOf } from "../pipeline/pipeline.ts";
import { baselineOutcomes } from "../tuning/baseline.ts";
import { outcomesOf } from "../tuning/outcomes.ts";
import { importanceOf, importanceSteps } from "./explanations.ts";
import type { Plan } from "./plan.ts";
import type { Trained } from "./trained.ts";

export interface Summary {
  verdict: string;
  /** How good it is, then what drives it. */
  sentences: string[];
}

/** With fewer rows, or fewer of one class of two, resampling says little. */
const LEAST_ROWS = 20;
const LEAST_OF_A_CLASS = 5;
/** A summary is made unasked, so it may spend only a fraction of a second on shuffling columns. */
const MOST_SHUFFLING_STEPS = 5e7;
const MOST_DRIVERS = 3;
/** Of the first driver's importance. */
const LEAST_DRIVER_SHARE = 0.1;

const percent = (share: number) => `${(100 * Math.min(1, Math.max(0, share))).toFixed(1)}%`;

function amount(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-6)) return value.toExponential(2);
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

interface Finding {
  /** They continue "On the 200 test rows, ". */
  words: string;
  /** Over the baseline; above 0 is better. Absent when there are too few rows to tell. */
  gain?: Estimate;
  /** In log loss. Where one class dominates, a useful model may seldom name another. */
  gainInProbability?: Estimate;
}

const withInterval = ({ value, low, high }: Estimate, format: (value: number) => string, isShown: boolean) =>
  [format(value), isShown && low < high ? ` (95% interval: ${format(low)} to ${format(high)})` : ""] as const;

function trainingConstant({ data: { target, weights }, split: { train } }: Plan, isWeighted: boolean) {
  const trained = { ...target, labels: gather(target.labels, train) };
  return constantPrediction(trained, isWeighted && weights ? gather(weights, train) : null);
}

function commonestClass(plan: Plan): number {
  const shares = trainingConstant(plan, false);
  return shares.length === 1 ? Number(shares[0] > 0.5) : shares.indexOf(Math.max(...shares));
}

async function gainOver(baseline: Float64Array, errors: Float64Array, seed: number) {
  const gains = baseline.map((error, row) => error - errors[row]);
  return errors.length >= LEAST_ROWS ? bootstrapMean(gains, seed) : undefined;
}

async function ofNumbers(plan: Plan, outcomes: Outcomes): Promise<Finding> {
  const [average] = trainingConstant(plan, true);
  const errors = errorsOf(outcomes);
  const baseline = outcomes.labels.map((label) => Math.abs(label - average));
  const gain = await gainOver(baseline, errors, plan.seed);
  const [error, interval] = withInterval(await bootstrapMean(errors, plan.seed), amount, Boolean(gain));
  return {
    gain,
    words: `it misses ${quote(plan.targetName)} by ${error} on average${interval}. Always guessing the mean, ${amount(average)}, misses by ${amount(mean(baseline))}.`,
  };
}

function logLossGain(plan: Plan, { labels, predictions }: Outcomes) {
  const shares = trainingConstant(plan, false);
  const lossOf = (chance: number) => -Math.log(Math.max(chance, LEAST_CHANCE));
  // A class that no training row has is a surprise to both alike.
  const baseline = labels.map((label) => lossOf(shares[label]));
  const losses = labels.map((label, row) =>
    shares[label] > 0 ? lossOf(predictions[row * shares.length + label]) : baseline[row],
  );
  return gainOver(baseline, losses, plan.seed);
}

async function ofClasses(plan: Plan, outcomes: Outcomes, threshold?: number): Promise<Finding> {
  const commonest = commonestClass(plan);
  const errors = errorsOf(outcomes, threshold);
  const baseline = outcomes.labels.map((label) => Number(label !== commonest));
  const guess = `always guessing ${quote(plan.target.classes[commonest])} gets ${percent(1 - mean(baseline))}`;
  const ranking = outcomes.task === "binary" ? rank(outcomes.labels, outcomes.predictions, 1) : undefined;
  const rarer = ranking ? Math.min(ranking.positives.length, ranking.negatives.length) : 0;
  if (ranking && rarer > 0) {
    const area = await bootstrapRocArea(ranking, plan.seed);
    const isEnough = errors.length >= LEAST_ROWS && rarer >= LEAST_OF_A_CLASS;
    const [share, interval] = withInterval(area, percent, isEnough);
    const [negative, positive] = plan.target.classes.map(quote);
    return {
      gain: isEnough ? { value: area.value - 0.5, low: area.low - 0.5, high: area.high - 0.5 } : undefined,
      words: `it ranks a row whose ${quote(plan.targetName)} is ${positive} above one that is ${negative} ${share} of the time${interval}, where a coin gets 50%. At a threshold of ${threshold} it gets ${percent(1 - mean(errors))} of the rows right; ${guess}.`,
    };
  }
  const gain = ranking ? undefined : await gainOver(baseline, errors, plan.seed);
  const hits = errors.map((error) => 1 - error);
  const [share, interval] = withInterval(await bootstrapMean(hits, plan.seed), percent, Boolean(gain));
  return {
    gain,
    gainInProbability: ranking ? undefined : await logLossGain(plan, outcomes),
    words: `it gets ${quote(plan.targetName)} right ${share} of the time${interval}; ${guess}.`,
  };
}

/** The plain-words measure and the run's metric can disagree: the right class, say, with far too much confidence. */
function beatsBaseline({ metric, data, split }: Plan, holdout: Int32Array, own: number | null): boolean {
  const baseline = score(metric, baselineOutcomes(data, { train: split.train, holdout }));
  return own === null || baseline === null || isBetter(metric, own, baseline);
}

function verdictOf({ gain, gainInProbability }: Finding, lostMetric?: MetricName): string {
  if (!gain) return "Too few rows to judge.";
  if (gain.low > 0)
    return lostMetric
      ? `Better than guessing in one way, but not by its ${inSentence(METRICS[lostMetric].label)}.`
      : "Better than guessing.";
  if (gainInProbability && gainInProbability.low > 0)
    return "Its probabilities are better than guessing, though its likeliest class is not clearly so.";
  return gain.high < 0 ? "Worse than guessing." : "Not clearly better than guessing.";
}

/** With the leaderboard's digits. */
function leaderboardScore({ metric }: Plan, value: number | null): string[] {
  return value === null ? [] : [`Its test ${inSentence(METRICS[metric].label)} is ${formatScore(value)}.`];
}

async function driversOf(plan: Plan, trained: Trained): Promise<string[]> {
  const shuffles = importanceSteps(plan, trained) <= MOST_SHUFFLING_STEPS;
  const importances = shuffles
    ? (await importanceOf(plan, trained)).columns
    : detailsOf(trained.pipeline).importances;
  const ranked = importances.filter(({ value }) => value > 0).sort((a, b) => b.value - a.value);
  const [first, ...others] = ranked
    .filter(({ value }) => value >= LEAST_DRIVER_SHARE * ranked[0].value)
    .slice(0, MOST_DRIVERS)
    .map(({ column }) => column);
  if (first === undefined) return [];
  return [
    `${shuffles ? "It relies" : "In training it relied"} most on ${quote(first)}${others.length > 0 ? `, then ${quoteList(others)}` : ""}.`,
  ];
}

export async function summaryOf(plan: Plan, trained: Trained): Promise<Summary> {
  const { pipeline, predicted } = trained;
  const outcomes = outcomesOf(plan.target, predicted.rows, predicted.predictions);
  const finding = await (outcomes.task === "regression"
    ? ofNumbers(plan, outcomes)
    : ofClasses(plan, outcomes, pipeline.threshold));
  const own = score(plan.metric, outcomes);
  return {
    verdict:
      predicted.source === "training"
        ? "Not tested on new rows, so this flatters the model."
        : verdictOf(finding, beatsBaseline(plan, predicted.rows, own) ? undefined : plan.metric),
    sentences: [
      `On the ${count(predicted.rows.length, `${predicted.source} row`)}, ${finding.words}`,
      ...(predicted.source === "test" ? leaderboardScore(plan, own) : []),
      ...(await driversOf(plan, trained)),
    ],
  };
}
