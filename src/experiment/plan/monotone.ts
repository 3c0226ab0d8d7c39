/** Marks the features that predictions must follow one way, and refuses whatever could let them stray. */
import { ownValue } from "../../base/by-name.ts";
import { InputError } from "../../base/errors.ts";
import { TASKS } from "../../base/task.ts";
import { quote, quoteList } from "../../base/words.ts";
import type { Dataset } from "../../features/feature.ts";
import { ancestorsOf } from "../../prepare/lineage.ts";
import type { Step } from "../../prepare/step.ts";
import type { Goal } from "./choices.ts";
import { requireColumn } from "./columns.ts";

const refusal = (name: string, why: string) => new InputError(`monotone: ${quote(name)} ${why}.`);

function check(
  name: string,
  { features, terms = [] }: Dataset,
  { table, rawNames, experiment }: Goal,
  steps: Step[],
) {
  requireColumn(table, name, "monotone");
  const input = features.findIndex((feature) => feature.name === name);
  const feature = features[input];
  if (!feature) throw refusal(name, "is not a feature");
  if (feature.kind !== "number") throw refusal(name, "is a category, which has no order to follow");
  if (feature.isTime) throw refusal(name, "holds dates. Derive a number from it, and constrain that");
  if (terms.some((term) => term.length > 1 && term.includes(input)))
    throw refusal(
      name,
      "is in an interaction, through which predictions could turn. Take that out of the formula",
    );
  const made = features
    .map((other) => other.name)
    .filter((other) => other !== name && ancestorsOf(other, steps, rawNames).has(name));
  if (made.length === 0) return;
  const error = refusal(
    name,
    `also reaches the model through ${quoteList(made)}, so predictions could turn. Leave those out`,
  );
  const change = experiment.features ? { remove: { features: made } } : { append: { exclude: made } };
  if (experiment.formula === undefined)
    error.remedies = [{ label: `Leave out ${quoteList(made)}`, ...change }];
  throw error;
}

export function withMonotone(data: Dataset, goal: Goal, steps: Step[]): Dataset {
  const { monotone = {} } = goal.experiment;
  const names = Object.keys(monotone);
  if (names.length === 0) return data;
  if (TASKS[data.target.task].isPerClass)
    throw new InputError(
      "monotone is for a number or for two classes: several classes have no one direction.",
    );
  for (const name of names) check(name, data, goal, steps);
  return {
    ...data,
    features: data.features.map((feature) => {
      const direction = ownValue(monotone, feature.name);
      return direction ? { ...feature, monotone: direction } : feature;
    }),
    seriesColumns: data.seriesColumns?.filter((name) => !names.includes(name)),
  };
}
