/** The order in which a run's models work. */
import type { BackendChoice } from "../../compute/backend.ts";
import type { Outcomes } from "../../metrics/score.ts";
import { FAMILIES } from "../../models/catalogue.ts";
import { standingsOf } from "../automatic/standings.ts";
import type { Plan } from "../plan/plan.ts";
import { isAutomatic } from "../spec/effort.ts";
import { overlaps, type ModelRun } from "./model-run.ts";

/** It may call `yieldTurn` to let the next model start before it ends. */
type Work = (run: ModelRun, yieldTurn: () => void) => Promise<void>;

/** The networks that are given the GPU. */
async function besideOthers(runs: readonly ModelRun[], choice: BackendChoice): Promise<Set<ModelRun>> {
  const isDense = (run: ModelRun) => FAMILIES[run.model.kind].tags.isDense;
  const beside = new Set<ModelRun>();
  if (choice !== "auto" || !runs.some(isDense)) return beside;
  // All choose now: a choice may time the GPU, and would have to wait for the networks to leave it.
  for (const run of runs) if ((await run.choosesGpu()) && isDense(run)) beside.add(run);
  return beside;
}

/** Starts the models in order, with those `beside` in a second line. */
async function inLines(runs: readonly ModelRun[], beside: Set<ModelRun>, overlap: boolean, work: Work) {
  const started: Promise<void>[] = [];
  const line = async (isSecond: boolean) => {
    for (const run of runs.filter((own) => beside.has(own) === isSecond))
      await new Promise<void>((next, fail) => {
        const done = work(run, () => overlap && next());
        started.push(done);
        done.then(next, fail);
      });
  };
  await Promise.all([line(false), line(true)]);
  await Promise.all(started);
}

/** Gives every model's standing. Calibrating takes a while, so only those that have worked since get new outcomes. */
function judgeOf(plan: Plan, runs: readonly ModelRun[]) {
  const firstFolds = plan.models.find(({ halving }) => halving)?.halving?.rungs[0];
  const outcomes: (Outcomes | undefined)[] = [];
  return async (worked: readonly ModelRun[]) => {
    for (const run of worked) outcomes[runs.indexOf(run)] = firstFolds && (await run.outcomesOn(firstFolds));
    const standings = await standingsOf(outcomes, plan.metric, plan.data.features.length);
    return new Map(standings.map((own, place) => [runs[place], own]));
  };
}

/**
 * In automatic mode the first model gives an early result. Then all are probed, those within reach have their halving
 * rounds, and all have their finals. On small data they overlap, so that no thread waits for a model's last fit.
 */
export async function runModels(plan: Plan, runs: readonly ModelRun[], choice: BackendChoice): Promise<void> {
  if (isAutomatic(plan.experiment) && !runs[0].model.halving) await runs[0].finish();
  const beside = await besideOthers(runs, choice);
  const overlap = overlaps(plan);
  const screen = (some: readonly ModelRun[], probesOnly: boolean) =>
    inLines(some, beside, overlap, (run, yieldTurn) => (yieldTurn(), run.screen(probesOnly)));
  const standingsAfter = judgeOf(plan, runs);

  await screen(runs, true);
  const probed = await standingsAfter(runs);
  const withinReach = runs.filter((run) => !probed.get(run)?.isOutOfReach);
  await screen(withinReach, false);
  const standings = await standingsAfter(withinReach);
  const weightOf = (run: ModelRun) => standings.get(run)?.weight ?? 1;
  // A time limit should cut the models that matter least.
  const order = plan.experiment.timeLimit ? runs.toSorted((a, b) => weightOf(b) - weightOf(a)) : runs;
  await inLines(order, beside, overlap, (run, yieldTurn) => run.finish(standings.get(run), yieldTurn));
}
