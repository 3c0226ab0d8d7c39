/** The models of an experiment that names none. */
import type { Dataset, Fold } from "../../features/feature.ts";
import { trendInput, YEAR_SECONDS } from "../../features/fit-trend.ts";
import { learntData } from "../../models/response.ts";
import { learnerOf } from "../../models/learners.ts";
import type { Situation } from "../../models/recipe.ts";
import { rangesOf } from "../../pipeline/odd-rows.ts";
import { listedTrials } from "../../tuning/strategy.ts";
import { DEFAULT_SEED } from "../spec/defaults.ts";
import { ableKinds, trialOf, type PlannedModel, type Setting } from "../plan/models.ts";
import type { Experiment } from "../spec/schema.ts";
import { ambitionOf, shapeOf } from "./budget.ts";
import { halvingRows, halvingFor } from "./halving-rounds.ts";
import { lossParams } from "../spec/loss.ts";

export function automaticModels(
  { data, split, folds, loss }: { data: Dataset; split: Fold; folds: Fold[]; loss?: Situation["triedLoss"] },
  experiment: Experiment,
  setting: Setting,
): PlannedModel[] {
  const { effort, timeLimit, seed = DEFAULT_SEED, encoding = {} } = experiment;
  const shape = shapeOf(data, split);
  const time = encoding.trend === "none" ? undefined : data.features[trendInput(data) ?? -1];
  const isDate = time?.kind === "number" && time.isTime === true && !encoding.dates;
  const [range] = isDate ? rangesOf([time], split.train) : [];
  const situation: Situation = {
    hasTime: time !== undefined,
    hasDate: isDate,
    lacksSeasons: range !== undefined && range.max - range.min < 2 * YEAR_SECONDS,
    ...ambitionOf(shape.rows, effort, timeLimit),
    shape,
    target: learntData(data).target,
    weights: learntData(data).weights,
    askedLoss: lossParams(experiment.loss),
    triedLoss: loss,
    split,
    seed,
    encoding,
    finalFits: 1 + folds.reduce((sum, { train }) => sum + train.length, 0) / split.train.length,
    halvingRows: halvingRows(folds),
    halvingFor: (candidates, fits) => halvingFor(candidates, fits, folds, shape.outputs),
  };
  return ableKinds(data.target.task, experiment)
    .flatMap((kind) => (learnerOf(kind).recipes?.(situation) ?? []).map((recipe) => ({ ...recipe, kind })))
    .sort((a, b) => a.turn - b.turn)
    .map(({ name, kind, halving, final }) => ({
      name,
      kind,
      strategy: listedTrials(final()),
      halving: halving && { ...halving, strategyAfter: (...known) => listedTrials(final(...known)) },
      trialOf: (swept) => trialOf({ name, kind }, swept, experiment, setting),
    }));
}
