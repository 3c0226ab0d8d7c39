import { useCallback } from "react";
import type { ModelReport } from "../../../../src/experiment/report.ts";
import type { ThresholdCounts } from "../../../../src/explain/evaluation.ts";
import { engine } from "../../../../src/worker/client.ts";
import type { Run } from "../../../state/run.ts";
import { useQuery } from "../../../state/use-query.ts";
import { hasRows } from "./has-rows.ts";

/** A picked threshold may lie between the `steps`. The nearest stands in until the engine has counted, or if it cannot. */
export function useCounts(run: Run, model: ModelReport, steps: ThresholdCounts[], threshold: number) {
  const nearest = steps[Math.round(threshold * (steps.length - 1))];
  const reported = model.threshold?.test ?? model.threshold?.validation;
  const known = [nearest, reported].find((counts) => counts?.threshold === threshold);
  const asked = !known && hasRows(run) ? threshold : undefined;
  const { value, stale } = useQuery(
    useCallback(
      async () => (asked === undefined ? undefined : engine.countsAt(run.id, model.name, asked)),
      [run.id, model.name, asked],
    ),
  );
  return known ?? (stale ? undefined : value) ?? nearest;
}
