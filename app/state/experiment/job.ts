/** The questions that can be asked of a table. An experiment asks one. */
import type { Experiment } from "../../../src/experiment/spec/schema.ts";
import { hasGoal } from "./formula.ts";

export const JOBS = {
  predict: { label: "Predict a column", verb: "Train", needsTarget: true },
  forecast: { label: "Forecast", verb: "Forecast", needsTarget: true },
  clusters: { label: "Find groups", verb: "Find groups", needsTarget: false },
  outliers: { label: "Find unusual rows", verb: "Find unusual rows", needsTarget: false },
};

export type Job = keyof typeof JOBS;

export function jobOf({ task, forecast }: Experiment): Job {
  return task === "clusters" || task === "outliers" ? task : forecast ? "forecast" : "predict";
}

/** Whether it says enough to be planned. */
export const isAsked = (experiment: Experiment) =>
  !JOBS[jobOf(experiment)].needsTarget || hasGoal(experiment);
