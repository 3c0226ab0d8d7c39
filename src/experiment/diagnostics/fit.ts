/** A model that has learnt nothing, has learnt its rows by heart, or was cut off while still learning. */
import type { Notice, Remedy } from "../../base/notice.ts";
import { quote } from "../../base/words.ts";
import { METRICS } from "../../metrics/names.ts";
import { score } from "../../metrics/score.ts";
import { isBlend, resolveParams } from "../../models/catalogue.ts";
import { learnerOf } from "../../models/learners.ts";
import type { Pipeline } from "../../pipeline/pipeline.ts";
import { predictPrepared } from "../../pipeline/predict.ts";
import { trimmed } from "../../pipeline/trim.ts";
import { baselineOutcomes } from "../../tuning/baseline.ts";
import { outcomesOf } from "../../tuning/outcomes.ts";
import { isAutomatic } from "../spec/effort.ts";
import type { Plan, Supervision } from "../plan/plan.ts";
import type { ModelReport, Report, Validation } from "../results/report.ts";
import { shuffledSample, warningsKey } from "./sample.ts";
import { clearlyBeats, errorOf, shown } from "./scores.ts";

/** The validation score, or without one the test score. */
function heldOut({ metric }: Supervision, { validation, test }: Report["baseline"]): Validation {
  const tested = test?.[metric] ?? null;
  return validation ?? { mean: tested, folds: [tested] };
}

/** An experiment that names no models first gets them written out. */
const forModel = ({ experiment, specs }: Plan, label: string, model: Remedy["model"]): Remedy => ({
  label,
  ...(!experiment.models && { set: { models: specs } }),
  model,
});

/** Gives up whatever choices of the user's may have held the models back; where there are none, tries harder. */
function waysToLearnMore({ experiment, roles, metric }: Plan): Remedy[] {
  const { features, validation, effort } = experiment;
  const hasUnused = features && roles.some(({ used, reason }) => !used && reason === undefined);
  const choices = [
    hasUnused && { what: "features", set: { features: null } },
    !isAutomatic(experiment) && {
      what: "models",
      set: { models: null, ...(validation === "none" && { validation: null }) },
    },
    // With a rare class, these can equal the baseline's however good the probabilities are.
    (metric === "accuracy" || metric === "f1") && { what: "metric", set: { metric: null } },
  ].flatMap((choice) => choice || []);
  if (choices.length === 0)
    return effort === "thorough" ? [] : [{ label: "Search thoroughly", set: { effort: "thorough" } }];
  const label = `Let Tabfit choose the ${new Intl.ListFormat("en-GB").format(choices.map(({ what }) => what))}`;
  return [{ label, set: Object.fromEntries(choices.flatMap(({ set }) => Object.entries(set))) }];
}

/** The winner was picked for its validation score, so a small lead there is to be expected of noise too. */
const REAL_LEAD = { share: 0.01, errors: 2 };

/** The scores by which a model is not clearly ahead of the baseline, if there are any. */
export function levelWithBaseline(plan: Plan, model: ModelReport, baseline: Report["baseline"]) {
  const validated = [heldOut(plan, model), heldOut(plan, baseline)];
  const tested = [model, baseline].map(({ test }) => heldOut(plan, { test }));
  // Folds of different times or few groups differ too much for their spread to say what is luck.
  const lead = plan.use.answer === "similar" || !model.test ? REAL_LEAD : { ...REAL_LEAD, errors: 0 };
  const level = [validated, tested].find(([own, plain]) => !clearlyBeats(plan.metric, own, plain, lead));
  return (
    level && { own: level[0].mean!, plain: level[1].mean!, isOfTest: level === tested || !model.validation }
  );
}

export function noBetterThanBaseline(
  plan: Plan,
  winner: ModelReport,
  baseline: Report["baseline"],
): Notice[] {
  const level = levelWithBaseline(plan, winner, baseline);
  if (!level) return [];
  const { answer } = plan.use;
  const scores = `${METRICS[plan.metric].label} is ${shown(level.own)}, and the baseline's is ${shown(level.plain)}`;
  const rows =
    answer === "similar"
      ? ""
      : "later" in answer
        ? " at later times"
        : ` for new values of ${quote(answer.new)}`;
  const message =
    level.isOfTest && winner.validation
      ? `On the test rows, the winner is no better than a guess that ignores the features: its ${scores}. Its lead in validation may be luck, or the test rows may differ from the others.`
      : `No model is clearly better than a guess that ignores the features: the best ${scores}. The features may say little about the target${rows}, or the rows may be too few.`;
  return [{ code: "no-better-than-baseline", serious: true, message, remedies: waysToLearnMore(plan) }];
}

const SAMPLE_ROWS = 1000;

export function overfitting(plan: Plan, winner: ModelReport, pipeline: Pipeline): Notice[] {
  const { metric, data, split, table, target } = plan;
  const held = heldOut(plan, winner).mean;
  if (isBlend(pipeline) || held === null) return [];
  const rows = shuffledSample(split.train, SAMPLE_ROWS, warningsKey(plan.seed)).sort();
  const { predictions } = predictPrepared(trimmed(pipeline), table.take(rows));
  const own = score(metric, outcomesOf(target, rows, predictions));
  const plain = score(metric, baselineOutcomes(data, { train: rows, holdout: rows }));
  if (own === null || plain === null) return [];
  const learner = learnerOf(pipeline.kind);
  const heldError = errorOf(metric, held);
  const gap = (heldError - errorOf(metric, own)) / errorOf(metric, plain);
  // A sample may lack the few extreme rows that make most of the error.
  const isSampleTypical = rows.length === split.train.length || heldError < 2 * errorOf(metric, plain);
  const hasLearntSample = errorOf(metric, own) < (1 - learner.soundGap) * errorOf(metric, plain);
  if (!(gap > learner.soundGap) || !isSampleTypical || !hasLearntSample) return [];
  const { label, params } = learner.simpler(pipeline.params, target, rows);
  return [
    {
      code: "overfit",
      ...(heldError > 0.75 * errorOf(metric, plain) && { serious: true }),
      message: `${winner.name} does far better on the rows it learnt from (${METRICS[metric].label} ${shown(own)}) than on others (${shown(held)}), so it has partly learnt them by heart. A simpler model may do better.`,
      remedies: [forModel(plan, label, { name: winner.name, params })],
    },
  ];
}

/** Gives a learner's "not-converged" its remedy. In automatic mode, that only matters of the winner. */
export function withFitRemedies(plan: Plan, model: ModelReport, isWinner: boolean, notice: Notice): Notice[] {
  if (notice.code !== "not-converged") return [notice];
  if (isAutomatic(plan.experiment) && !isWinner) return [];
  const { name, best } = model;
  const { kind, params, grid = {} } = plan.specs.find((spec) => spec.name === name)!;
  const used = resolveParams(kind, params);
  const tried = (key: string) => [...(grid[key] ?? [used[key]]), ...(key in best ? [best[key]] : [])];
  const advice = learnerOf(kind).toConverge?.(tried);
  if (!advice) return [notice];
  return [{ ...notice, remedies: [forModel(plan, advice.label, { name, params: advice.params })] }];
}
