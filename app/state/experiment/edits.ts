/** Changes of an experiment that touch several of its keys. */
import type { Experiment, PredictFor } from "../../../src/experiment/spec/schema.ts";
import { targetOf, withTarget } from "./formula.ts";
import { withoutUnset } from "./without-unset.ts";

/** A key set to undefined goes back to its default. */
export const edited = (experiment: Experiment, changes: Partial<Experiment>): Experiment =>
  withoutUnset({ ...experiment, ...changes })!;

/** A threshold is about one class of one target, so it goes with them, unless `changes` bring their own. */
export function editedByForm(before: Experiment, changes: Partial<Experiment>): Experiment {
  const after = edited(before, changes);
  const isKept =
    targetOf(after) === targetOf(before) && after.positive === before.positive && after.task === before.task;
  return isKept ? after : edited(after, { threshold: changes.threshold });
}

/** The validation, with no word on what the model will predict for. */
function plainValidation({ validation }: Experiment): Experiment["validation"] {
  if (typeof validation !== "object" || !("timeColumn" in validation || "groupColumn" in validation))
    return validation;
  const { timeColumn: _time, groupColumn: _group, ...rest } = validation;
  return withoutUnset(rest);
}

/** Takes the columns out of the lists of features. */
export function withoutColumns(experiment: Experiment, gone: readonly string[]): Experiment {
  const { features, categorical, numeric, monotone } = experiment;
  const others = (names?: string[]) => names?.filter((name) => !gone.includes(name));
  return edited(experiment, {
    features: others(features),
    monotone:
      monotone &&
      withoutUnset(Object.fromEntries(Object.entries(monotone).filter(([name]) => !gone.includes(name)))),
    numeric: others(numeric),
    categorical: others(categorical),
  });
}

/** Forgets the choices that made sense only for the target before. */
export function forTarget(experiment: Experiment, target: string): Experiment {
  const { formula } = experiment;
  return edited(withoutColumns(experiment, [target]), {
    ...(formula === undefined ? { target } : { target: undefined, formula: withTarget(formula, target) }),
    task: undefined,
    positive: undefined,
    metric: undefined,
    loss: undefined,
    exposureColumn: undefined,
    monotone: undefined,
    targetTransform: undefined,
    nonNegative: undefined,
    threshold: undefined,
    keepOutliers: undefined,
    predictFor: undefined,
    validation: plainValidation(experiment),
  });
}

/** The answer to "what will you predict for?" decides how the rows are split. Without one, Tabfit finds it in the data. */
export function withAnswer(experiment: Experiment, predictFor: PredictFor | undefined): Experiment {
  const column = typeof predictFor === "object" ? predictFor : {};
  let validation = plainValidation(experiment);
  // Folds in time order are the same every time.
  if ("later" in column && typeof validation === "object" && "repeats" in validation) {
    const { repeats: _, ...once } = validation;
    validation = once;
  }
  // No value of it will have been seen, so it cannot be a feature.
  const features = experiment.features?.filter((name) => !("new" in column && column.new === name));
  return edited(experiment, { predictFor, validation, features });
}
