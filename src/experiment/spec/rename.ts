/** Carries a column's new name into every key of an experiment that names it. */
import { renameInFormula } from "../../features/formula.ts";
import { BUCKETS_PREFIX } from "../../models/encoding-parameters.ts";
import type { Renamer } from "../../prepare/definition.ts";
import { followNames } from "../../prepare/follow-names.ts";
import type { Step } from "../../prepare/step.ts";
import type { Experiment, ModelSpec } from "./schema.ts";

type Follow<Value> = (value: Value, renamer: Renamer) => Value;
type KeyOf<Union> = Union extends object ? keyof Union : never;
type ValueAt<Union, Key> = Union extends object ? NonNullable<Union[Key & keyof Union]> : never;

/** Needs an entry for every key of every member of the union, so that no new key can be forgotten. */
function fields<Value>(table: { [Key in KeyOf<Value>]: Follow<ValueAt<Value, Key>> }): Follow<Value> {
  const follows = new Map(Object.entries(table as Record<string, Follow<unknown>>));
  return (value, renamer) => {
    if (typeof value !== "object" || value === null) return value;
    const entries = Object.entries(value).map(([key, own]) => [key, own && follows.get(key)!(own, renamer)]);
    return Object.fromEntries(entries);
  };
}

const same = <Value>(value: Value) => value;
const column: Follow<string> = (name, renamer) => renamer.column(name);
const columns: Follow<string[]> = (names, renamer) => renamer.columns(names);

/** For an object in which a key with this prefix goes on with a column's name. */
const keysAfter =
  (prefix: string) =>
  <Value>(values: Record<string, Value>, renamer: Renamer) =>
    Object.fromEntries(
      Object.entries(values).map(([key, value]) => [
        key.startsWith(prefix) ? prefix + renamer.column(key.slice(prefix.length)) : key,
        value,
      ]),
    );

const model = fields<ModelSpec>({
  name: same,
  kind: same,
  params: keysAfter(BUCKETS_PREFIX),
  grid: keysAfter(BUCKETS_PREFIX),
  search: same,
});

const settings = fields<Experiment>({
  format: same,
  version: same,
  name: same,
  data: same,
  seed: same,
  // These two name the columns as they were before the last step.
  read: same,
  prepare: same,
  target: column,
  forecast: fields<NonNullable<Experiment["forecast"]>>({
    time: column,
    series: columns,
    horizon: same,
    period: same,
    seasons: same,
    combine: same,
    gaps: same,
    ended: same,
    known: columns,
    method: same,
  }),
  task: same,
  clusters: same,
  positive: same,
  features: columns,
  exclude: columns,
  formula: (source, renamer) => renameInFormula(source, renamer.column),
  categorical: columns,
  numeric: columns,
  text: columns,
  keepOutliers: same,
  weightColumn: column,
  loss: same,
  exposureColumn: column,
  monotone: keysAfter(""),
  targetTransform: same,
  nonNegative: same,
  balanceClasses: same,
  dropDuplicates: same,
  encoding: fields<NonNullable<Experiment["encoding"]>>({
    scale: same,
    dropLast: same,
    maxCategories: same,
    buckets: keysAfter(""),
    minLevelCount: same,
    meanAbove: same,
    dates: same,
    trend: same,
  }),
  predictFor: fields<NonNullable<Experiment["predictFor"]>>({ later: column, new: column }),
  split: fields<NonNullable<Experiment["split"]>>({
    testFraction: same,
    seed: same,
    testWhere: (source, renamer) => renamer.expression(source),
  }),
  validation: fields<NonNullable<Experiment["validation"]>>({
    folds: same,
    repeats: same,
    trainRatio: same,
    leaveOneOut: same,
    groupColumn: column,
    timeColumn: column,
    foldColumn: column,
  }),
  metric: same,
  threshold: same,
  calibrate: same,
  refit: same,
  models: (models, renamer) => models.map((spec) => model(spec, renamer)),
  effort: same,
  timeLimit: same,
});

/** The columns that an experiment names outside its steps and expressions. */
export function columnsInSettings(experiment: Experiment): string[] {
  const names: string[] = [];
  const note = (name: string) => (names.push(name), name);
  settings(experiment, {
    column: note,
    columns: (all) => all.map(note),
    expression: same,
    added: same,
    written: same,
  });
  return names;
}

/**
 * The experiment with `edited` for its steps: its own, with one added, removed, moved or replaced. Whatever named
 * a column goes on meaning that column. `rawNames` are the file's columns.
 */
export function withSteps(
  experiment: Experiment,
  edited: readonly Step[],
  rawNames: readonly string[],
): Experiment {
  const { steps, renamer } = followNames(experiment.prepare ?? [], edited, rawNames);
  return { ...settings(experiment, renamer), prepare: steps.length > 0 ? steps : undefined };
}
