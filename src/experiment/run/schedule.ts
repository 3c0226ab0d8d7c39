/** The order in which a run's models work. */
import type { BackendChoice } from "../../compute/backend.ts";
import { FAMILIES } from "../../models/catalogue.ts";
import { standingsOf } from "../automatic/standings.ts";
import type { Plan } from "../plan/plan.ts";
import { isAutomatic } from "../spec/effort.ts";
import type { ModelRun } from "./model-run.ts";

type Work = (run: ModelRun) => Promise<void>;

/** The networks that are given the GPU. */
async function besideOthers(runs: readonly ModelRun[], choice: BackendChoice): Promise<Set<ModelRun>> {
  const isDense = (run: ModelRun) => FAMILIES[run.model.kind].tags.isDense;
  const beside = new Set<ModelRun>();
  if (choice !== "auto" || !runs.some(isDense)) return beside;
  // All choose now: a choice may time the GPU, and would have to wait for the networks to leave it.
  for (const run of runs) if ((await run.choosesGpu()) && isDense(run)) beside.add(run);
  return beside;
}

/** Works through the models in order, with those `beside` in a second line. */
const inLines = (runs: readonly ModelRun[], beside: Set<ModelRun>, work: Work) =>
  Promise.all(
    [false, true].map(async (isSecond) => {
      for (const run of runs) if (beside.has(run) === isSecond) await work(run);
    }),
  );

/** In automatic mode the first model gives an early result. Then all have their halving rounds, and then their finals. */
export async function runModels(plan: Plan, runs: readonly ModelRun[], choice: BackendChoice): Promise<void> {
  if (isAutomatic(plan.experiment)) await runs[0].finish();
  const beside = await besideOthers(runs, choice);
  await inLines(runs, beside, (run) => run.screen());

  const firstFolds = plan.models.find(({ halving }) => halving)?.halving?.rungs[0];
  const outcomes = [];
  for (const run of runs) outcomes.push(firstFolds && (await run.outcomesOn(firstFolds)));
  const standings = await standingsOf(outcomes, plan.metric);
  const standingOf = (run: ModelRun) => standings[runs.indexOf(run)];
  const weightOf = (run: ModelRun) => standingOf(run)?.weight ?? 1;
  // A time limit should cut the models that matter least.
  const order = plan.experiment.timeLimit ? runs.toSorted((a, b) => weightOf(b) - weightOf(a)) : runs;
  await inLines(order, beside, (run) => run.finish(standingOf(run)));
}
