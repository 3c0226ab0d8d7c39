import type { Task } from "../../base/task.ts";
import { learnerOf } from "../../models/learners.ts";
import type { Experiment, ModelSpec } from "../spec/schema.ts";
import { ableKinds } from "./models.ts";

/** Plain grids for a user to start from, the quickest first. They also run in place of automatic mode when nothing is validated. */
export function defaultModels(task: Task, rowCount: number, experiment: Experiment): ModelSpec[] {
  const isValidated = experiment.validation !== "none";
  const models = ableKinds(task, experiment).flatMap((kind) => {
    const starter = learnerOf(kind).starter?.({ task, rowCount, isValidated });
    if (!starter) return [];
    const { name, ...settings } = starter;
    return { name, kind, ...settings };
  });
  // Without validation the first model wins, so the strongest leads.
  return isValidated ? models : models.reverse();
}
