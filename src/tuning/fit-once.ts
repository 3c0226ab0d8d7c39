import type { Cell, Fit, FitControl, FitRequest, Learner } from "../models/learner.ts";
import type { Fold } from "../features/feature.ts";
import { DIVERGED } from "./search.ts";

/** Fits one cell on one fold and keeps the model. */
export async function fitOnce<Model>(
  learner: Learner<Model>,
  { data, seed, cell, fold }: Pick<FitRequest, "data" | "seed"> & { cell: Cell; fold: Fold },
  control: Omit<FitControl<Model>, "onFit">,
): Promise<Fit<Model> | { error: string }> {
  let result: Fit<Model> | { error: string } = { error: "The learner gave no model." };
  await learner.fit(
    { data, seed, cells: [cell], folds: [fold], keepModels: true },
    {
      ...control,
      onFit(_cell, _fold, outcome) {
        result =
          "error" in outcome || outcome.predictions.every(Number.isFinite) ? outcome : { error: DIVERGED };
      },
    },
  );
  return result;
}
