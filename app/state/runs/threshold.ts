/** Each binary model of each run has a threshold of its own. */
import { useEffect, useState } from "react";
import type { ThresholdReport } from "../../../src/experiment/results/report.ts";
import type { ThresholdRule } from "../../../src/explain/threshold.ts";
import { countsNear, type BinaryEvaluation, type SetThresholds } from "../../../src/present/thresholds.ts";
import { engine } from "../../../src/worker/client.ts";
import { DEFAULT_THRESHOLD, TASKS } from "../../../src/worker/declarations.ts";
import { perform } from "../engine/jobs.ts";
import { useQuery } from "../engine/use-query.ts";
import { thresholdsIn } from "../project/document.ts";
import { act, currentProject, useProject } from "../project/store.ts";
import { hasRows, type Run } from "./run.ts";

const setIn = (run: Run) => thresholdsIn(currentProject(), run.key);

/** The one that the user set, or else the one that the run gave it. None stands for 0.5. */
const chosenThreshold = (run: Run, model: string): ThresholdReport | undefined =>
  setIn(run).find((set) => set.model === model) ??
  run.report.models.find(({ name }) => name === model)?.threshold;

export const thresholdOf = (run: Run, model: string) =>
  chosenThreshold(run, model)?.value ?? DEFAULT_THRESHOLD;

export const useChosenThreshold = (run: Run, model: string) => useProject(() => chosenThreshold(run, model));
export const useThreshold = (run: Run, model: string) => useProject(() => thresholdOf(run, model));

const PICKING = { busy: "Picking a threshold", failed: "Could not pick a threshold" };

export const pickThreshold = (run: Run, model: string, wanted: ThresholdRule | number) =>
  perform(PICKING, async () => {
    const found = await engine.pickThreshold(run.id, model, wanted);
    if (typeof wanted === "number") act.setThreshold(run.key, model, found);
    else act.setThresholdAndRule(run, model, found, wanted);
  });

/** As if no threshold had ever been asked for, for this model and for later runs. */
export const resetThreshold = (run: Run, model: string) =>
  perform(PICKING, async () => {
    const usual =
      run.experiment.threshold === undefined ? undefined : await engine.pickThreshold(run.id, model);
    act.setThresholdAndRule(run, model, usual, undefined);
  });

/** Those that the user set for the run's models, for its exports. */
export const thresholdsSetIn = (run: Run): Promise<SetThresholds> =>
  Promise.all(
    setIn(run).map(async (set) => ({
      ...set,
      // The slider knows the counts of the evaluated rows only.
      ...(hasRows(run) && (await engine.pickThreshold(run.id, set.model, set.value))),
    })),
  );

/** The evaluated rows' counts at the model's threshold. Near ones stand in until the engine has counted, or if it cannot. */
export function useCounts(run: Run, model: string, evaluation: BinaryEvaluation) {
  const threshold = useChosenThreshold(run, model);
  const near = countsNear(evaluation, threshold);
  const isBetween = threshold && near.threshold !== threshold.value && hasRows(run);
  const { value, stale } = useQuery(engine.countsAt, isBetween && [run.id, model, threshold.value]);
  return (stale ? undefined : value) ?? near;
}

const SETTLE_MS = 200;

/** The threshold once the slider has come to rest: each one costs a pass over the rows. None for other tasks. */
export function useSettledThreshold(run: Run, model: string): number | undefined {
  const threshold = useThreshold(run, model);
  const owner = `${run.number} ${model}`;
  const [settled, setSettled] = useState({ owner, threshold });
  useEffect(() => {
    const timer = setTimeout(() => setSettled({ owner, threshold }), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [owner, threshold]);
  if (!TASKS[run.report.task].hasThreshold) return undefined;
  return settled.owner === owner ? settled.threshold : threshold;
}
