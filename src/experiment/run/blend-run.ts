/** Automatic mode's last model: a weighted mean of the others, chosen on their validation predictions. */
import { concatenate } from "../../base/arrays.ts";
import { bestBy } from "../../metrics/names.ts";
import { blendOf, detailsOf, weightedMean } from "../../pipeline/pipeline.ts";
import { blendWeights } from "../../tuning/blend-weights.ts";
import { pooledOutcomes } from "../../tuning/outcomes.ts";
import { scoreFolds } from "../../tuning/validation.ts";
import { decide } from "./decisions.ts";
import { isForLater } from "../plan/dependence.ts";
import type { ModelRun } from "./model-run.ts";
import type { Plan, Supervision } from "../plan/plan.ts";
import { randomSplitMetrics } from "./random-split.ts";
import type { ModelReport } from "../results/report.ts";
import { outOfFold, testMetrics, type Trained } from "./trained.ts";
import { wordsOf } from "../../explain/words.ts";

const NAME = "Blend";

export const WAITING_BLEND: ModelReport = {
  name: NAME,
  kind: "blend",
  status: "waiting",
  backend: "cpu",
  backendReason: "",
  seconds: 0,
  grid: [],
  cellCount: 0,
  reusedCells: 0,
  best: {},
};

/** For later rows the blend should win, as only its refit can follow the latest rows. So it falls back on its best member. */
function noWorseThanItsBest(
  { metric, target, folds }: Supervision,
  runs: readonly ModelRun[],
  weights: number[],
): number[] {
  const meanWith = (own: number[]) => {
    const byFold = folds.map((_, fold) =>
      weightedMean(runs.map((run, at) => ({ weight: own[at], predictions: run.foldPredictions[fold] }))),
    );
    return scoreFolds(metric, target, folds, byFold).mean ?? NaN;
  };
  const alone = runs.map((_, chosen) => runs.map((_, at) => Number(at === chosen)));
  return bestBy(metric, [weights, ...alone], meanWith);
}

/** `runs` have finished. It takes a moment, so a stopped run gets it too. */
export async function blend(
  plan: Plan,
  runs: readonly ModelRun[],
): Promise<{ report: ModelReport; trained: Trained }> {
  const startedAt = performance.now();
  const { target, folds, metric } = plan;
  const truth = pooledOutcomes(target, folds, runs[0].foldPredictions);
  const pooled = runs.map((run) => concatenate(run.foldPredictions));
  const fitted = await blendWeights(truth, pooled, metric);
  const weights = isForLater(plan) ? noWorseThanItsBest(plan, runs, fitted) : fitted;
  const members = runs
    .map((run, place) => ({ run, weight: weights[place] }))
    .filter(({ weight }) => weight > 0)
    .sort((a, b) => b.weight - a.weight);
  const mixed = (of: (run: ModelRun) => Float64Array) =>
    weightedMean(members.map(({ run, weight }) => ({ weight, predictions: of(run) })));

  const byFold = folds.map((_, fold) => mixed((run) => run.foldPredictions[fold]));
  const parts = members.map(({ run, weight }) => ({ weight, pipeline: run.pipeline! }));
  const pipeline = blendOf(NAME, parts);
  const predicted = {
    ...runs[0].trained!.predicted,
    predictions: mixed((run) => run.trained!.predicted.predictions),
  };
  const hasRandom = members.every(({ run }) => run.randomPredictions);
  const backends = new Set(members.map(({ run }) => run.report.backend));
  const { trained, decisions } = decide(plan, { pipeline, predicted, validation: outOfFold(plan, byFold) });
  return {
    trained,
    report: {
      ...WAITING_BLEND,
      status: "done",
      backend: backends.size > 1 ? "mixed" : [...backends][0],
      members: pipeline.members.map(({ name, weight }) => ({ name, weight })),
      validation: scoreFolds(metric, target, folds, byFold),
      test: testMetrics(plan, predicted.predictions),
      ...randomSplitMetrics(plan, hasRandom ? mixed((run) => run.randomPredictions!) : undefined),
      ...detailsOf(pipeline),
      ...wordsOf(pipeline),
      ...decisions,
      seconds: (performance.now() - startedAt) / 1000,
    },
  };
}
