/** A model's scores on a file that has the answers, beside those that it was delivered with. */
import { formatScore } from "../../base/digits.ts";
import { InputError } from "../../base/errors.ts";
import type { Notice } from "../../base/notice.ts";
import { TASKS } from "../../base/task.ts";
import { count, quote, quoteList } from "../../base/words.ts";
import { countsAt, type ThresholdCounts } from "../../explain/threshold.ts";
import { METRICS, type Metrics } from "../../metrics/names.ts";
import { rank } from "../../metrics/ranking.ts";
import { mean } from "../../metrics/regression.ts";
import { deviationOfDefined, scoreAll, type Outcomes } from "../../metrics/score.ts";
import { Answers, type Answered } from "../../pipeline/answers.ts";
import { seriousFirst } from "../../pipeline/drift.ts";
import { measuredLevels } from "../../pipeline/intervals.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import type { Claim } from "../../pipeline/provenance.ts";
import { scoreStream, type ScoreControl } from "../../pipeline/score.ts";
import type { ModelReport } from "./report.ts";

export interface Assessment {
  /** Those that have an answer. */
  rows: number;
  test: Metrics;
  /** Of always predicting the training rows' mean or class shares. */
  baseline?: Metrics;
  /** Absent where the model's file makes no claim. */
  claimed?: Claim;
  threshold?: { value: number; test: ThresholdCounts };
  intervals?: ModelReport["intervals"];
  notices: Notice[];
}

const LEAST_ROWS = 30;
/** Of the claimed error. */
const FAR_OFF = 1.5;
const LEAST_AREA_GAP = 0.03;

/** 1 where the RMSE is clearly worse than claimed, −1 where it is clearly better. */
function errorGap({ labels, predictions }: Outcomes, real: number, claimed: number): number {
  const squares = Array.from(labels, (label, row) => (label - predictions[row]) ** 2);
  const noise = (2 * deviationOfDefined(squares)) / Math.sqrt(squares.length);
  if (Math.abs(mean(squares) - claimed ** 2) <= noise) return 0;
  return Number(real > FAR_OFF * claimed) - Number(claimed > FAR_OFF * real);
}

/** The same for the ROC AUC, whose noise is that of the rarer side. */
function areaGap(
  { labels, classCount }: Outcomes,
  real: number,
  claimed: number,
  claimedRows: number,
): number {
  const sizes = new Int32Array(classCount);
  for (const label of labels) sizes[label]++;
  const rarer = labels.length - Math.max(...sizes);
  const [low, high] = [Math.min(real, claimed), Math.max(real, claimed)];
  const variance = (area: number, rows: number) => (area * (1 - area)) / rows;
  const noise = 2 * Math.sqrt(variance(low, rarer) + variance(high, (rarer * claimedRows) / labels.length));
  const isFar = 1 - low > FAR_OFF * (1 - high) || high - 0.5 > FAR_OFF * (low - 0.5);
  return isFar && high - low > Math.max(noise, LEAST_AREA_GAP) ? Math.sign(claimed - real) : 0;
}

function claimNotices(outcomes: Outcomes, test: Metrics, claim?: Claim): Notice[] {
  if (!claim) {
    const message = "This model's file holds neither its test scores nor how its target was derived.";
    return [{ code: "no-claim", message }];
  }
  const metric = TASKS[outcomes.task].portableMetric;
  const [real, claimed] = [test[metric], claim.metrics[metric]];
  if (outcomes.labels.length < LEAST_ROWS || typeof real !== "number" || typeof claimed !== "number")
    return [];
  const gap =
    metric === "rmse" ? errorGap(outcomes, real, claimed) : areaGap(outcomes, real, claimed, claim.rows);
  const figures = `its ${METRICS[metric].label} is ${formatScore(real)}, against ${formatScore(claimed)} on its ${claim.source} rows`;
  if (gap > 0) {
    const message = `The model does clearly worse on this file than it claimed: ${figures}.`;
    return [{ code: "worse-than-claimed", serious: true, message }];
  }
  const message = `The model does far better on this file than it claimed: ${figures}. If it learnt from these rows, they are no test of it.`;
  return gap < 0 ? [{ code: "better-than-claimed", message }] : [];
}

export function assess({ task, threshold, intervals, provenance }: Pipeline, outcomes: Answered): Assessment {
  const { labels, predictions, exposures } = outcomes;
  const { guess, claim } = provenance ?? {};
  const test = scoreAll(outcomes);
  const guesses = guess && predictions.map((_, at) => guess[at % guess.length] * (exposures?.[at] ?? 1));
  return {
    rows: labels.length,
    test,
    baseline: guesses && scoreAll({ ...outcomes, predictions: guesses }),
    claimed: claim,
    threshold:
      TASKS[task].hasThreshold && threshold !== undefined
        ? { value: threshold, test: countsAt(threshold, rank(labels, predictions, 1)) }
        : undefined,
    intervals: intervals && measuredLevels(intervals, outcomes),
    notices: claimNotices(outcomes, test, claim),
  };
}

export const tooManyAnswers = ({ mostRows }: Answers) =>
  `The scores of at most ${count(mostRows, "row")} can be worked out at once. Evaluate a part of the file.`;

function whyNoAnswers({ target }: Pipeline, answers: Answers): string {
  const { sources, hasColumns } = answers;
  if (hasColumns) {
    const unknown = answers.notices().find(({ code }) => code === "unknown-class");
    return unknown?.message ?? `${quoteList(sources)} is blank or unreadable in every row.`;
  }
  const orSources = sources.includes(target) ? "" : `${quoteList(sources)} or `;
  return `It needs the column ${orSources}${quote(target)}. To predict its rows, use tabfit predict.`;
}

/** Its notices are those of reading and scoring too. */
export async function assessFile(
  pipeline: Pipeline,
  file: Blob,
  control: ScoreControl = {},
): Promise<Assessment> {
  const answers = new Answers(pipeline);
  const { notices } = await scoreStream(
    pipeline,
    file,
    async (rows) => {
      await answers.add(rows, control.signal);
      if (answers.areTooMany) throw new InputError(tooManyAnswers(answers));
    },
    { ...control, optional: answers.readings, isSpelt: () => false },
  );
  const outcomes = answers.outcomes();
  if (!outcomes)
    throw new InputError(`The file has no answers to compare with. ${whyNoAnswers(pipeline, answers)}`);
  const assessment = assess(pipeline, outcomes);
  // No input column comes back, so none is renamed.
  const ofRows = notices.filter(({ code }) => code !== "renamed-input");
  return { ...assessment, notices: seriousFirst([...ofRows, ...assessment.notices, ...answers.notices()]) };
}
