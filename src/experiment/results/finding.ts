/** How a model's predictions compare with guessing, in plain words and with the uncertainty of the comparison. */
import { gather, total } from "../../base/arrays.ts";
import { TASKS } from "../../base/task.ts";
import { count, quote } from "../../base/words.ts";
import {
  bootstrapClusteredRocArea,
  bootstrapMean,
  bootstrapRocArea,
  type Estimate,
} from "../../explain/bootstrap.ts";
import { errorsOf } from "../../explain/row-errors.ts";
import { countsAt } from "../../explain/threshold.ts";
import { dependentParts, groupCount } from "../../features/splits.ts";
import { DEFAULT_THRESHOLD, LEAST_CHANCE } from "../../metrics/classification.ts";
import { rank, type Ranking } from "../../metrics/ranking.ts";
import { mean } from "../../metrics/regression.ts";
import { rowLosses, type Outcomes } from "../../metrics/score.ts";
import { constantPrediction } from "../../models/baseline.ts";
import { outcomesOf, targetIn } from "../../tuning/outcomes.ts";
import type { Plan, Supervision } from "../plan/plan.ts";
import type { Trained } from "../run/trained.ts";
import { predictionGroups } from "../../explain/prediction-groups.ts";
import type { MetricName } from "../../metrics/names.ts";
import { baselineConstant, baselineOutcomes } from "../../tuning/baseline.ts";

/** With fewer rows, fewer of one class of two, or fewer groups, resampling says little. */
const LEAST_ROWS = 20;
const LEAST_OF_A_CLASS = 5;
const LEAST_CLUSTERS = 5;

/** Rows near each other in time are alike, so they are resampled in this many stretches. */
const STRETCHES = 12;

/** Of the rows. */
const RARE = 0.1;

const percent = (share: number) => `${(100 * Math.min(1, Math.max(0, share))).toFixed(1)}%`;

function amount(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-6)) return value.toExponential(2);
  return value.toLocaleString("en-US", { maximumSignificantDigits: 3 });
}

export interface Finding {
  /** They continue "On the 200 test rows, ", and have no full stop. */
  words: string;
  /** What guessing gets by the same measure. It continues `words`, and ends the sentence. Absent where only the metric compares them. */
  guess?: string;
  /** Over guessing; above 0 is better. Absent when there are too few rows to tell. */
  gain?: Estimate;
  /** In squared error or log loss. A useful model may seldom name a rare class, or miss the many zeros of an amount. */
  gainInLoss?: Estimate;
  /** What there are too few of, where there is no gain. */
  lacking?: "groups";
  /** What the threshold does, or where a rare amount lies. */
  decision?: string;
}

/** The judged rows. */
interface Sample {
  plan: Plan;
  rows: Int32Array;
  outcomes: Outcomes;
  clusters?: Int32Array;
  isEnough: boolean;
}

function sampleOf(plan: Plan, { predicted: { rows, predictions } }: Trained): Sample {
  const { dependence, target, table } = plan;
  const sample = {
    plan,
    rows,
    outcomes: outcomesOf(target, rows, predictions),
    isEnough: rows.length >= LEAST_ROWS,
  };
  const values = dependence && ("groups" in dependence ? dependence.groups : dependence.times);
  // A test file may lack the column.
  if (!dependence || values!.length < table.rowCount) return sample;
  if ("groups" in dependence) {
    const clusters = gather(dependence.groups, rows).map((group, place) => (group < 0 ? -1 - place : group));
    return {
      ...sample,
      clusters,
      isEnough: sample.isEnough && groupCount(rows, dependence.groups) >= LEAST_CLUSTERS,
    };
  }
  const clusters = dependentParts(rows, target, dependence, STRETCHES, 0);
  return new Set(clusters).size >= LEAST_CLUSTERS ? { ...sample, clusters } : sample;
}

const meanOf = ({ plan, clusters }: Sample, values: Float64Array) =>
  bootstrapMean(values, plan.seed, clusters);

const withInterval = ({ value, low, high }: Estimate, format: (value: number) => string, isShown: boolean) =>
  [
    format(value),
    isShown && low < high ? ` (95% interval: ${format(Math.max(0, low))} to ${format(high)})` : "",
  ] as const;

const classShares = ({ target, split }: Plan) => constantPrediction(targetIn(target, split.train), null);

function commonestClass(plan: Plan): number {
  const shares = classShares(plan);
  return shares.length === 1 ? Number(shares[0] > 0.5) : shares.indexOf(Math.max(...shares));
}

async function gainOver(sample: Sample, baseline: Float64Array, errors: Float64Array) {
  const gains = baseline.map((error, row) => error - errors[row]);
  return sample.isEnough ? meanOf(sample, gains) : undefined;
}

/** By a metric that is a mean over the rows. */
const gainIn = (metric: MetricName, sample: Sample, guessed: Outcomes) =>
  gainOver(sample, rowLosses(metric, guessed), rowLosses(metric, sample.outcomes));

async function ofQuantile(sample: Sample, guessed: Outcomes, level: number): Promise<Finding> {
  const { labels, predictions } = sample.outcomes;
  const share = mean(labels.map((label, row) => Number(label <= predictions[row])));
  return {
    gain: await gainIn("pinball", sample, guessed),
    words: `${quote(sample.plan.targetName)} is at or below its prediction ${percent(share)} of the time, where the aim is ${percent(level)}`,
  };
}

/** Among zeros, the least miss comes of always predicting 0. What counts is the total, and where it lies. */
async function ofRareAmounts(sample: Sample, guessed: Outcomes): Promise<Finding> {
  const { plan, outcomes } = sample;
  const [actual, predicted] = [outcomes.labels, outcomes.predictions].map(total);
  const top = predictionGroups(outcomes).at(-1)!;
  const found = `The ${percent(top.rows / outcomes.labels.length)} of the rows with the highest predictions have ${percent((top.actual * top.rows) / actual)} of the true total.`;
  return {
    gain: await gainIn(plan.metric, sample, guessed),
    words: `its predictions of ${quote(plan.targetName)} add up to ${amount(predicted)}, and the true total is ${amount(actual)}`,
    decision: actual > 0 ? found : undefined,
  };
}

async function ofNumbers(sample: Sample): Promise<Finding> {
  const { plan, outcomes, rows } = sample;
  const { data, split, metric } = plan;
  const guessed = baselineOutcomes(data, { train: split.train, holdout: rows });
  const { quantile, isMostlyZero } = outcomes.judging ?? {};
  if (quantile && quantile !== 0.5) return ofQuantile(sample, guessed, quantile);
  if (isMostlyZero && !quantile) return ofRareAmounts(sample, guessed);
  const [error, interval] = withInterval(await meanOf(sample, errorsOf(outcomes)), amount, sample.isEnough);
  const exposure = data.response?.exposure;
  const constant = `the ${quantile ? "median" : "mean"}${exposure ? ` for each unit of ${quote(exposure.name)}` : ""}`;
  return {
    gain: await gainIn("mae", sample, guessed),
    gainInLoss: metric === "mae" ? undefined : await gainIn(metric, sample, guessed),
    words: `it misses ${quote(plan.targetName)} by ${error} on average${interval}`,
    guess: `. Always guessing ${constant}, ${amount(baselineConstant(data, split.train)[0])}, misses by ${amount(mean(errorsOf(guessed)))}.`,
  };
}

function logLossGain(sample: Sample) {
  const { labels, predictions } = sample.outcomes;
  const shares = classShares(sample.plan);
  const lossOf = (chance: number) => -Math.log(Math.max(chance, LEAST_CHANCE));
  // A class that no training row has is a surprise to both alike.
  const baseline = labels.map((label) => lossOf(shares[label]));
  const losses = labels.map((label, row) =>
    shares[label] > 0 ? lossOf(predictions[row * shares.length + label]) : baseline[row],
  );
  return gainOver(sample, baseline, losses);
}

/** Where positives are rare, right answers are mostly the easy ones, and what counts is how many are found. */
function casesFound({ target }: Supervision, ranking: Ranking, threshold: number): string {
  const { truePositives, falsePositives } = countsAt(threshold, ranking);
  const [flagged, cases] = [truePositives + falsePositives, ranking.positives.length];
  const start = `At a threshold of ${threshold} it flags ${count(flagged, "row")}`;
  if (flagged === 0) return `${start}.`;
  const byChance = (flagged * cases) / (cases + ranking.negatives.length);
  return `${start}, and finds ${truePositives.toLocaleString("en-US")} of the ${count(cases, "row")} with ${quote(target.classes[1])}; as many picked at random would find ${amount(Number(byChance.toFixed(2)))}.`;
}

async function ofClasses(sample: Sample, threshold = DEFAULT_THRESHOLD): Promise<Finding> {
  const { plan, outcomes, clusters } = sample;
  const commonest = commonestClass(plan);
  const errors = errorsOf(outcomes, threshold);
  const baseline = outcomes.labels.map((label) => Number(label !== commonest));
  const guess = `; always guessing ${quote(plan.target.classes[commonest])} gets ${percent(1 - mean(baseline))}.`;
  const ranking = TASKS[outcomes.task].hasThreshold
    ? rank(outcomes.labels, outcomes.predictions, 1)
    : undefined;
  const rarer = ranking ? Math.min(ranking.positives.length, ranking.negatives.length) : 0;
  if (ranking && rarer > 0) {
    const area = await (clusters
      ? bootstrapClusteredRocArea(outcomes, plan.seed, clusters)
      : bootstrapRocArea(ranking, plan.seed));
    const isEnough = sample.isEnough && rarer >= LEAST_OF_A_CLASS;
    const [share, interval] = withInterval(area, percent, isEnough);
    const [negative, positive] = plan.target.classes.map(quote);
    const isRare = commonest === 0 && (mean(errors) >= mean(baseline) || mean(baseline) < RARE);
    return {
      gain: isEnough ? { value: area.value - 0.5, low: area.low - 0.5, high: area.high - 0.5 } : undefined,
      words: `it ranks a row whose ${quote(plan.targetName)} is ${positive} above one that is ${negative} ${share} of the time${interval}`,
      guess: ", where a coin gets 50%.",
      decision: isRare
        ? casesFound(plan, ranking, threshold)
        : `At a threshold of ${threshold} it gets ${percent(1 - mean(errors))} of the rows right${guess}`,
    };
  }
  const gain = ranking ? undefined : await gainOver(sample, baseline, errors);
  const hits = errors.map((error) => 1 - error);
  const [share, interval] = withInterval(await meanOf(sample, hits), percent, Boolean(gain));
  return {
    gain,
    gainInLoss: ranking ? undefined : await logLossGain(sample),
    words: `it gets ${quote(plan.targetName)} right ${share} of the time${interval}`,
    guess,
  };
}

export async function findingOf(plan: Plan, trained: Trained): Promise<Finding> {
  const sample = sampleOf(plan, trained);
  const found = await (TASKS[plan.target.task].isAmount
    ? ofNumbers(sample)
    : ofClasses(sample, trained.pipeline.threshold));
  return !sample.isEnough && sample.outcomes.labels.length >= LEAST_ROWS
    ? { ...found, lacking: "groups" }
    : found;
}
