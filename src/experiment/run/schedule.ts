/** The order in which a run's models work. */
import type { BackendChoice } from "../../compute/backend.ts";
import { FAMILIES } from "../../models/catalogue.ts";
import { standingsOf } from "../automatic/standings.ts";
import type { Plan } from "../plan/plan.ts";
import { isAutomatic } from "../spec/effort.ts";
import type { ModelRun } from "./model-run.ts";

type Work = (run: ModelRun) => Promise<void>;

/** Works through the models in order. Networks that are given the GPU form a second line beside the others. */
function linesOf(
  runs: readonly ModelRun[],
  choice: BackendChoice,
): (work: Work, order?: readonly ModelRun[]) => Promise<unknown> {
  const isBeside = runs.map(
    (run) => choice === "auto" && FAMILIES[run.model.kind].tags.isDense === true && run.choosesGpu(),
  );
  return (work, order = runs) =>
    Promise.all(
      [false, true].map(async (beside) => {
        for (const run of order) if ((await isBeside[runs.indexOf(run)]) === beside) await work(run);
      }),
    );
}

/** In automatic mode the first model gives an early result. Then all have their halving rounds, and then their finals. */
export async function runModels(plan: Plan, runs: readonly ModelRun[], choice: BackendChoice): Promise<void> {
  if (isAutomatic(plan.experiment)) await runs[0].finish();
  const inLines = linesOf(runs, choice);
  await inLines((run) => run.screen());

  const firstFolds = plan.models.find(({ halving }) => halving)?.halving?.rungs[0];
  const outcomes = [];
  for (const run of runs) outcomes.push(firstFolds && (await run.outcomesOn(firstFolds)));
  const standings = await standingsOf(outcomes, plan.metric);
  const standingOf = (run: ModelRun) => standings[runs.indexOf(run)];
  const weightOf = (run: ModelRun) => standingOf(run)?.weight ?? 1;
  // A time limit should cut the models that matter least.
  const order = plan.experiment.timeLimit ? runs.toSorted((a, b) => weightOf(b) - weightOf(a)) : runs;
  await inLines((run) => run.finish(standingOf(run)), order);
}
