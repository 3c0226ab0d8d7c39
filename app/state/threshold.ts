/** Each binary model of each run has a threshold of its own. */
import { useEffect, useState } from "react";
import { DEFAULT_THRESHOLD } from "../../src/worker/schemas.ts";
import { useRun, type Run } from "./run.ts";

/** The one that the user set, or else the one that the experiment gave it. */
export function thresholdOf(
  { number, report }: Run,
  model: string,
  { thresholds } = useRun.getState(),
): number {
  const own = thresholds.find((set) => set.run === number && set.model === model);
  return (own ?? report.models.find(({ name }) => name === model)?.threshold)?.value ?? DEFAULT_THRESHOLD;
}

export function setThreshold({ number: run }: Run, model: string, value: number): void {
  const others = useRun.getState().thresholds.filter((set) => set.run !== run || set.model !== model);
  useRun.setState({ thresholds: [...others, { run, model, value }] });
}

export const useThreshold = (run: Run, model: string) => useRun((state) => thresholdOf(run, model, state));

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
  if (run.report.task !== "binary") return undefined;
  return settled.owner === owner ? settled.threshold : threshold;
}
