/** What a model has to beat. */
import { groupBy } from "../../base/arrays.ts";
import { score, scoreAll } from "../../metrics/score.ts";
import { baselineOutcomes, validateBaseline } from "../../tuning/baseline.ts";
import { outcomesOf } from "../../tuning/outcomes.ts";
import { validationFrom } from "../../tuning/validation.ts";
import { dependenceOfFolds } from "../plan/folds.ts";
import { naiveForecasts } from "./over-time.ts";
import type { Plan } from "../plan/plan.ts";
import type { Report } from "../results/report.ts";

/** One that some fold has too little history for gets no validation score, which would not compare with the models'. */
function naiveScores(plan: Plan): NonNullable<Report["baseline"]["naive"]> {
  const { target, split, metric, dependence, experiment } = plan;
  const folds = dependenceOfFolds(dependence, experiment) ? plan.folds : [];
  const scored = [split, ...folds].flatMap((fold) =>
    naiveForecasts(plan, fold).map(({ predictions, ...name }) => ({
      name,
      isTest: fold === split,
      outcomes: outcomesOf(target, fold.holdout, predictions),
    })),
  );
  return groupBy(scored, ({ name }) => name.kind).flatMap((all) => {
    const test = all.find(({ isTest }) => isTest);
    const scores = all.filter(({ isTest }) => !isTest).map(({ outcomes }) => score(metric, outcomes));
    const validation =
      folds.length > 0 && scores.length === folds.length ? validationFrom(scores) : undefined;
    return test || validation ? { ...all[0].name, validation, test: test && scoreAll(test.outcomes) } : [];
  });
}

export async function baselineOf(plan: Plan): Promise<Report["baseline"]> {
  const { data, folds, split, metric } = plan;
  const naive = naiveScores(plan);
  const [quantile, exposure] = [data.target.judging?.quantile, data.response?.exposure?.name];
  return {
    ...(quantile && { quantile }),
    ...(exposure && { exposure }),
    validation: folds.length > 0 ? await validateBaseline(data, folds, metric) : undefined,
    test: split.holdout.length > 0 ? scoreAll(baselineOutcomes(data, split)) : undefined,
    ...(naive.length > 0 && { naive }),
  };
}
