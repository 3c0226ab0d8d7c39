/** The order in which a run's models work. */
import { groupBy } from "../../base/arrays.ts";
import { FAMILIES } from "../../models/catalogue.ts";
import { standingsOf } from "../automatic/standings.ts";
import type { Plan } from "../plan/plan.ts";
import { isAutomatic } from "../spec/effort.ts";
import type { ModelRun } from "./model-run.ts";

/** One after another, but networks on a GPU go on beside the others. */
async function inLanes(
  runs: readonly ModelRun[],
  work: (run: ModelRun) => Promise<void>,
  options: { overlaps: boolean },
) {
  const isBeside = ({ report, model }: ModelRun) =>
    options.overlaps && report.backend === "webgpu" && FAMILIES[model.kind].tags.isDense;
  const lanes = groupBy(runs, (run) => `${Boolean(isBeside(run))}`);
  await Promise.all(
    lanes.map(async (lane) => {
      for (const run of lane) await work(run);
    }),
  );
}

/** In automatic mode the first model gives an early result. Then all have their halving rounds, and then their finals. */
export async function runModels(
  plan: Plan,
  runs: readonly ModelRun[],
  options: { overlaps: boolean },
): Promise<void> {
  if (isAutomatic(plan.experiment)) await runs[0].finish();
  // Before any lane starts, as a choice may time the back ends.
  for (const run of runs) await run.chooseBackend();
  await inLanes(runs, (run) => run.screen(), options);

  const firstFolds = plan.models.find(({ halving }) => halving)?.halving?.rungs[0];
  const judged = runs.flatMap((run) => {
    const outcomes = firstFolds && run.outcomesOn(firstFolds);
    return outcomes ? { run, outcomes } : [];
  });
  const standings =
    judged.length > 0
      ? await standingsOf(
          judged.map(({ outcomes }) => outcomes),
          plan.metric,
        )
      : [];
  await inLanes(runs, (run) => run.finish(standings[judged.findIndex((one) => one.run === run)]), options);
}
