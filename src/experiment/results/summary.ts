/** A model's results in a few sentences, under one verdict. */
import { formatScore } from "../../base/digits.ts";
import { TASKS } from "../../base/task.ts";
import { count, inSentence, quote, quoteList } from "../../base/words.ts";
import { DEFAULT_THRESHOLD } from "../../metrics/classification.ts";
import { isBetter, METRICS } from "../../metrics/names.ts";
import { detailsOf } from "../../pipeline/pipeline.ts";
import { importanceOf, importanceSteps } from "./explanations.ts";
import { findingOf, type Finding } from "./finding.ts";
import type { Plan, Supervision } from "../plan/plan.ts";
import type { ModelReport, Report } from "./report.ts";
import type { Trained } from "../run/trained.ts";
import { levelWithBaseline } from "../diagnostics/fit.ts";

export interface Summary {
  verdict: string;
  /** How good it is, then what drives it. */
  sentences: string[];
}

/** A summary is made unasked, so it may spend only a fraction of a second on shuffling columns. */
const MOST_SHUFFLING_STEPS = 5e7;
const MOST_DRIVERS = 3;
/** Of the first driver's importance. */
const LEAST_DRIVER_SHARE = 0.1;

interface Verdict {
  verdict: string;
  /** False where the plain measure, set beside guessing, would say otherwise than the verdict. */
  plainAgrees: boolean;
}

/** `isLevel` is what raises the warning `no-better-than-baseline`, so the two never disagree. */
function verdictOf(
  { target, metric }: Supervision,
  { gain, gainInLoss, lacking }: Finding,
  isLevel: boolean,
): Verdict {
  const plainly = (verdict: string) => ({ verdict, plainAgrees: true });
  const unclear = "Not clearly better than guessing";
  if (!gain) return plainly(isLevel ? `${unclear}.` : `Too few ${lacking ?? "rows"} to judge.`);
  if (gain.low > 0) {
    if (!isLevel) return plainly("Better than guessing.");
    return { verdict: `${unclear}, by its ${inSentence(METRICS[metric].label)}.`, plainAgrees: false };
  }
  if (!isLevel && gainInLoss && gainInLoss.low > 0) {
    return TASKS[target.task].isAmount
      ? { verdict: "Better than guessing.", plainAgrees: false }
      : plainly("Its probabilities are better than guessing, though its likeliest class is not clearly so.");
  }
  if (gain.high >= 0) return plainly(`${unclear}.`);
  return isLevel ? plainly("Worse than guessing.") : { verdict: `${unclear}.`, plainAgrees: false };
}

/** The forecasts that need no model, with their test scores, the best first. */
function naiveScores({ metric, baseline: { naive = [] } }: Report) {
  return naive
    .flatMap(({ label, test }) => (typeof test?.[metric] === "number" ? { label, score: test[metric] } : []))
    .sort((a, b) => (isBetter(metric, a.score, b.score) ? -1 : 1));
}

/** What the judged rows stand for, after "test rows". */
function rowsFor({ use: { answer, isGiven } }: Supervision, { split }: Report, source: string): string {
  const follows =
    source === "test" ? !isGiven : source === "validation" && ["time", "group"].includes(split.folds);
  if (answer === "similar" || !follows) return "";
  return "later" in answer
    ? `, which are later by ${quote(answer.later)} than those it learnt from`
    : `, whose values of ${quote(answer.new)} it had never seen`;
}

/** With the leaderboard's digits: the score for the model's use, then what it is to be set against. */
function scoreSentences(plan: Plan, report: Report, model: ModelReport, showsBaseline: boolean): string[] {
  const { metric, use } = plan;
  const own = model.test?.[metric];
  if (typeof own !== "number") return [];
  const plain = report.baseline.test?.[metric];
  const others = [
    ...naiveScores(report).map(({ label, score }) => `${formatScore(score)} for ${label}`),
    ...(showsBaseline && typeof plain === "number" ? [`${formatScore(plain)} for guessing`] : []),
  ];
  const against = others.length > 0 ? `, against ${new Intl.ListFormat("en-GB").format(others)}` : "";
  const dependsOnThreshold = TASKS[report.task].hasThreshold && (metric === "accuracy" || metric === "f1");
  const at = dependsOnThreshold ? `, at a threshold of ${DEFAULT_THRESHOLD},` : "";
  const sentence = `Its test ${inSentence(METRICS[metric].label)}${at} is ${formatScore(own)}${against}.`;
  const random = model.randomSplit?.[metric];
  if (typeof random !== "number" || use.answer === "similar") return [sentence];
  const rows =
    "later" in use.answer ? "rows from the times that it knows" : `known values of ${quote(use.answer.new)}`;
  return [sentence, `A random split gives ${formatScore(random)}, which holds only for ${rows}.`];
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

const NAMED_WORDS = 3;

/** Of the text that the model leans on most. With several classes there would be too many. */
function wordSentences(
  { target, targetName }: Plan,
  { words = [], importances = [] }: ModelReport,
): string[] {
  const drivers = importances.filter(({ value }) => value > LEAST_DRIVER_SHARE * importances[0].value);
  const [list] = drivers.flatMap(({ column }) => words.filter((own) => own.column === column));
  if (!list || list.class !== undefined) return [];
  const named = (some: typeof list.words) => some.slice(0, NAMED_WORDS).map(({ word }) => word);
  const raising = named(list.words.filter(({ weight }) => weight > 0));
  const lowering = named(list.words.filter(({ weight }) => weight < 0).reverse());
  if (raising.length === 0 || lowering.length === 0) return [];
  const [low, high] = TASKS[target.task].isAmount
    ? ["a lower one", `a higher ${quote(targetName)}`]
    : target.classes.map(quote);
  return [
    `In ${quote(list.column)}, words such as ${quoteList(raising)} point to ${high}, and ${quoteList(lowering)} to ${low}.`,
  ];
}

function refitSentences({ refits, rows }: Plan): string[] {
  if (!refits) return [];
  return [
    `The model that you save or predict with is fitted again on all ${count(rows.train + rows.test, "row")}; the figures here are from before it saw the test rows.`,
  ];
}

export async function summaryOf(plan: Plan, trained: Trained, report: Report): Promise<Summary> {
  const { pipeline, predicted } = trained;
  const { metric } = plan;
  const model = report.models.find(({ name }) => name === pipeline.name)!;
  const finding = await findingOf(plan, trained);
  const level = levelWithBaseline(plan, model, report.baseline);
  const { verdict, plainAgrees } = verdictOf(plan, finding, level !== undefined);
  const [naive] = naiveScores(report);
  const own = model.test?.[metric];
  const losesToNaive = naive && typeof own === "number" && !isBetter(metric, own, naive.score);
  const rows =
    count(predicted.rows.length, `${predicted.source} row`) + rowsFor(plan, report, predicted.source);
  const inValidation =
    level && !level.isOfTest && !plainAgrees
      ? [
          `In validation its ${inSentence(METRICS[metric].label)} is ${formatScore(level.own)}, against ${formatScore(level.plain)} for guessing.`,
        ]
      : [];
  return {
    verdict:
      predicted.source === "training"
        ? "Not tested on new rows, so this flatters the model."
        : losesToNaive && verdict === "Better than guessing."
          ? `No better than ${naive.label}.`
          : verdict,
    sentences: [
      ...inValidation,
      `On the ${rows}, ${finding.words}${(plainAgrees && finding.guess) || "."}`,
      ...scoreSentences(plan, report, model, (!plainAgrees || !finding.guess) && inValidation.length === 0),
      ...(finding.decision ? [finding.decision] : []),
      ...(await driversOf(plan, trained)),
      ...wordSentences(plan, model),
      ...refitSentences(plan),
    ],
  };
}
